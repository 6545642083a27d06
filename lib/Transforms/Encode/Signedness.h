//===- Signedness.h - Which range to keep each integer in -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_SIGNEDNESS_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_SIGNEDNESS_H

#include "Memory/Layout.h"
#include "llvm/ADT/IntEqClasses.h"

namespace hornbeam {

/// LLVM's integers have no sign. Any choice here is correct, but a value kept
/// in the range that the source meant needs fewer wraps. Values that flow into
/// each other form a class, and each use of one votes.
class Signedness {
public:
  explicit Signedness(const MemoryLayout &Layout);

  /// A function's entry block stands for its result.
  bool isSigned(const llvm::Value *V) const { return tally(V) >= 0; }
  bool isSigned(const Field &F) const { return tally(&F) >= 0; }

private:
  void visit(const llvm::Instruction &I, const MemoryLayout &Layout);
  void visitCall(const llvm::CallInst &Call, const MemoryLayout &Layout);
  unsigned id(const void *Key);
  void join(const void *Key, const llvm::Value *V);
  void vote(const llvm::Value *V, bool IsSigned, int Weight = 1);
  int tally(const void *Key) const;

  llvm::DenseMap<const void *, unsigned> Ids;
  llvm::IntEqClasses Classes;
  std::vector<int> Votes;
};

} // namespace hornbeam

#endif
