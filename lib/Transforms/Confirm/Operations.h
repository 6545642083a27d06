//===- Operations.h - Instructions that only compute ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CONFIRM_OPERATIONS_H
#define HORNBEAM_LIB_TRANSFORMS_CONFIRM_OPERATIONS_H

#include "Confirm/Heap.h"
#include "llvm/IR/Instruction.h"

namespace hornbeam::confirm {

using Data = llvm::SmallVector<Datum, 1>;

/// The result of arithmetic, a comparison, a cast between numbers or an
/// intrinsic. It comes from LLVM's own arithmetic, and shares nothing with the
/// encoder. Throws Stop if the result is undefined or not known.
Data compute(const llvm::Instruction &I, llvm::ArrayRef<llvm::APInt> Operands);

} // namespace hornbeam::confirm

#endif
