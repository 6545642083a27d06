//===- ReachabilityGraph.cpp - Abstract states and edges ------------------===//

#include "ReachabilityGraph.h"
#include "hornbeam/Horn/IR/Expansion.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::cegar {

ReachabilityGraph::ReachabilityGraph(const System &S, Deadline Limit)
    : S(S), Graph(S), Solver(Limit), Abstraction(S.Predicates.size()),
      AliveNodes(S.Predicates.size()) {
  for (ClauseId Id = 0; Id < S.Clauses.size(); ++Id)
    if (S.Clauses[Id].Body.empty())
      enqueue({Id, {}});
}

unsigned ReachabilityGraph::depth(const Edge &E) const {
  unsigned Depth = 0;
  for (NodeId Source : E.Sources)
    Depth = std::max(Depth, Nodes[Source].Depth + 1);
  return Depth;
}

bool ReachabilityGraph::isAlive(const Edge &E) const {
  return llvm::all_of(E.Sources, [&](NodeId Id) { return Nodes[Id].IsAlive; });
}

void ReachabilityGraph::enqueue(const Edge &E) {
  if (isAlive(E))
    Pending.emplace(depth(E), !S.Clauses[E.Applied].isQuery(), E);
}

void ReachabilityGraph::enqueueUses(NodeId Id) {
  for (ClauseId Use : Graph.uses(Nodes[Id].Pred)) {
    const std::vector<Atom> &Body = S.Clauses[Use].Body;
    for (auto [Position, Own] : llvm::enumerate(Body)) {
      if (Own.Pred != Nodes[Id].Pred)
        continue;
      std::vector<ArrayRef<NodeId>> Choices;
      Choices.reserve(Body.size());
      for (const Atom &A : Body)
        Choices.emplace_back(AliveNodes[A.Pred]);
      Choices[Position] = Id;
      for (std::vector<NodeId> &Sources : combinations(Choices))
        enqueue({Use, std::move(Sources)});
    }
  }
}

/// Whether every predicate in \p Weaker is in \p Stronger.
static bool subsumes(const llvm::BitVector &Weaker,
                     const llvm::BitVector &Stronger) {
  return !Weaker.test(Stronger);
}

bool ReachabilityGraph::isSubsumed(NodeId Id) const {
  return llvm::any_of(AliveNodes[Nodes[Id].Pred], [&](NodeId Other) {
    return Other != Id && subsumes(Nodes[Other].Holding, Nodes[Id].Holding);
  });
}

std::optional<Edge> ReachabilityGraph::explore() {
  while (!Pending.empty()) {
    Edge E = std::get<Edge>(Pending.extract(Pending.begin()).value());
    if (!isAlive(E))
      continue;
    if (llvm::any_of(E.Sources, [&](NodeId Id) { return isSubsumed(Id); })) {
      Postponed.push_back(std::move(E));
      continue;
    }
    const Clause &C = S.Clauses[E.Applied];
    Terms Body{C.Constraint};
    for (auto [A, Source] : llvm::zip_equal(C.Body, E.Sources))
      Body.push_back(substitute(Nodes[Source].Label, S.params(A.Pred), A.Args));
    Session::Scope InClause(Solver, conjunction(Body));
    if (!Solver.isSat())
      continue;
    if (!C.Head)
      return E;

    PredicateId P = C.Head->Pred;
    std::vector<bool> Implied = Solver.implied(
        substituteAll(Abstraction[P], S.params(P), C.Head->Args));
    llvm::BitVector Holding(Implied.size());
    for (size_t I = 0; I < Implied.size(); ++I)
      Holding[I] = static_cast<bool>(Implied[I]);
    addEdge(E, P, std::move(Holding));
  }
  return std::nullopt;
}

void ReachabilityGraph::addEdge(const Edge &E, PredicateId P,
                                llvm::BitVector Holding) {
  for (NodeId Id : AliveNodes[P])
    if (Node &N = Nodes[Id]; subsumes(N.Holding, Holding)) {
      bool IsSame = subsumes(Holding, N.Holding) && depth(E) >= N.Depth;
      (IsSame ? N.Incoming : N.Subsumed).push_back(E);
      return;
    }
  Terms Parts;
  for (unsigned I : Holding.set_bits())
    Parts.push_back(Abstraction[P][I]);
  AliveNodes[P].push_back(Nodes.size());
  Nodes.push_back({P, std::move(Holding), conjunction(Parts), depth(E), {E}});
  enqueueUses(Nodes.size() - 1);
}

Model ReachabilityGraph::solution() const {
  Model M;
  for (const std::vector<NodeId> &Ids : AliveNodes) {
    Terms Labels;
    for (NodeId Id : Ids)
      if (!isSubsumed(Id))
        Labels.push_back(Nodes[Id].Label);
    M.Formulas.push_back(disjunction(Labels));
  }
  return M;
}

void ReachabilityGraph::addPredicates(PredicateId P, const Term &Interpolant) {
  for (const Term &Part : conjuncts(Interpolant))
    if (!Part.is_false() &&
        llvm::none_of(Abstraction[P], [&](auto &T) { return same(T, Part); }))
      Abstraction[P].push_back(Part);
}

void ReachabilityGraph::remove(ArrayRef<NodeId> Stale, const Edge &Failed) {
  for (NodeId Id : Stale)
    Nodes[Id].IsAlive = false;
  // A node lives while an edge gives it its depth. Such edges form no cycle.
  std::vector<NodeId> ByDepth;
  for (const std::vector<NodeId> &Ids : AliveNodes)
    llvm::append_range(ByDepth, Ids);
  llvm::sort(ByDepth, [&](NodeId A, NodeId B) {
    return std::pair(Nodes[A].Depth, A) < std::pair(Nodes[B].Depth, B);
  });
  for (NodeId Id : ByDepth) {
    Node &N = Nodes[Id];
    N.IsAlive = N.IsAlive && llvm::any_of(N.Incoming, [&](const Edge &E) {
                  return isAlive(E) && depth(E) == N.Depth;
                });
  }

  std::vector<Edge> Again = std::exchange(Postponed, {});
  Again.push_back(Failed);
  for (NodeId Id : ByDepth) {
    Node &N = Nodes[Id];
    for (std::vector<Edge> *Edges : {&N.Incoming, &N.Subsumed}) {
      llvm::erase_if(*Edges, [&](const Edge &E) { return !isAlive(E); });
      if (!N.IsAlive)
        llvm::append_range(Again, std::exchange(*Edges, {}));
    }
    if (!N.IsAlive)
      llvm::erase(AliveNodes[N.Pred], Id);
  }
  for (const Edge &E : Again)
    enqueue(E);
}

} // namespace hornbeam::cegar
