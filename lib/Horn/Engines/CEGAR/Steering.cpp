//===- Steering.cpp - What interpolants should speak of -------------------===//

#include "Steering.h"
#include "hornbeam/Horn/Domains/AffineHull.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::cegar {

/// Adds every change that one step from \p From to the head can make.
static void addChanges(const Clause &C, const Atom &From, ArrayRef<Term> Params,
                       AffineHull &Changes, Session &Solver) {
  Terms Deltas = C.headArgs();
  for (auto [Delta, Old] : llvm::zip_equal(Deltas, From.Args))
    if (Delta.is_arith())
      Delta = Delta - Old;
  Session::Scope InClause(Solver, C.Constraint);
  for (size_t Before = ~size_t(0); Changes.sums().size() < Before;) {
    Before = Changes.sums().size();
    Session::Scope IsNew(
        Solver,
        negation(substitute(conjunction(Changes.equations()), Params, Deltas)));
    if (Solver.check() == z3::sat)
      Changes.add(Solver.assignment().values(Deltas));
  }
}

std::vector<Templates> loopTemplates(const System &S, Deadline Limit) {
  constexpr unsigned EffortPerQuery = 200000;
  constexpr size_t MaxParams = 24;
  Hypergraph Graph(S);
  Session Solver(Limit);
  Solver.limitEffort(EffortPerQuery);
  std::vector<Templates> Result(S.Predicates.size());
  for (PredicateId P : Graph.order()) {
    const Terms &Params = S.params(P);
    if (Params.size() > MaxParams)
      continue;
    Terms Origin, Constant;
    for (const Term &Param : Params)
      Origin.push_back(defaultValue(Param.get_sort()));
    AffineHull Changes(Params, Origin);
    size_t Numbers = Changes.sums().size();
    for (ClauseId Id : Graph.definitions(P))
      for (const Atom &A : S.Clauses[Id].Body)
        if (A.Pred == P)
          addChanges(S.Clauses[Id], A, Params, Changes, Solver);
    if (Changes.sums().size() == Numbers)
      continue;

    for (const Term &Equation : Changes.equations())
      Constant.emplace_back(Equation.arg(0));
    llvm::copy_if(Params, std::back_inserter(Constant),
                  [](const Term &T) { return !T.is_arith(); });
    Terms Changing, WithDifferences = Constant;
    TermSet Unchanged = toSet(Constant);
    for (const Term &Param : Params)
      if (Param.is_int() && !Unchanged.contains(Param)) {
        if (!Changing.empty())
          WithDifferences.emplace_back(Param - Changing.front());
        Changing.push_back(Param);
      }
    Result[P].push_back(Constant);
    // With one dimension of change, differences would tell everything.
    if (Numbers - Changes.sums().size() > 1)
      Result[P].push_back(WithDifferences);
  }
  return Result;
}

} // namespace hornbeam::cegar
