//===- CDD.h - Clause-dependence-disjoint expansion -------------*- C++ -*-===//
//
// Zhou, Heath and Harris, "Solving Constrained Horn Clauses Using
// Dependence-Disjoint Expansions".
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ENGINES_CDD_H
#define HORNBEAM_HORN_ENGINES_CDD_H

#include "hornbeam/Horn/Engines/Engine.h"
#include "hornbeam/Horn/IR/Expansion.h"
#include <memory>

namespace hornbeam {

std::unique_ptr<Engine> createCDD();

/// Bounded model checking: the same unwindings, without interpolation. It finds
/// a model only if no query has a predicate left in its body.
std::unique_ptr<Engine> createBMC();

namespace cdd {

/// Whether \p S is recursion-free and no derivation of `false` can use a
/// predicate twice: the atoms of each body have disjoint dependencies, counting
/// the atoms themselves.
bool isCDD(const System &S);

/// A CDD expansion of the recursion-free \p S in which no two copies of a
/// predicate could be joined.
Expansion expand(const System &S, Deadline Limit = {});

/// Solves a CDD system with one binary interpolant per predicate.
Certificate solveCDD(const System &S, Deadline Limit = {});

/// Only looks for a derivation in a CDD system, with one SMT query.
std::optional<Derivation> refuteCDD(const System &S, Deadline Limit = {});

/// The paper's Shara: expand, solveCDD and collapse.
Certificate solveRecursionFree(const System &S, Deadline Limit = {});

} // namespace cdd
} // namespace hornbeam

#endif
