//===- Files.h - Output that is whole or absent -----------------*- C++ -*-===//

#ifndef HORNBEAM_SUPPORT_FILES_H
#define HORNBEAM_SUPPORT_FILES_H

#include "llvm/Support/Error.h"

namespace hornbeam {

/// False, with errno set, if not all of \p Text could be written.
bool writeAll(int Descriptor, llvm::StringRef Text);

/// Replaces the file in one step, or leaves it as it was. `-` is standard
/// output.
llvm::Error writeFile(llvm::StringRef Path, llvm::StringRef Text);

/// Makes \p Text this process's standard input.
bool replaceInput(llvm::StringRef Text);

/// The file of the running program.
std::string ownPath();

} // namespace hornbeam

#endif
