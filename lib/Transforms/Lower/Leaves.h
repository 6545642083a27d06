//===- Leaves.h - Taking types and constants apart --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_LEAVES_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_LEAVES_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DataLayout.h"

namespace hornbeam::lowering {

/// An integer, a float or a pointer inside a struct, an array or a vector.
struct Leaf {
  uint64_t Offset;
  /// Its type in Core.
  llvm::Type *Ty;
};

/// In memory order. None for `void`, and for what has no fixed size.
llvm::SmallVector<Leaf, 1> leavesOf(llvm::Type *Ty, const llvm::DataLayout &DL);

/// Whether its leaves are all there is to a value of this type.
bool isUnderstood(llvm::Type *Ty);

/// Whether it is a vector whose elements do not fill whole bytes.
bool isPackedVector(llvm::Type *Ty, const llvm::DataLayout &DL);

/// The first leaf of the member that `extractvalue` would take at \p Indices.
unsigned firstLeaf(llvm::Type *Aggregate, llvm::ArrayRef<unsigned> Indices,
                   const llvm::DataLayout &DL);

/// One part of an initialiser, by what can be said of it before the start.
struct ConstantPart {
  uint64_t Offset;
  const llvm::Constant *Whole;
  /// At most one of these is set.
  std::string Bytes;
  const llvm::GlobalValue *Target = nullptr;
  int64_t TargetOffset = 0;
};
/// Visits the parts that are not zero, in memory order.
void forEachPart(const llvm::Constant &C, const llvm::DataLayout &DL,
                 llvm::function_ref<void(const ConstantPart &)> Visit,
                 uint64_t Offset = 0);

} // namespace hornbeam::lowering

#endif
