//===- Spelling.h - Types and values, as a replay writes them ---*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_SPELLING_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_SPELLING_H

#include "llvm/IR/Type.h"
#include <gmpxx.h>

namespace hornbeam {

/// Empty if C has no plain name for the type.
std::string typeName(const llvm::Type *Ty, bool IsSigned);
/// An expression of the replay's type `Bits`.
std::string literal(const mpz_class &Value);

} // namespace hornbeam

#endif
