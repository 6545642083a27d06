//===- Interpolation.h - Craig interpolation --------------------*- C++ -*-===//
//
// When A contradicts B, an interpolant says why in the variables that they
// share: it follows from A, and still contradicts B. If A is what has happened
// and B is a way on to an error, it keeps only the part of the past that
// matters, and so is a good guess at an invariant. This header interpolates
// between two formulas, with the proofs of Farkas.h. Disjunctive.h extends that
// to sequences, trees and body-disjoint systems.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_INTERPOLATION_INTERPOLATION_H
#define HORNBEAM_HORN_INTERPOLATION_INTERPOLATION_H

#include "hornbeam/Horn/Smt/Session.h"
#include <optional>

namespace hornbeam {

/// A conjunction of clauses over the shared variables that follows from \p A
/// and contradicts \p B, or nothing if the two are consistent.
///
/// It terminates on linear arithmetic with Booleans. On other theories it is
/// sound, and throws GiveUp at the deadline or when the SMT solver gives up.
std::optional<Term> interpolate(const Term &A, const Term &B, Deadline Limit);

/// The same, for a solver \p InA that holds \p A already.
std::optional<Term> interpolate(const Term &A, Session &InA, const Term &B,
                                Deadline Limit);

/// A formula that a solver holds already, so that what the solver has learned
/// serves a series of interpolations.
struct AssertedFormula {
  Term Formula;
  Session &Solver;
  /// Under these, the solver's models are those of Formula, and satisfy Guard.
  Terms Assumptions;
  Term Guard;
};

/// The same. It leaves in the solver that the guard implies the interpolant.
std::optional<Term> interpolate(const Term &A, const AssertedFormula &B,
                                Deadline Limit);

} // namespace hornbeam

#endif
