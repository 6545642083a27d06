//===- Merge.cpp - Joining parallel clauses -------------------------------===//

#include "TracedClause.h"
#include <map>

namespace hornbeam {

std::optional<Rewritten> mergeClauses(const System &S, Deadline) {
  std::map<std::vector<PredicateId>, size_t> GroupOfShape;
  std::vector<std::vector<TracedClause>> Groups;
  for (TracedClause &C : traceClauses(S)) {
    std::vector<PredicateId> Shape{C.Head ? C.Head->Pred : ~0U};
    for (const Atom &A : C.Body)
      Shape.push_back(A.Pred);
    auto [It, IsNew] = GroupOfShape.try_emplace(Shape, Groups.size());
    if (IsNew)
      Groups.emplace_back();
    Groups[It->second].push_back(std::move(C));
  }
  if (Groups.size() == S.Clauses.size())
    return std::nullopt;

  std::vector<TracedClause> Clauses;
  Clauses.reserve(Groups.size());
  for (const auto &Group : Groups)
    Clauses.push_back(Group.size() == 1 ? Group.front() : merge(Group));
  return assemble(S.Predicates, Clauses);
}

} // namespace hornbeam
