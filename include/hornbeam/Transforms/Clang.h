//===- Clang.h - Run the front end ------------------------------*- C++ -*-===//

#ifndef HORNBEAM_TRANSFORMS_CLANG_H
#define HORNBEAM_TRANSFORMS_CLANG_H

#include "hornbeam/Support/Process.h"

namespace hornbeam {

/// The clang that matches this LLVM.
llvm::Expected<std::string> findClang();

/// Compiles \p File to bitcode without optimising it. \p Call has the flags,
/// and says where it runs and where its diagnostics go.
llvm::Expected<std::string> compileToBitcode(llvm::StringRef File,
                                             Invocation Call);

} // namespace hornbeam

#endif
