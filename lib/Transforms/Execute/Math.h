//===- Math.h - The host's mathematical functions ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_MATH_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_MATH_H

#include "llvm/ADT/StringRef.h"
#include <optional>

namespace hornbeam::execute {

/// Nothing for a name that is not known. A function of one argument ignores
/// \p Y, and one for `float` gets values of that type.
std::optional<double> evaluateMath(llvm::StringRef Name, double X, double Y);

} // namespace hornbeam::execute

#endif
