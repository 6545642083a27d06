//===- Guess.h - Invariants from the clauses' syntax ------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ENGINES_GUESS_H
#define HORNBEAM_HORN_ENGINES_GUESS_H

#include "hornbeam/Horn/Engines/Engine.h"
#include <memory>

namespace hornbeam {

/// Finds the strongest invariants of a few shapes. If those do not exclude the
/// queries, \p SubSolver goes on from them.
std::unique_ptr<Engine> createGuess(std::unique_ptr<Engine> SubSolver);

/// The invariants that it finds first, which have no guards.
Model guessPlainInvariants(const System &S, Deadline Limit);

} // namespace hornbeam

#endif
