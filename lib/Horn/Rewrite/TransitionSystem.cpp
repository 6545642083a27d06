//===- TransitionSystem.cpp - One predicate for a linear system -----------===//

#include "TracedClause.h"
#include "hornbeam/Horn/TransitionSystem/StateLayout.h"

namespace hornbeam {

static std::optional<Rewritten> toOnePredicate(const System &S, Deadline) {
  StateLayout Layout(S);
  if (!Layout.hasLocation())
    return std::nullopt;
  std::vector<TracedClause> Clauses = traceClauses(S);
  for (TracedClause &C : Clauses) {
    if (C.Head)
      C.Head = {0, Layout.pack(*C.Head)};
    for (Atom &A : C.Body)
      A = {0, Layout.pack(A)};
  }
  return assemble(
      {Layout.predicate()}, Clauses,
      {[Layout](const Model &M) { return Layout.unpack(M.Formulas.front()); },
       [Layout](const Atom &A) { return Layout.unpack(A.Args); }});
}

std::optional<Rewritten> toTransitionSystem(const System &S, Deadline Limit) {
  if (!S.isLinear())
    return std::nullopt;
  return sequence({toOnePredicate, mergeClauses})(S, Limit);
}

} // namespace hornbeam
