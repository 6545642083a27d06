//===- Specialise.h - Transformations for polyhedra -------------*- C++ -*-===//
//
// Chapters 3 and 4 of Kafle, "Components for automatic Horn clause
// verification".
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_REWRITE_SPECIALISE_H
#define HORNBEAM_HORN_REWRITE_SPECIALISE_H

#include "hornbeam/Horn/Domains/PolyhedralAnalysis.h"
#include "hornbeam/Horn/Rewrite/Rewrite.h"

namespace hornbeam {

/// Simulates a search from the queries down. Predicate 2p holds of the calls
/// of p, and 2p + 1 of its answers. Bodies are solved left to right, or else
/// right to left.
System queryAnswer(const System &S, bool LeftToRight = true);

/// Adds to each clause the polyhedra of the answers that it takes and gives.
/// It repeats while that changes something, at most \p Rounds times, and solves
/// bodies in alternate directions.
Rewrite specialiseConstraints(unsigned Rounds, AnalysisOptions Options = {});

/// Gives the clauses of a predicate a copy each where their heads exclude each
/// other, so that no convex hull joins them. Splits only those in \p Only,
/// unless that is empty.
std::optional<Rewritten> splitPredicates(const System &S, Deadline Limit,
                                         ArrayRef<PredicateId> Only = {});

} // namespace hornbeam

#endif
