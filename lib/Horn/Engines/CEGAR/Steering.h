//===- Steering.h - What interpolants should speak of -----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_CEGAR_STEERING_H
#define HORNBEAM_LIB_HORN_ENGINES_CEGAR_STEERING_H

#include "hornbeam/Horn/Interpolation/Disjunctive.h"

namespace hornbeam::cegar {

/// For each predicate with a loop of its own: first the linear combinations
/// that the loop keeps constant, then those with the differences of the rest.
/// An interpolant over these cannot merely count the iterations so far.
std::vector<Templates> loopTemplates(const System &S, Deadline Limit);

} // namespace hornbeam::cegar

#endif
