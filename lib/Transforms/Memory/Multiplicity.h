//===- Multiplicity.h - How often code can run ------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_MULTIPLICITY_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_MULTIPLICITY_H

#include "Memory/PointsTo.h"

namespace hornbeam {

class Multiplicity {
public:
  explicit Multiplicity(const PointsTo &Analysis);

  bool runsOnce(const llvm::Instruction &I) const {
    return Once.contains(I.getFunction()) && !InCycle.contains(I.getParent());
  }
  /// Whether each object of \p Local has ended before the next one is made.
  bool endsBeforeNext(const llvm::AllocaInst &Local) const;

private:
  llvm::DenseSet<const llvm::BasicBlock *> InCycle;
  llvm::DenseSet<const llvm::Function *> Recursive, Once;
};

/// The calls of `core.end` on the result of \p Local.
llvm::SmallVector<const llvm::Instruction *, 2>
endsOf(const llvm::AllocaInst &Local);

} // namespace hornbeam

#endif
