//===- Layout.h - The program's regions and call targets --------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_LAYOUT_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_LAYOUT_H

#include "Memory/Region.h"
#include "Prepare/Prepare.h"
#include "llvm/ADT/DenseMap.h"
#include <deque>

namespace hornbeam {

class MemoryLayout {
public:
  explicit MemoryLayout(const PreparedProgram &P);

  /// Where a pointer-valued leaf of \p V points. A function's entry block
  /// stands for its result. Null points into a region with no objects.
  Address addressOf(const llvm::Value *V, unsigned LeafIndex = 0) const;
  const MemoryObject &objectOf(const llvm::Value *Site) const;
  /// Objects that are not unique get the numbers from this one on.
  unsigned firstDynamicId() const { return NextId; }

  /// Null stands for unknown code.
  llvm::ArrayRef<const llvm::Function *>
  calleesOf(const llvm::CallBase &Call) const {
    return Callees.at(&Call);
  }
  /// The functions that can run, the start first.
  llvm::ArrayRef<const llvm::Function *> functions() const { return Functions; }
  /// Those that unknown code may call.
  llvm::ArrayRef<const llvm::Function *> callbacks() const { return Callbacks; }

private:
  std::deque<Region> Regions;
  llvm::DenseMap<std::pair<const llvm::Value *, unsigned>, Address> Addresses;
  llvm::DenseMap<const llvm::Value *, const MemoryObject *> Objects;
  llvm::DenseMap<const llvm::CallBase *, std::vector<const llvm::Function *>>
      Callees;
  std::vector<const llvm::Function *> Functions, Callbacks;
  unsigned NextId = 1;
};

} // namespace hornbeam

#endif
