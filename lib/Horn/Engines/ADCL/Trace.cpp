//===- Trace.cpp - The trace, and the solver that follows it --------------===//

#include "Trace.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::adcl {

Trace::Trace(Deadline Limit) : Solver(Limit) {
  // Closed forms can be non-linear, where Z3 may not finish.
  constexpr unsigned EffortPerQuery = 1000000;
  Solver.limitEffort(EffortPerQuery);
}

std::optional<PredicateId> Trace::head() const {
  return Elements.empty() ? std::nullopt : Elements.back().Applied->To;
}

const Assignment &Trace::witness() {
  if (!Witness) {
    if (!Solver.isSat())
      throw GiveUp("the SMT solver contradicted itself");
    Witness.emplace(Solver.assignment());
  }
  return *Witness;
}

unsigned Trace::letter(const Transition &T, const Term &Implicant) {
  auto [It, IsNew] = Letters[&T].try_emplace(Implicant, LetterCount);
  LetterCount += IsNew;
  return It->second;
}

void Trace::push(Element E) {
  Solver.push();
  Solver.add(E.condition());
  Blocks.emplace_back();
  // Twice in a row, a learned clause reaches nothing new.
  if (E.Applied->Loop)
    Blocks.back()[E.Applied] = {boolean(true)};
  Elements.push_back(std::move(E));
}

bool Trace::step(const Transition &T) {
  Term Allowed = negation(disjunction(Blocks.back()[&T]));
  if (Allowed.is_false())
    return false;
  Arguments Args{Elements.empty() ? Terms() : Elements.back().Args.Post,
                 freshCopies(T.Vars.Post), freshCopies(T.Vars.Locals)};
  Term Implicant = T.Formula;
  {
    Session::Scope Attempt(
        Solver, T.instantiate(conjunction({T.Formula, Allowed}), Args));
    z3::check_result Answer = Solver.check();
    Skipped |= Answer == z3::unknown;
    if (Answer != z3::sat) {
      Blocks.back()[&T] = {boolean(true)};
      return false;
    }
    Assignment Found = Solver.assignment();
    Found.values(Args.all());
    Witness.emplace(Found);
    if (!T.Loop)
      Implicant =
          T.letter(implicant(T.instantiate(T.Formula, Args), Found), Args);
  }
  push({{&T, std::move(Args)}, Implicant, letter(T, Implicant)});
  return true;
}

// The assignment stays, as it satisfies every prefix.
void Trace::truncate(size_t Size) {
  Solver.pop(Elements.size() - Size);
  Elements.resize(Size);
  Blocks.resize(Size + 1);
}

bool Trace::replaceSuffix(size_t Start, const Transition &Learned) {
  std::vector<Element> Suffix = elements().drop_front(Start);
  std::vector<Blocked> OldBlocks = Blocks;
  truncate(Start);
  if (step(Learned))
    return true;
  for (Element &E : Suffix)
    push(std::move(E));
  Blocks = std::move(OldBlocks);
  return false;
}

void Trace::backtrack() {
  Element Last = Elements.back();
  truncate(Elements.size() - 1);
  Blocks.back()[Last.Applied].push_back(Last.Applied->Loop ? boolean(true)
                                                           : Last.Implicant);
}

void Trace::restart(unsigned Seed) {
  truncate(0);
  Blocks = {{}};
  Skipped = false;
  Solver.setSeed(Seed);
}

} // namespace hornbeam::adcl
