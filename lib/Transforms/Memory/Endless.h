//===- Endless.h - What may never end ---------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_ENDLESS_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_ENDLESS_H

#include "llvm/IR/Function.h"

namespace hornbeam {

/// A block of each cycle in \p F that is not evidently left after some rounds.
std::vector<const llvm::BasicBlock *>
findEndlessCycles(const llvm::Function &F);

} // namespace hornbeam

#endif
