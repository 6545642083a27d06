//===- PolyhedralAnalysis.h - Convex invariants -----------------*- C++ -*-===//
//
// This folder finds invariants by fixing their shape, and computing a fixed
// point among the formulas of that shape. That needs no query to guide it, and
// may be too weak to exclude one. The shapes are convex polyhedra (here and in
// Polyhedron.h), linear equations (AffineHull.h), and conjunctions of given
// candidates (Houdini.h). Only polyhedra need PPL.
//
// The analysis follows chapters 3 and 4 of Kafle, "Components for automatic
// Horn clause verification".
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_DOMAINS_POLYHEDRALANALYSIS_H
#define HORNBEAM_HORN_DOMAINS_POLYHEDRALANALYSIS_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/Smt/Deadline.h"

namespace hornbeam {

struct AnalysisOptions {
  /// Whether widening keeps constraints suggested by the clauses.
  bool UsesThresholds = true;
  /// A predicate with more numbers than this gets an interval for each, and so
  /// does one whose polyhedra grow too complex.
  size_t MaxDimensions = 24;
};

/// An interpretation that satisfies all clauses but the queries.
Model analysePolyhedra(const System &S, const AnalysisOptions &Options = {},
                       Deadline Limit = {});

/// False in a build without PPL, where the analysis throws GiveUp.
bool hasPolyhedra();

} // namespace hornbeam

#endif
