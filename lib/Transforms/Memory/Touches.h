//===- Touches.h - The bytes that an instruction uses -----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_TOUCHES_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_TOUCHES_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/IR/Instruction.h"
#include <optional>

namespace hornbeam {

struct Touch {
  const llvm::Instruction *By;
  const llvm::Value *Pointer;
  bool Writes;
  /// Nothing if it may be any part of the object.
  std::optional<uint32_t> Bytes;
  /// What the offsets count from: the variable, if the instruction names it.
  const void *Named = nullptr;
  int64_t Begin = INT64_MIN, End = INT64_MAX;
};

/// For Core's loads and stores, and its primitives on the contents of objects.
llvm::SmallVector<Touch, 2> touchesOf(const llvm::Instruction &I);

} // namespace hornbeam

#endif
