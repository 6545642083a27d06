//===- Threads.h - Threads in Core -----------------------------*- C++ -*-===//
//
// One thread runs at a time, from one `yield` to the next, and that is a
// *step*. Lowering puts yields only where the order of threads can matter, so
// every prover gets the same reduction. Races and deadlocks are plain checks
// over variables that lowering adds.
//
// A `spawn` that runs at most once has a number, which its thread gets. Any
// other makes a *pool*, whose threads are numbered as they start.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_THREADS_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_THREADS_H

#include "Core/Core.h"

namespace hornbeam::core {

constexpr unsigned MainThread = 1;

/// The input that says, at each `yield` and `retire`, which thread runs next.
constexpr llvm::StringLiteral ScheduleInput = "the schedule";

/// The operands of a `spawn`.
struct Spawn {
  static constexpr unsigned NumberAt = 2, RootAt = 3;
  const llvm::CallInst &Call;

  const llvm::Function &root() const {
    return *llvm::cast<llvm::Function>(Call.getArgOperand(RootAt));
  }
  /// 0 for a pool.
  unsigned number() const {
    return llvm::cast<llvm::ConstantInt>(Call.getArgOperand(NumberAt))
        ->getZExtValue();
  }
};

inline bool hasPools(const Program &P) {
  const llvm::Function *Declared = P.IR->getFunction("core.spawn");
  return Declared && llvm::any_of(Declared->users(), [](const llvm::User *U) {
           return Spawn{*llvm::cast<llvm::CallInst>(U)}.number() == 0;
         });
}

/// The flag of a `yield` or a `retire`.
inline bool flagOf(const llvm::CallInst &Call) {
  return llvm::cast<llvm::ConstantInt>(Call.getArgOperand(0))->isOne();
}

} // namespace hornbeam::core

#endif
