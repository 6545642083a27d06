//===- Rereads.h - Loads that repeat an earlier one -------------*- C++ -*-===//
//
// A state cannot remember what a test has shown of one object among many, as in
// `if (node->next) use(node->next)`. The earlier value still has it.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_REREADS_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_REREADS_H

#include "llvm/IR/Instructions.h"

namespace hornbeam::abstract {

/// By load: one of the same bytes, from which the only way to it has no write.
using Rereads = llvm::DenseMap<const llvm::Value *, const llvm::LoadInst *>;

Rereads findRereads(const llvm::Function &F);

} // namespace hornbeam::abstract

#endif
