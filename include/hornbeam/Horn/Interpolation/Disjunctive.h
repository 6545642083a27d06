//===- Disjunctive.h - Disjunctive interpolation ----------------*- C++ -*-===//
//
// Rümmer, Hojjat and Kuncak, "Disjunctive Interpolants for Horn-Clause
// Verification".
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_INTERPOLATION_DISJUNCTIVE_H
#define HORNBEAM_HORN_INTERPOLATION_DISJUNCTIVE_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/Smt/Session.h"

namespace hornbeam {

/// Sets of terms, in order of preference. If some interpolant speaks only of
/// the terms in one set, such an interpolant is taken.
using Templates = std::vector<Terms>;

/// A marked subformula.
struct Position {
  /// A Boolean variable that stands for it, under `and` and `or` only, in the
  /// formula of its parent. The first position needs one too.
  Term Placeholder;
  Term Formula;
  size_t Parent = 0;
  Templates Preferred;
};

/// The first position is the whole formula, and each other follows its parent.
/// Gives an interpolant for each, or else an assignment that satisfies them.
///
/// With placeholders only under `and`, these are tree interpolants; with one
/// placeholder per formula, sequence interpolants.
std::variant<Terms, Assignment>
disjunctiveInterpolants(ArrayRef<Position> Positions, Deadline Limit = {});

/// Whether \p S is recursion-free and has each predicate in a body at most
/// once.
bool isBodyDisjoint(const System &S);

/// \p Preferred has templates over each predicate's parameters, or is empty.
Certificate solveBodyDisjoint(const System &S,
                              ArrayRef<Templates> Preferred = {},
                              Deadline Limit = {});

} // namespace hornbeam

#endif
