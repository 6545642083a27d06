//===- ADCL.h - Acceleration driven clause learning -------------*- C++ -*-===//
//
// Frohn and Giesl, "ADCL: Acceleration Driven Clause Learning for Constrained
// Horn Clauses".
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ENGINES_ADCL_H
#define HORNBEAM_HORN_ENGINES_ADCL_H

#include "hornbeam/Horn/Engines/Engine.h"
#include <memory>

namespace hornbeam {

/// Gives up on a system that is not linear.
std::unique_ptr<Engine> createADCL();

} // namespace hornbeam

#endif
