//===- Counter.cpp - Build clauses, and solve them ------------------------===//

#include "hornbeam/Horn/Portfolio/Solver.h"
#include <iostream>

using namespace hornbeam;

int main() {
  System S;
  PredicateId Count =
      S.addPredicate(makePredicate("count", {context().int_sort()}));
  Term X = freshVariable("x", context().int_sort());

  // Each clause is its head, its body, its constraint and its variables.
  S.addClause({Atom{Count, {X}}, {}, X == 0, {X}});
  S.addClause({Atom{Count, {X + 2}}, {{Count, {X}}}, X < 10, {X}});
  S.addClause({std::nullopt, {{Count, {X}}}, X > 11, {X}});

  Answer Result = solve(S, {.Seconds = 60});
  std::cout << verdictName(Result.Outcome).str() << '\n' << Result.Text;
  return Result.Outcome == Verdict::Sat ? 0 : 1;
}
