//===- Threads.h - Lowering a program with threads -------------*- C++ -*-===//
//
// The library's models mark their atomic steps. Protection.h finds what orders
// each access: a lock, a start or a join. Conflicts.h pairs the accesses that
// nothing orders, and only those are followed by a `yield`.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_THREADS_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_THREADS_H

#include "Core/Core.h"

namespace hornbeam::lowering {

// Support.cpp.
/// Whether \p M needs threads, and does nothing with them that has no model.
bool hasModelledThreads(const llvm::Module &M, const Options &Opts);
/// Whether a call of this function may start a thread.
bool startsThread(llvm::StringRef Name);
/// Whether some join asks for the result of its thread.
bool wantsThreadResults(const llvm::Module &M);

/// Whether the program itself calls a function that starts a thread.
bool startsThreads(const llvm::Module &M);
/// Whether a check can tell when an unused read, or the end of an object, comes
/// among the accesses of other threads.
inline bool observesOrder(const core::Program &P, const Options &Opts) {
  return P.HasThreads && (Opts.observes(PropertyKind::Lifetime) ||
                          Opts.observes(PropertyKind::Race));
}

// Ownership.cpp.
/// Lets a thread call its routine directly, if the `spawn` names it.
void bindRoutines(core::Program &P);
/// Gives each thread its own thread-local variables.
void separateThreadLocals(core::Program &P);
/// Makes one step of each call of the library that uses state of its own.
void sealLibraryCalls(core::Program &P);

// Reduction.cpp.
/// Replaces steps and sections by yields, and adds the checks for races and
/// deadlocks.
void placeYields(core::Program &P, const Options &Opts, bool StartsThreads);

} // namespace hornbeam::lowering

#endif
