//===- Houdini.cpp - The inductive part of candidates ---------------------===//

#include "hornbeam/Horn/Logic/Houdini.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Logic/Session.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include <numeric>

namespace hornbeam {

constexpr unsigned EffortPerQuery = 2000000;

void amend(const System &S, const std::vector<bool> &Chosen,
           std::vector<ClauseId> Suspect, Model &M, Deadline Limit) {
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

Model inductivePart(const System &S, Model Candidates, Deadline Limit) {
  std::vector<ClauseId> All(S.Clauses.size());
  std::iota(All.begin(), All.end(), 0);
  amend(S, std::vector<bool>(All.size(), true), All, Candidates, Limit);
  return Candidates;
}

bool excludesQueries(const System &S, const Model &M, Deadline Limit) {
  Session Solver(Limit);
  Solver.limitEffort(EffortPerQuery);
  return llvm::all_of(S.Clauses, [&](const Clause &C) {
    return C.Head || Solver.proves(negation(M.body(S, C)));
  });
}

} // namespace hornbeam
