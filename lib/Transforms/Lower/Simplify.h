//===- Simplify.h - Core that is easier to prove ----------------*- C++ -*-===//
//
// These steps go from Core to Core, and keep every behaviour.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_SIMPLIFY_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_SIMPLIFY_H

#include "Core/Core.h"

namespace hornbeam::lowering {

/// Runs all that follow.
void simplify(core::Program &P, const Options &Opts);

/// The functions that the start can reach, each after those that it calls.
struct CallOrder {
  explicit CallOrder(const core::Program &P);

  std::vector<llvm::Function *> CalleesFirst;
  llvm::DenseSet<const llvm::Function *> Recursive;
};

/// Gives each calling context its own copy of a function that takes or returns
/// pointers, as far as a budget allows. That makes the points-to analysis
/// context-sensitive: an `xmalloc` does not merge the objects of its callers.
void cloneForContexts(core::Program &P);

/// Such memory, from `alloca()`, ends only because its function returns.
bool hasEndlessLocal(const llvm::Function &F);

/// Moves the body of \p Callee to \p Call, and erases both. LLVM's inliner
/// would simplify as it copies, and so make poison.
void splice(llvm::Function &Callee, llvm::CallInst &Call);

/// The name of the callee, for a pointer to no function of the program.
constexpr llvm::StringLiteral OutsideFunction = "a function from outside";

/// Metadata on a function that is a copy of a library model.
constexpr llvm::StringLiteral ModelMark = "core.model";

} // namespace hornbeam::lowering

#endif
