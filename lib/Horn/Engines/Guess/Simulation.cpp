//===- Simulation.cpp - Sampled executions --------------------------------===//

#include "Simulation.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::guess {

std::vector<std::vector<Terms>> simulate(const System &S, Deadline Limit) {
  constexpr unsigned Rounds = 8, EffortPerQuery = 100000;
  Hypergraph Graph(S);
  Session Solver;
  Solver.limitEffort(EffortPerQuery);
  std::vector<std::vector<Terms>> Tuples(S.Predicates.size());

  // Each clause goes on from the newest tuples, to one that is not known yet.
  auto Extend = [&](const Clause &C) {
    Terms Parts{C.Constraint};
    for (const Atom &A : C.Body) {
      if (Tuples[A.Pred].empty())
        return;
      Parts.push_back(equalities(A.Args, Tuples[A.Pred].back()));
    }
    for (const Terms &Known : Tuples[C.Head->Pred])
      Parts.push_back(negation(equalities(C.Head->Args, Known)));
    Session::Scope Applies(Solver, conjunction(Parts));
    if (Solver.check() == z3::sat)
      Tuples[C.Head->Pred].push_back(Solver.assignment().values(C.Head->Args));
  };
  for (unsigned Round = 0; Round < Rounds; ++Round)
    for (PredicateId P : Graph.order())
      for (ClauseId Id : Graph.definitions(P))
        if (!Limit.expired() &&
            (!S.Clauses[Id].Body.empty() || Round % (Rounds / 2) == 0))
          Extend(S.Clauses[Id]);
  return Tuples;
}

} // namespace hornbeam::guess
