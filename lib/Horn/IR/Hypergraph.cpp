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

// The second half of Kosaraju's algorithm; order() is the first.
std::vector<std::vector<PredicateId>> Hypergraph::components() const {
  std::vector<std::vector<PredicateId>> Components;
  std::vector<bool> Placed(S.Predicates.size());
  for (PredicateId Root : llvm::reverse(Order)) {
    if (Placed[Root])
      continue;
    Placed[Root] = true;
    std::vector<PredicateId> &Members = Components.emplace_back(1, Root);
    for (size_t Next = 0; Next < Members.size(); ++Next)
      for (ClauseId Id : Uses[Members[Next]])
        if (const std::optional<Atom> &Head = S.Clauses[Id].Head;
            Head && isRelevant(Head->Pred) && !Placed[Head->Pred]) {
          Placed[Head->Pred] = true;
          Members.push_back(Head->Pred);
        }
    llvm::sort(Members,
               [&](PredicateId A, PredicateId B) { return Rank[A] < Rank[B]; });
  }
  std::reverse(Components.begin(), Components.end());
  return Components;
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
