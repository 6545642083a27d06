//===- Slice.h - What one query depends on ----------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_IR_SLICE_H
#define HORNBEAM_HORN_IR_SLICE_H

#include "hornbeam/Horn/IR/Expansion.h"
#include "hornbeam/Horn/IR/Hypergraph.h"

namespace hornbeam {

/// One query, and the clauses nearest to it. A predicate has all its clauses,
/// or else stands for what is known of it. So a model of the slice excludes the
/// query in the whole system, and its formulas are invariants there.
struct Slice : Expansion {
  /// Takes about \p Budget clauses, in time that does not depend on the rest.
  Slice(const System &S, const Hypergraph &Graph, ClauseId Query, size_t Budget,
        const Model &Invariants);

  /// Whether it has all that the query depends on.
  bool IsExact = true;
  /// Whether something is known of a predicate that lacks its clauses.
  bool UsesInvariants = false;
};

} // namespace hornbeam

#endif
