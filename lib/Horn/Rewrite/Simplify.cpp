//===- Simplify.cpp - Simplifying each clause by itself -------------------===//

#include "TracedClause.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

std::optional<Rewritten> simplifyClauses(const System &S, Deadline Limit) {
  return simplifyNewClauses()(S, Limit);
}

/// \p Settled has, by their constraints, the terms of clauses that stayed as
/// they were.
static std::optional<Rewritten>
simplifyExcept(TermMap<Terms> &Settled, const System &S, Deadline Limit) {
  std::vector<TracedClause> Clauses = traceClauses(S);
  bool Changed = false;
  for (TracedClause &C : Clauses) {
    if (Limit.expired())
      break;
    Terms &Known = Settled[C.Constraint];
    if (llvm::equal(Known, C.terms(), same))
      continue;
    // Z3 may reorder terms without end, so only a smaller clause is progress.
    TracedClause New = simplified(C);
    if (New.Constraint.is_false() || New.Vars.size() < C.Vars.size() ||
        dagSize(New.terms()) < dagSize(C.terms())) {
      C = std::move(New);
      Changed = true;
    } else {
      Known = C.terms();
    }
  }
  if (!Changed)
    return std::nullopt;
  return assemble(S.Predicates, Clauses);
}

Rewrite simplifyNewClauses() {
  return [Settled = std::make_shared<TermMap<Terms>>()](const System &S,
                                                        Deadline Limit) {
    return simplifyExcept(*Settled, S, Limit);
  };
}

} // namespace hornbeam
