//===- Farkas.h - Proofs of linear infeasibility ----------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_INTERPOLATION_FARKAS_H
#define HORNBEAM_HORN_INTERPOLATION_FARKAS_H

#include "hornbeam/Horn/Smt/Linear.h"

namespace hornbeam {

/// One multiplier per constraint, negative only for equations, such that the
/// weighted sum has no factor left and is false. Nothing if the constraints
/// have a rational solution.
std::optional<std::vector<mpq_class>>
farkasMultipliers(ArrayRef<LinearConstraint> Constraints);

} // namespace hornbeam

#endif
