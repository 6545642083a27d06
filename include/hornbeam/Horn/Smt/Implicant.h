//===- Implicant.h - Implicants from assignments ----------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_SMT_IMPLICANT_H
#define HORNBEAM_HORN_SMT_IMPLICANT_H

#include "hornbeam/Horn/Smt/Session.h"

namespace hornbeam {

/// Literals that hold in \p Witness and together imply \p Formula, which must
/// hold in it. They contain no `ite`, and no disequation between numbers, so a
/// formula has finitely many implicants and each is convex in its factors.
Terms implicant(const Term &Formula, const Assignment &Witness);

} // namespace hornbeam

#endif
