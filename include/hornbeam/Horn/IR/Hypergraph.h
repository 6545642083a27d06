//===- Hypergraph.h - Dependencies between predicates -----------*- C++ -*-===//

#ifndef HORNBEAM_HORN_IR_HYPERGRAPH_H
#define HORNBEAM_HORN_IR_HYPERGRAPH_H

#include "hornbeam/Horn/IR/System.h"

namespace hornbeam {

/// Predicates are vertices; each clause is an edge from its body to its head.
/// The graph refers to the system, which must outlive it unchanged.
class Hypergraph {
public:
  explicit Hypergraph(const System &S);

  /// Clauses with \p P as their head.
  ArrayRef<ClauseId> definitions(PredicateId P) const { return Definitions[P]; }
  /// Clauses with \p P in their body, each once.
  ArrayRef<ClauseId> uses(PredicateId P) const { return Uses[P]; }
  ArrayRef<ClauseId> queries() const { return Queries; }

  /// The predicates that a query depends on, each after its dependencies unless
  /// the dependency is a back edge. Every cycle has a back edge.
  ArrayRef<PredicateId> order() const { return Order; }
  bool isRelevant(PredicateId P) const { return Rank[P] < Order.size(); }
  bool isBackEdge(const Clause &C, const Atom &BodyAtom) const {
    return C.Head && Rank[BodyAtom.Pred] >= Rank[C.Head->Pred];
  }
  /// The same predicates by strongly connected component, dependencies first.
  std::vector<std::vector<PredicateId>> components() const;
  /// Whether a query depends on a cycle.
  bool isRecursive() const;

  /// For each predicate, whether it has a derivation if constraints are
  /// ignored.
  std::vector<bool> derivable() const;

private:
  void sortFromQueries();

  const System &S;
  std::vector<std::vector<ClauseId>> Definitions, Uses;
  std::vector<ClauseId> Queries;
  std::vector<PredicateId> Order;
  std::vector<unsigned> Rank;
};

} // namespace hornbeam

#endif
