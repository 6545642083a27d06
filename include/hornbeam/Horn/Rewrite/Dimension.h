//===- Dimension.h - Derivations by tree dimension --------------*- C++ -*-===//
//
// Chapters 7 and 8 of Kafle, "Components for automatic Horn clause
// verification". A leaf has dimension 0. Any other node has the largest
// dimension among its children, plus 1 if two of them have it.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_REWRITE_DIMENSION_H
#define HORNBEAM_HORN_REWRITE_DIMENSION_H

#include "hornbeam/Horn/IR/Expansion.h"
#include "hornbeam/Horn/Rewrite/Rewrite.h"

namespace hornbeam {

/// The derivations of `false` that have dimension at most \p K. For each d up
/// to K, a predicate has a copy for dimension d, and one for at most d. Lower
/// dimensions have lower numbers, which they keep as K grows.
Expansion atMostDimension(const System &S, unsigned K);
/// The other derivations of `false`. It starts with the same predicates.
Expansion moreThanDimension(const System &S, unsigned K);

/// Gives each predicate a last argument: the dimension of its derivation.
std::optional<Rewritten> instrumentDimension(const System &S, Deadline Limit);

/// Linear clauses over stacks of goals, for an expansion of bounded dimension.
/// A goal is replaced by the body of a clause, lower-numbered predicates on
/// top, which keeps the stacks bounded. Throws GiveUp if they are too many.
Rewritten linearise(const System &Bounded, Deadline Limit = {});

} // namespace hornbeam

#endif
