//===- Equalities.h - Eliminating defined variables -------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_SMT_EQUALITIES_H
#define HORNBEAM_HORN_SMT_EQUALITIES_H

#include "hornbeam/Horn/IR/Term.h"

namespace hornbeam {

/// A formula is equivalent to `Variables = Values` and Rest, where neither
/// Values nor Rest mentions Variables.
struct SolvedForm {
  Terms Variables, Values;
  Term Rest;

  Terms apply(ArrayRef<Term> List) const {
    return substituteAll(List, Variables, Values);
  }
};

/// Simplifies \p Formula, and solves its conjuncts for as many of
/// \p Eliminable as they define.
SolvedForm solveEqualities(const Term &Formula, const TermSet &Eliminable);

} // namespace hornbeam

#endif
