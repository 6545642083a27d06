//===- Operations.h - Instructions that only compute ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_OPERATIONS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_OPERATIONS_H

#include "Execute/Heap.h"
#include "llvm/IR/Instruction.h"

namespace hornbeam::execute {

/// The result of arithmetic, a comparison, a cast between numbers, an intrinsic
/// or a test of Fits. It comes from LLVM's own arithmetic, and shares nothing
/// with the encoder.
llvm::APInt compute(const llvm::Instruction &I, llvm::ArrayRef<Datum> Operands);

/// Adds to those bits which of them could differ in another execution.
Datum assess(const llvm::Instruction &I, llvm::ArrayRef<Datum> Operands,
             const llvm::APInt &Bits, const Heap &Memory);

} // namespace hornbeam::execute

#endif
