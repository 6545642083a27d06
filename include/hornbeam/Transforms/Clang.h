//===- Clang.h - Run the front end ------------------------------*- C++ -*-===//

#ifndef HORNBEAM_TRANSFORMS_CLANG_H
#define HORNBEAM_TRANSFORMS_CLANG_H

#include "hornbeam/Support/Process.h"

namespace hornbeam {

/// On a function in which clang has marked the undefined behaviour that its IR
/// would not show.
constexpr llvm::StringLiteral MarkedAttribute = "hornbeam-marked";
/// On a function that the build optimises, though this copy is not.
constexpr llvm::StringLiteral OptimisedAttribute = "hornbeam-optimised";
/// On the functions of a file in which CBMC's pragmas disable checks. Its value
/// has a line `CHECK FIRST LAST FILE` for each stretch of lines.
constexpr llvm::StringLiteral UncheckedAttribute = "hornbeam-unchecked";

/// The clang that matches this LLVM.
llvm::Expected<std::string> findClang();

/// Runs clang with the words of \p Call, the last of which is a file, and gives
/// what it prints.
llvm::Expected<std::string> runClang(Invocation Call,
                                     std::string *Warnings = nullptr);

/// Compiles \p File to bitcode without optimising it. \p Call has the flags,
/// and says where it runs and where its diagnostics go. If it captures them,
/// and clang succeeds, they are in \p Warnings.
llvm::Expected<std::string> compileToBitcode(llvm::StringRef File,
                                             Invocation Call,
                                             std::string *Warnings = nullptr);

} // namespace hornbeam

#endif
