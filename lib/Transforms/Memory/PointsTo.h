//===- PointsTo.h - Building the points-to graph ----------------*- C++ -*-===//
//
// Pointers that can flow into each other are unified, field by field, as in
// Steensgaard's analysis and sea-dsa. Calling contexts stay apart because
// lowering has given each its own copy of a function.
//
// Two things are guesses, which an encoding must test as the program runs: that
// a pointer into a member array stays in it, and where an integer that becomes
// a pointer came from. A wrong guess costs precision, not soundness.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_POINTSTO_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_POINTSTO_H

#include "Core/Core.h"
#include "Memory/Graph.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace hornbeam {

/// A member array has a node of its own, so that indexing it does not fold the
/// fields of its struct into one.
struct MemberArray {
  Cell InStruct, Own;
  uint64_t Size;
};

class PointsTo {
public:
  /// If \p Folds, it makes no guess about member arrays, lengths or offsets.
  /// If \p FollowsConcrete, it also covers what only an interpreter runs.
  PointsTo(const core::Program &P, bool Folds, bool FollowsConcrete = false);

  PointsToGraph Graph;
  /// The target of each pointer. A function's entry block stands for its
  /// result.
  llvm::DenseMap<const llvm::Value *, Cell> Cells;
  std::vector<MemberArray> Members;
  llvm::SetVector<const llvm::Function *> Reachable;
  llvm::SetVector<const llvm::BasicBlock *> ReachableBlocks;
  /// Functions that code outside may call, at any time.
  llvm::SetVector<const llvm::Function *> Callbacks;
  llvm::MapVector<const llvm::CallInst *,
                  llvm::SmallSetVector<const llvm::Function *, 1>>
      Callees;

private:
  // What each instruction says: PointsTo.cpp.
  Cell cell(const llvm::Value *V);
  void flow(const llvm::Value *To, const llvm::Value *From);
  void flag(const llvm::Value *V, unsigned Flags);
  void addObject(const llvm::Value &Site, Cell At);
  void addInitialiser(const llvm::GlobalVariable &Global);
  void reach(const llvm::Function &F);
  void visit(const llvm::Instruction &I);
  void visitBranch(const llvm::Instruction &I);
  void visitAccess(const llvm::Value *Pointer, const llvm::Value *Data,
                   bool IsStore);
  void visitOffset(const llvm::GetElementPtrInst &Gep);
  void visitPrimitive(const llvm::CallInst &Call, core::Primitive Op);
  void visitBlockAccess(const llvm::Value *Pointer, const llvm::Value *Length);
  void visitCall(const llvm::CallInst &Call, const llvm::Function &Callee);
  void resolveCalls();
  void resolveBranches();

  // Integers.cpp.
  void traceInteger(const llvm::Value *V);
  void traceIntegersFurther();

  // Members.cpp.
  void relateMembers();
  void relateCopies();
  void dissolveMembers();

  // Escapes.cpp.
  void propagateFlags();
  void propagateAlongLinks(Cell Root);
  void findCallbacks();
  void findSharedRoots();
  void untrackSharedMemory();

  const llvm::DataLayout &DL;
  const bool Folds, FollowsConcrete, HasThreads;
  std::vector<const llvm::GlobalVariable *> Globals;
  std::vector<const llvm::CallInst *> IndirectCalls, Copies;
  /// The ends of the copies that have the same fields without being one node.
  std::vector<Cell> Mirrored;
  /// Those that are not yet known to be taken.
  std::vector<const llvm::BranchInst *> GuardedBranches;
  std::vector<const llvm::GetElementPtrInst *> ObservedOffsets;
  std::vector<const llvm::StoreInst *> IntegerStores;
  std::vector<const llvm::Instruction *> Distances;
  llvm::SetVector<const llvm::Value *> Traced;
  bool RunsOutsideCode = false, HasOutsideData = false, HasAddresses = false;
};

/// Whether more is done with the result of \p Gep than to access memory there.
bool isObserved(const llvm::GetElementPtrInst &Gep);

/// A count, and the size of the elements that \p Length evidently counts.
std::pair<const llvm::Value *, uint64_t> splitLength(const llvm::Value *Length);

} // namespace hornbeam

#endif
