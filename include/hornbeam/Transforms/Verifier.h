//===- Verifier.h - From a module to verdicts -------------------*- C++ -*-===//

#ifndef HORNBEAM_TRANSFORMS_VERIFIER_H
#define HORNBEAM_TRANSFORMS_VERIFIER_H

#include "hornbeam/Transforms/Report.h"

namespace llvm {
class Module;
} // namespace llvm

namespace hornbeam {

/// Works on a copy of \p M. Fails only if a requested file cannot be written or
/// the solver rejects its options; all other trouble is a verdict of `unknown`.
llvm::Expected<Report> verify(const llvm::Module &M, const Options &Opts);

/// Writes to Options::HornFile clauses that are satisfiable if every property
/// holds.
llvm::Error emitClauses(const llvm::Module &M, const Options &Opts);

/// Marks the functions of \p M as coming straight from the front end, where
/// arithmetic that overflows is undefined even if its result is not used.
void markUnoptimised(llvm::Module &M);

} // namespace hornbeam

#endif
