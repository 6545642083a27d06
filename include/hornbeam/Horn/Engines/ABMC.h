//===- ABMC.h - Incremental bounded model checking --------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ENGINES_ABMC_H
#define HORNBEAM_HORN_ENGINES_ABMC_H

#include "hornbeam/Horn/Engines/Engine.h"

namespace hornbeam {

/// Unrolls the clauses in one solver, only where an unsatisfiable core asks for
/// it. With \p Accelerates, loops that it meets become steps of the unrolling.
/// It finds derivations, and no model of a system that has a query.
std::unique_ptr<Engine> createABMC(bool Accelerates = true);

} // namespace hornbeam

#endif
