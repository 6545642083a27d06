//===- CExpression.h - Terms as C -------------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_CEXPRESSION_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_CEXPRESSION_H

#include "hornbeam/Horn/IR/Term.h"

namespace hornbeam {

/// \p T as an operand of `&&`. Numbers are mathematical integers. A variable
/// that is not in \p Names keeps its own name.
std::string toC(const Term &T, const TermMap<std::string> &Names);

} // namespace hornbeam

#endif
