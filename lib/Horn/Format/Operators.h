//===- Operators.h - The operators of the SMT-LIB theories ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_OPERATORS_H
#define HORNBEAM_LIB_HORN_FORMAT_OPERATORS_H

#include "hornbeam/Horn/IR/Term.h"

namespace hornbeam {

/// Whether a theory or the term syntax gives \p Name a meaning.
bool isBuiltinName(StringRef Name);

/// Applies a theory operator, or returns null if there is none of that name.
/// Throws std::invalid_argument if the operands do not fit.
Term applyOperator(StringRef Name, ArrayRef<unsigned> Indices, Terms Operands);

/// \p T as a term of \p Sort; only Int converts, to Real.
/// Throws std::invalid_argument otherwise.
Term coerce(const Term &T, const z3::sort &Sort);

} // namespace hornbeam

#endif
