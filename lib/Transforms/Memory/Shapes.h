//===- Shapes.h - Taking values and addresses apart -------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_SHAPES_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_SHAPES_H

#include "llvm/IR/DataLayout.h"
#include "llvm/IR/Operator.h"

namespace hornbeam {

/// An integer, a pointer, or something carried as its bits: a float or vector.
struct Leaf {
  uint64_t Offset;
  llvm::Type *Ty;

  bool isPointer() const { return Ty->isPointerTy(); }
};

/// In memory order; none for `void`.
llvm::SmallVector<Leaf, 1> leavesOf(llvm::Type *Ty, const llvm::DataLayout &DL);

/// The first leaf of the member that `extractvalue` would take at \p Indices.
unsigned firstLeaf(llvm::Type *Aggregate, llvm::ArrayRef<unsigned> Indices,
                   const llvm::DataLayout &DL);

const llvm::Constant *leafOfConstant(const llvm::Constant *C,
                                     unsigned LeafIndex,
                                     const llvm::DataLayout &DL);

/// A global and an offset; null if \p C is any other address.
std::pair<const llvm::Constant *, int64_t>
splitConstantPointer(const llvm::Constant *C, const llvm::DataLayout &DL);

/// What a getelementptr adds: a constant, and each index times its scale.
struct ElementOffset {
  int64_t Constant = 0;
  llvm::SmallVector<std::pair<const llvm::Value *, uint64_t>, 2> Scaled;
};
ElementOffset splitOffset(const llvm::GEPOperator &Gep,
                          const llvm::DataLayout &DL);

/// A count, and the size of the elements that \p Length evidently counts.
std::pair<const llvm::Value *, uint64_t> splitLength(const llvm::Value *Length);

} // namespace hornbeam

#endif
