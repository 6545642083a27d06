//===- Hypergraph.cpp - Dependencies between predicates -------------------===//

#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

Hypergraph::Hypergraph(const System &S)
    : S(S), Definitions(S.Predicates.size()), Uses(S.Predicates.size()),
      Rank(S.Predicates.size(), ~0U) {
  for (auto [Id, C] : llvm::enumerate(S.Clauses)) {
    (C.Head ? Definitions[C.Head->Pred] : Queries).push_back(Id);
    for (const Atom &A : C.Body)
      if (Uses[A.Pred].empty() || Uses[A.Pred].back() != Id)
        Uses[A.Pred].push_back(Id);
  }
  sortFromQueries();
}

void Hypergraph::sortFromQueries() {
  std::vector<bool> Entered(S.Predicates.size());
  std::vector<std::pair<PredicateId, bool>> Pending;
  auto PushBodies = [&](ArrayRef<ClauseId> Clauses) {
    for (ClauseId Id : llvm::reverse(Clauses))
      for (const Atom &A : llvm::reverse(S.Clauses[Id].Body))
        Pending.emplace_back(A.Pred, false);
  };
  PushBodies(Queries);
  while (!Pending.empty()) {
    auto [P, DependenciesDone] = Pending.back();
    Pending.pop_back();
    if (DependenciesDone) {
      Rank[P] = Order.size();
      Order.push_back(P);
    } else if (!Entered[P]) {
      Entered[P] = true;
      Pending.emplace_back(P, true);
      PushBodies(Definitions[P]);
    }
  }
}

bool Hypergraph::isRecursive() const {
  for (PredicateId P : Order)
    for (ClauseId Id : Definitions[P])
      for (const Atom &A : S.Clauses[Id].Body)
        if (isBackEdge(S.Clauses[Id], A))
          return true;
  return false;
}

std::vector<bool> Hypergraph::derivable() const {
  std::vector<bool> Derived(S.Predicates.size());
  std::vector<unsigned> Missing(S.Clauses.size());
  for (const auto &Users : Uses)
    for (ClauseId Id : Users)
      ++Missing[Id];

  std::vector<ClauseId> Ready;
  for (auto [Id, Count] : llvm::enumerate(Missing))
    if (Count == 0)
      Ready.push_back(Id);
  while (!Ready.empty()) {
    const std::optional<Atom> &Head = S.Clauses[Ready.back()].Head;
    Ready.pop_back();
    if (!Head || Derived[Head->Pred])
      continue;
    Derived[Head->Pred] = true;
    for (ClauseId Id : Uses[Head->Pred])
      if (--Missing[Id] == 0)
        Ready.push_back(Id);
  }
  return Derived;
}

} // namespace hornbeam
