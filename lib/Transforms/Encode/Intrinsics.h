//===- Intrinsics.h - Integer intrinsics and floating point -----*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_INTRINSICS_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_INTRINSICS_H

#include "Encode/Arithmetic.h"
#include "llvm/IR/Intrinsics.h"

namespace hornbeam {

Number lowerIntrinsic(llvm::Intrinsic::ID Id, ArrayRef<Number> Args,
                      Arithmetic &A, Emitter &E);

/// Floats are carried as their bits. Over bit-vectors, an operation on `float`
/// or `double` is exact; any other result is arbitrary, and noted as such.
Number lowerFloatOperation(const llvm::Instruction &I,
                           ArrayRef<Number> Operands, Arithmetic &A,
                           Emitter &E);

} // namespace hornbeam

#endif
