//===- Layout.h - The program's regions and call targets --------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_LAYOUT_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_LAYOUT_H

#include "Core/Core.h"
#include "Memory/Region.h"
#include "llvm/ADT/DenseSet.h"
#include <deque>

namespace hornbeam {

class PointsTo;

class MemoryLayout {
public:
  /// If \p Folds, it makes none of the guesses that PointsTo.h describes.
  MemoryLayout(const core::Program &P, const Options &Opts, bool Folds = false);
  MemoryLayout(const MemoryLayout &) = delete;

  /// Where \p V points. A function's entry block stands for its result. Null
  /// points into a region with no objects.
  Address addressOf(const llvm::Value *V) const;
  const MemoryObject &objectOf(const llvm::Value *Site) const;
  /// Objects that are not unique get the numbers from this one on.
  unsigned firstDynamicId() const { return NextId; }
  /// Those that have objects, without their members.
  llvm::ArrayRef<const Region *> regions() const { return Wholes; }

  llvm::ArrayRef<const llvm::Function *>
  calleesOf(const llvm::CallInst &Call) const {
    auto It = Callees.find(&Call);
    return It == Callees.end() ? llvm::ArrayRef<const llvm::Function *>()
                               : llvm::ArrayRef(It->second);
  }
  /// The functions that can run, the start first.
  llvm::ArrayRef<const llvm::Function *> functions() const { return Functions; }
  bool canRun(const llvm::BasicBlock &Block) const {
    return Blocks.contains(&Block);
  }
  /// Those that code outside may call.
  llvm::ArrayRef<const llvm::Function *> callbacks() const { return Callbacks; }

private:
  void addObjects(const core::Program &P, PointsTo &Analysis,
                  const Options &Opts);
  void addMembers(PointsTo &Analysis);
  void addFields(PointsTo &Analysis);

  std::deque<Region> Regions;
  std::vector<const Region *> Wholes;
  std::deque<std::vector<MemoryObject>> ObjectLists;
  /// By node: its region, and what to add to its offsets.
  llvm::DenseMap<unsigned, std::pair<Region *, int64_t>> RegionOf;
  llvm::DenseMap<const llvm::Value *, Address> Addresses;
  llvm::DenseMap<const llvm::Value *, const MemoryObject *> Objects;
  llvm::DenseMap<const llvm::CallInst *, std::vector<const llvm::Function *>>
      Callees;
  std::vector<const llvm::Function *> Functions, Callbacks;
  llvm::DenseSet<const llvm::BasicBlock *> Blocks;
  unsigned NextId = 1;
};

} // namespace hornbeam

#endif
