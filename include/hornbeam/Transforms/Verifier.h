//===- Verifier.h - Verify a module -----------------------------*- C++ -*-===//

#ifndef HORNBEAM_TRANSFORMS_VERIFIER_H
#define HORNBEAM_TRANSFORMS_VERIFIER_H

#include "hornbeam/Transforms/Options.h"
#include "hornbeam/Transforms/Report.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include <memory>

namespace llvm {
class Function;
class Module;
} // namespace llvm

namespace hornbeam {

/// It may note in the options what it learns of the program.
using Loader = llvm::function_ref<llvm::Expected<std::unique_ptr<llvm::Module>>(
    Options &)>;

/// Sees the verdicts so far, several times a second. False stops the run.
using Observer = llvm::function_ref<bool(const Report &)>;

/// Loads and verifies a program in a child process, so the time limit holds in
/// every phase, and a crash costs an `unknown`. Fails only on bad input or
/// options. With Options::emittedFile(), it writes that and finds nothing.
llvm::Expected<Report> verify(Loader Load, const Options &Opts,
                              Observer Progress = nullptr);

/// Marks the functions of \p M as coming straight from the front end, where
/// arithmetic that overflows is undefined even if its result is not used.
void markUnoptimised(llvm::Module &M);

/// Whether a function or a variable of that name belongs to the C library.
bool isInLibrary(llvm::StringRef Name);

/// Whether \p F is called, has no body, and is not known to the verifier.
bool isForeign(const llvm::Function &F);

} // namespace hornbeam

#endif
