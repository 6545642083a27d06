//===- StHorn.h - Structure-guided incremental solving ----------*- C++ -*-===//
//
// Rappoport, Grumberg and Vizel, "Structure-Guided Solution of Constrained Horn
// Clauses".
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ENGINES_STHORN_H
#define HORNBEAM_HORN_ENGINES_STHORN_H

#include "hornbeam/Horn/Engines/Engine.h"
#include <memory>

namespace hornbeam {

/// Solves growing subsets of the clauses with \p SubSolver.
std::unique_ptr<Engine> createStHorn(std::unique_ptr<Engine> SubSolver);

namespace sthorn {

/// The clauses outside \p Chosen that form a shortest non-trivial hyperpath
/// from the facts or a chosen predicate, to a query or a chosen predicate.
/// If there is no such path, all clauses outside \p Chosen.
std::vector<ClauseId> select(const System &S, const std::vector<bool> &Chosen);

} // namespace sthorn
} // namespace hornbeam

#endif
