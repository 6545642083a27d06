//===- PointsTo.h - Building the points-to graph ----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_POINTSTO_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_POINTSTO_H

#include "Memory/Graph.h"
#include "Prepare/Prepare.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace hornbeam {

/// A flow- and context-insensitive analysis of the code that can run.
class PointsTo {
public:
  explicit PointsTo(const PreparedProgram &P);

  PointsToGraph Graph;
  /// The target of each pointer-valued leaf of a value.
  llvm::DenseMap<std::pair<const llvm::Value *, unsigned>, Cell> Cells;
  llvm::SetVector<const llvm::Function *> Reachable;
  /// Functions that unknown code may call, at any time.
  llvm::SetVector<const llvm::Function *> Callbacks;
  /// Null stands for unknown code.
  llvm::MapVector<const llvm::CallBase *,
                  llvm::SmallSetVector<const llvm::Function *, 1>>
      Callees;

private:
  Cell cell(const llvm::Value *V, unsigned LeafIndex = 0);
  Cell constantCell(const llvm::Constant *C);
  void visitUnknownConstant(const llvm::Constant *C);
  void addObject(const llvm::Value *Site, Cell At);
  void addInitialiser(const llvm::Constant *C, Cell At);
  void flow(const llvm::Value *To, const llvm::Value *From,
            unsigned ToFirst = 0, unsigned FromFirst = 0, unsigned Count = ~0U);
  void forPointers(const llvm::Value *V, llvm::function_ref<void(Cell)> Do);
  void makeWild(const llvm::Value *V);

  void visit(const llvm::Instruction &I);
  void visitAccess(const llvm::Value *Pointer, const llvm::Value *Data,
                   bool IsStore);
  void visitBlockAccess(const llvm::Value *Pointer, const llvm::Value *Length);
  void visitOffset(const llvm::Instruction &Gep);
  void visitCall(const llvm::CallBase &Call, const llvm::Function *Callee);
  void visitDefinedCall(const llvm::CallBase &Call,
                        const llvm::Function &Callee);
  void visitUnknown(const llvm::Instruction &I);

  void resolveIndirectCalls();
  void propagateEscapes();
  void addCallback(const llvm::Function &F);
  void untrackSharedMemory();
  void untrackKeptMemory();

  const llvm::DataLayout &DL;
  std::vector<const llvm::CallBase *> IndirectCalls;
  std::vector<const llvm::GlobalVariable *> PendingGlobals;
  /// What the caller of code without main keeps pointers to.
  std::vector<Cell> Kept;
  bool AllIsUntracked = false;
};

} // namespace hornbeam

#endif
