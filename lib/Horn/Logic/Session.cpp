//===- Session.cpp - Incremental SMT solving ------------------------------===//

#include "hornbeam/Horn/Logic/Session.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

Terms Assignment::values(ArrayRef<Term> List) const {
  Terms Values;
  for (const Term &T : List)
    Values.push_back(value(T));
  return Values;
}

// The default solver takes forty times as long to set up.
Session::Session(Deadline Limit)
    : Solver(context(), z3::solver::simple()), Limit(Limit) {}

z3::check_result Session::check(ArrayRef<Term> Assumptions) {
  Limit.enforce();
  return Solver.check(toVector(Assumptions));
}

bool Session::isSat(ArrayRef<Term> Assumptions) {
  z3::check_result Answer = check(Assumptions);
  if (Answer == z3::unknown)
    throw GiveUp("the SMT solver gave up: " + Solver.reason_unknown());
  return Answer == z3::sat;
}

bool Session::proves(const Term &Formula) {
  Scope Counter(*this, negation(Formula));
  return check() == z3::unsat;
}

Terms Session::inCore(ArrayRef<Term> Assumptions) const {
  TermSet Core;
  for (const z3::expr &Member : Solver.unsat_core())
    Core.insert(Member);
  Terms Kept = Assumptions;
  llvm::erase_if(Kept, [&](const Term &T) { return Core.erase(T) == 0; });
  return Kept;
}

Terms Session::minimalCore(ArrayRef<Term> Assumptions) {
  Terms Core = inCore(Assumptions);
  for (const Term &Candidate : Terms(Core)) {
    Terms Rest = Core;
    llvm::erase_if(Rest, [&](const Term &T) { return same(T, Candidate); });
    if (Rest.size() < Core.size() && check(Rest) == z3::unsat)
      Core = inCore(Rest);
  }
  return Core;
}

std::vector<bool> Session::implied(ArrayRef<Term> Candidates) {
  std::vector<bool> Alive(Candidates.size(), true);
  while (true) {
    Terms Remaining;
    for (auto [I, Candidate] : llvm::enumerate(Candidates))
      if (Alive[I])
        Remaining.push_back(Candidate);
    if (Remaining.empty())
      return Alive;

    Scope Counter(*this, negation(conjunction(Remaining)));
    z3::check_result Answer = check();
    if (Answer == z3::unsat)
      return Alive;
    bool Progress = false;
    if (Answer == z3::sat) {
      Assignment Witness = assignment();
      for (auto [I, Candidate] : llvm::enumerate(Candidates))
        if (Alive[I] && !Witness.holds(Candidate)) {
          Alive[I] = false;
          Progress = true;
        }
    }
    if (!Progress)
      Alive.assign(Alive.size(), false);
  }
}

} // namespace hornbeam
