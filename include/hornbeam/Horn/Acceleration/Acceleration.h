//===- Acceleration.h - Many iterations in one step -------------*- C++ -*-===//
//
// An error behind a million iterations is out of reach one step at a time.
// Acceleration replaces a loop by one formula in which the number of iterations
// is a variable, so that one SMT query chooses it. Recurrence.h gives the
// loop's update a closed form. Transition.h makes the result a learned clause,
// which remembers enough to become a loop in a derivation that the checker
// accepts.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ACCELERATION_ACCELERATION_H
#define HORNBEAM_HORN_ACCELERATION_ACCELERATION_H

#include "hornbeam/Horn/Smt/Session.h"
#include <optional>

namespace hornbeam {

/// One iteration: a conjunction over distinct variables.
struct Loop {
  Terms Pre, Post, Locals;
  Terms Literals;
};

/// Count iterations of a loop, for any Count from 1. It may lack some of the
/// loop's behaviours, and never adds one.
struct AcceleratedLoop {
  /// Over the loop's Pre and Post, Count and Parameters.
  Term Formula;
  Term Count;
  /// Choices that are the same in every iteration.
  Terms Parameters;

  /// What Pre, Post and Locals are in the iteration that follows Index others,
  /// as terms over Pre, Parameters and Index.
  Term Index;
  Terms PreAt, PostAt, LocalsAt;
};

/// Nothing if no closed form is found, or the loop cannot run twice.
/// \p Sample is one iteration; it guides choices that the loop leaves open.
/// \p Solver must have no assertions.
std::optional<AcceleratedLoop>
accelerate(const Loop &L, const Assignment &Sample, Session &Solver);

} // namespace hornbeam

#endif
