//===- Simplify.cpp - Simplifying each clause by itself -------------------===//

#include "TracedClause.h"

namespace hornbeam {

std::optional<Rewritten> simplifyClauses(const System &S, Deadline Limit) {
  std::vector<TracedClause> Clauses = traceClauses(S);
  bool Changed = false;
  for (TracedClause &C : Clauses) {
    if (Limit.expired())
      break;
    // Z3 may reorder terms without end, so only a smaller clause is progress.
    TracedClause New = simplified(C);
    if (New.Constraint.is_false() || New.Vars.size() < C.Vars.size() ||
        dagSize(New.terms()) < dagSize(C.terms())) {
      C = std::move(New);
      Changed = true;
    }
  }
  if (!Changed)
    return std::nullopt;
  return assemble(S.Predicates, Clauses);
}

} // namespace hornbeam
