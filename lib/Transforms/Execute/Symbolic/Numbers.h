//===- Numbers.h - Instructions on symbolic numbers -------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_NUMBERS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_NUMBERS_H

#include "Execute/Bits/Expr.h"
#include "llvm/IR/InstrTypes.h"

namespace hornbeam::symbolic {

using namespace bits;

Expr compare(llvm::CmpInst::Predicate Test, Expr X, Expr Y);

/// The result of arithmetic, a comparison, a cast between numbers, an intrinsic
/// or a test of Fits. It is any value for `frem` and for the x87's format,
/// unless the operands are constant.
Expr compute(const llvm::Instruction &I, llvm::ArrayRef<Expr> Operands);

} // namespace hornbeam::symbolic

#endif
