//===- Prune.cpp - Removing useless clauses -------------------------------===//

#include "TracedClause.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

static bool isTrivial(const Clause &C) {
  return C.Constraint.is_false() || llvm::any_of(C.Body, [&](const Atom &A) {
           return C.Head && C.Head->Pred == A.Pred &&
                  llvm::equal(C.Head->Args, A.Args, same);
         });
}

std::optional<Rewritten> pruneClauses(const System &S, Deadline) {
  Hypergraph Graph(S);
  std::vector<bool> Derivable = Graph.derivable();
  std::vector<TracedClause> Clauses = traceClauses(S);
  llvm::erase_if(Clauses, [&](const Clause &C) {
    return isTrivial(C) || (C.Head && !Graph.isRelevant(C.Head->Pred)) ||
           llvm::any_of(C.Body, [&](auto &A) { return !Derivable[A.Pred]; });
  });
  if (Clauses.size() == S.Clauses.size())
    return std::nullopt;

  std::vector<std::pair<PredicateId, bool>> Fixed;
  for (PredicateId P = 0; P < S.Predicates.size(); ++P)
    if (!Derivable[P] || !Graph.isRelevant(P))
      Fixed.emplace_back(P, Derivable[P]);
  return assemble(S.Predicates, Clauses, {[Fixed](Model M) {
                    for (auto [P, Value] : Fixed)
                      M.Formulas[P] = boolean(Value);
                    return M;
                  }});
}

} // namespace hornbeam
