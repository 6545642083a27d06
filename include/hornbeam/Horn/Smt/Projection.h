//===- Projection.h - Model-based projection --------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_SMT_PROJECTION_H
#define HORNBEAM_HORN_SMT_PROJECTION_H

#include "hornbeam/Horn/Smt/Session.h"

namespace hornbeam {

/// Literals over \p Kept that hold in \p Witness, and imply that \p Literals
/// hold for some value of the other variables. They may use `mod`.
Terms project(ArrayRef<Term> Literals, const TermSet &Kept,
              const Assignment &Witness);

/// A formula over \p Kept that holds if \p Formula does for some value of the
/// other variables.
Term eliminate(const Term &Formula, const TermSet &Kept, Deadline Limit);

} // namespace hornbeam

#endif
