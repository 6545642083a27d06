//===- LoopOrder.h - The blocks of a function, loop by loop -----*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_LOOPORDER_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_LOOPORDER_H

#include "llvm/IR/CycleInfo.h"

namespace hornbeam::core {

/// A block, or a loop that starts with that block. It may have other entries.
struct Part {
  const llvm::BasicBlock *Head;
  /// Empty unless it is a loop.
  std::vector<Part> Body;
};

/// Each part comes after all that lead to it, but for the jumps back to the
/// head of a loop. It leaves out the blocks that nothing leads to.
std::vector<Part> orderParts(const llvm::Function &F,
                             const llvm::CycleInfo &Loops);

} // namespace hornbeam::core

#endif
