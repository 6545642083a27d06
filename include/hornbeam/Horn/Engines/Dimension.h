//===- Dimension.h - Solving by tree dimension ------------------*- C++ -*-===//
//
// Chapters 7 and 8 of Kafle, "Components for automatic Horn clause
// verification".
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ENGINES_DIMENSION_H
#define HORNBEAM_HORN_ENGINES_DIMENSION_H

#include "hornbeam/Horn/Engines/Engine.h"
#include <memory>

namespace hornbeam {

/// Proves the derivations of dimension at most k and the others apart, for
/// growing k.
std::unique_ptr<Engine> createDimension(std::unique_ptr<Engine> SubSolver);

/// Solves non-linear systems with \p LinearSolver, one dimension at a time.
std::unique_ptr<Engine> createLinearise(std::unique_ptr<Engine> LinearSolver);

} // namespace hornbeam

#endif
