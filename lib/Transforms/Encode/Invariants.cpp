//===- Invariants.cpp - A model in source terms ---------------------------===//

#include "Invariants.h"
#include "CExpression.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;

namespace hornbeam {

/// A variable's name goes to its newest value. The others are `old`.
static TermMap<std::string> nameParameters(const Encoding &Clauses,
                                           const PredicateMeaning &Meaning,
                                           const SourcePoint &Point,
                                           ArrayRef<Term> Params) {
  TermMap<std::string> Names;
  StringSet<> Taken;
  auto Name = [&](size_t Position) {
    const Term &Variable = Meaning.Variables[Position];
    if (Names.contains(Params[Position]))
      return;
    auto It = Clauses.SourceNames.find(Variable);
    std::string Text =
        It != Clauses.SourceNames.end() ? It->second : "_" + baseName(Variable);
    while (!Taken.insert(Text).second)
      Text.insert(0, "old(").push_back(')');
    Names[Params[Position]] = Text;
  };
  for (size_t Position = Meaning.Inputs; Position < Params.size(); ++Position)
    if (Point.Updated.contains(Meaning.Variables[Position]))
      Name(Position);
  for (size_t Position = Params.size(); Position-- > 0;)
    Name(Position);
  return Names;
}

/// Without the conjuncts that follow from the others and from the types.
static Terms essential(const Term &Formula, const Term &Ranges) {
  constexpr unsigned EffortPerQuery = 20000;
  constexpr size_t MaxCompared = 100;
  Terms Parts = conjuncts(simplify(Formula));
  z3::solver Solver(context(), z3::solver::simple());
  Solver.set("rlimit", EffortPerQuery);
  Solver.add(Ranges);
  for (size_t I = Parts.size(); Parts.size() <= MaxCompared && I-- > 0;) {
    Terms Others = Parts;
    Others[I] = negation(Parts[I]);
    Solver.push();
    Solver.add(conjunction(Others));
    if (Solver.check() == z3::unsat)
      Parts.erase(Parts.begin() + I);
    Solver.pop();
  }
  return Parts;
}

static Invariant describe(const Encoding &Clauses,
                          const PredicateMeaning &Meaning,
                          const SourcePoint &Point, Term Formula,
                          Terms Params) {
  if (Params.size() > Meaning.Variables.size()) { // Whether the call happens.
    Formula = substitute(Formula, Params.front(), boolean(true));
    Params.erase(Params.begin());
  }
  Terms Ranges;
  TermMap<Term> AtEntry;
  for (auto [Position, Variable] : enumerate(Meaning.Variables)) {
    if (auto It = Clauses.Ranges.find(Variable); It != Clauses.Ranges.end())
      Ranges.push_back(substitute(It->second, Variable, Params[Position]));
    // A parameter is one value, though a loop's predicate has it twice.
    if (auto [It, IsNew] = AtEntry.emplace(Variable, Params[Position]);
        !IsNew && Clauses.Parameters.contains(Variable))
      Formula = substitute(Formula, It->second, Params[Position]);
  }
  TermMap<std::string> Names = nameParameters(Clauses, Meaning, Point, Params);
  Invariant Result{Point.Where, Meaning.BlockId == Procedure::Exit, {}};
  for (const Term &Part : essential(Formula, conjunction(Ranges)))
    Result.Conjuncts.push_back(toC(Part, Names));
  return Result;
}

InvariantReader::InvariantReader(const Encoding &Clauses) : Clauses(Clauses) {
  for (auto [Id, P] : enumerate(Clauses.Clauses.Predicates))
    Predicates[P.Name] = Id;
}

Expected<std::vector<Invariant>>
InvariantReader::read(StringRef ModelText) const {
  auto Read = readDefinitions(ModelText, "reply");
  if (!Read)
    return Read.takeError();
  std::vector<Invariant> All;
  for (auto [P, Formula] :
       zip_equal(Read->first.Predicates, Read->second.Formulas)) {
    auto Meaning = Clauses.Meanings.find(Predicates.lookup(P.Name));
    if (Formula.is_true() || Meaning == Clauses.Meanings.end())
      continue;
    auto Point =
        Clauses.Points.find({Meaning->second.Proc, Meaning->second.BlockId});
    if (Point == Clauses.Points.end())
      continue;
    Invariant New =
        describe(Clauses, Meaning->second, Point->second, Formula, P.Params);
    if (!New.Conjuncts.empty())
      All.push_back(std::move(New));
  }
  return All;
}

} // namespace hornbeam
