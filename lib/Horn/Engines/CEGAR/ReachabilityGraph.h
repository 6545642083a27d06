//===- ReachabilityGraph.h - Abstract states and their edges ----*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_CEGAR_REACHABILITYGRAPH_H
#define HORNBEAM_LIB_HORN_ENGINES_CEGAR_REACHABILITYGRAPH_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/BitVector.h"
#include <set>

namespace hornbeam::cegar {

using NodeId = unsigned;

/// A clause applied to one node per body atom.
struct Edge {
  ClauseId Applied;
  std::vector<NodeId> Sources;

  auto operator<=>(const Edge &) const = default;
};

/// The paper's ARG, with subsumption.
class ReachabilityGraph {
public:
  struct Node {
    PredicateId Pred;
    /// The predicates of the abstraction that hold here, and their conjunction.
    llvm::BitVector Holding;
    Term Label;
    unsigned Depth;
    /// The edges that yield this label, and those that yield a stronger one.
    std::vector<Edge> Incoming, Subsumed;
    bool IsAlive = true;
  };

  ReachabilityGraph(const System &S, Deadline Limit);

  /// Adds edges, shallowest first, until one derives `false` and is returned,
  /// or the graph is closed.
  std::optional<Edge> explore();
  /// Once closed: the disjunction of each predicate's labels.
  Model solution() const;

  const Node &operator[](NodeId Id) const { return Nodes[Id]; }
  unsigned depth(const Edge &E) const;

  void addPredicates(PredicateId P, const Term &Interpolant);
  /// Removes \p Stale and what only they lead to; the rest of the graph stays.
  /// The edges that are lost, and \p Failed, will be tried again.
  void remove(ArrayRef<NodeId> Stale, const Edge &Failed);

private:
  void enqueue(const Edge &E);
  void enqueueUses(NodeId Id);
  bool isAlive(const Edge &E) const;
  bool isSubsumed(NodeId Id) const;
  void addEdge(const Edge &E, PredicateId P, llvm::BitVector Holding);

  const System &S;
  Hypergraph Graph;
  Session Solver;
  std::vector<Terms> Abstraction;
  std::vector<Node> Nodes;
  std::vector<std::vector<NodeId>> AliveNodes;
  /// By depth, so that a failure is found with all its shortest derivations in
  /// the graph. Within a depth, queries come first.
  std::set<std::tuple<unsigned, bool, Edge>> Pending;
  /// Edges from a node that another subsumes, for as long as one does.
  std::vector<Edge> Postponed;
};

} // namespace hornbeam::cegar

#endif
