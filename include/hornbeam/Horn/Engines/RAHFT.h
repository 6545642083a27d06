//===- RAHFT.h - Polyhedra refined by tree automata -------------*- C++ -*-===//
//
// Kafle, "Components for automatic Horn clause verification".
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ENGINES_RAHFT_H
#define HORNBEAM_HORN_ENGINES_RAHFT_H

#include "hornbeam/Horn/Domains/PolyhedralAnalysis.h"
#include "hornbeam/Horn/Engines/Engine.h"
#include <memory>

namespace hornbeam {

/// The choices of chapter 9.
struct RAHFTOptions {
  AnalysisOptions Analysis;
  /// Rounds of constraint specialisation before the analysis.
  unsigned Specialisations = 2;
  /// Without refinement, an infeasible trace ends the search.
  bool Refines = true;
  /// Whether a refinement removes all traces that the interpolants rule out.
  bool Generalises = true;
  /// Whether predicates whose clauses exclude each other are split.
  bool Splits = true;
};

std::unique_ptr<Engine> createRAHFT(RAHFTOptions Options = {});

/// Shares the polyhedra of the clauses as they are. If those do not exclude the
/// queries, \p SubSolver goes on from them.
std::unique_ptr<Engine> createPolyhedra(std::unique_ptr<Engine> SubSolver);

} // namespace hornbeam

#endif
