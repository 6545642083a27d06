//===- Saturation.h - Models from learned clauses ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_ADCL_SATURATION_H
#define HORNBEAM_LIB_HORN_ENGINES_ADCL_SATURATION_H

#include "hornbeam/Horn/Acceleration/Transition.h"

namespace hornbeam::adcl {

/// Collects the reachable states, trying the transitions in the given order
/// until none adds any. Throws GiveUp at the deadline, or if a query is
/// reached.
Model saturate(const System &S, ArrayRef<const Transition *> Transitions,
               Deadline Limit);

} // namespace hornbeam::adcl

#endif
