//===- Amend.cpp - Restoring rule-satisfaction ----------------------------===//

#include "hornbeam/Horn/Engines/StHorn.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Logic/Session.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

namespace hornbeam::sthorn {

void amend(const System &S, const std::vector<bool> &Chosen,
           std::vector<ClauseId> Suspect, Model &M, Deadline Limit) {
  constexpr unsigned EffortPerQuery = 2000000;
  Hypergraph Graph(S);
  Session Solver(Limit);
  Solver.limitEffort(EffortPerQuery);
  llvm::SetVector<ClauseId> Pending(Suspect.begin(), Suspect.end());
  while (!Pending.empty()) {
    const Clause &C = S.Clauses[Pending.pop_back_val()];
    if (!C.Head || M.Formulas[C.Head->Pred].is_true())
      continue;
    PredicateId Head = C.Head->Pred;
    Terms Lemmas = conjuncts(M.Formulas[Head]), Kept;
    Session::Scope InClause(Solver, M.body(S, C));
    std::vector<bool> Holds =
        Solver.implied(substituteAll(Lemmas, S.params(Head), C.Head->Args));
    for (auto [I, Lemma] : llvm::enumerate(Lemmas))
      if (Holds[I])
        Kept.push_back(Lemma);
    if (Kept.size() == Lemmas.size())
      continue;
    M.Formulas[Head] = conjunction(Kept);
    for (ClauseId User : Graph.uses(Head))
      if (Chosen[User])
        Pending.insert(User);
  }
}

} // namespace hornbeam::sthorn
