//===- Simulation.h - Sampled executions ------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_GUESS_SIMULATION_H
#define HORNBEAM_LIB_HORN_ENGINES_GUESS_SIMULATION_H

#include "hornbeam/Horn/IR/System.h"
#include "hornbeam/Horn/Smt/Deadline.h"

namespace hornbeam::guess {

/// For each predicate, some tuples that are derivable.
std::vector<std::vector<Terms>> simulate(const System &S, Deadline Limit);

} // namespace hornbeam::guess

#endif
