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

/// The same, after it has made the folders that are missing.
llvm::Error writeFileAndFolders(llvm::StringRef Path, llvm::StringRef Text);

/// Makes \p Text this process's standard input.
bool replaceInput(llvm::StringRef Text);

/// \p Path as seen from \p Folder, which may be empty.
std::string pathFrom(llvm::StringRef Folder, llvm::StringRef Path);

/// The same, absolute and without links or dots. The file need not exist.
std::string canonicalPath(llvm::StringRef Folder, llvm::StringRef Path);

llvm::Expected<std::string> readFile(llvm::StringRef Path);

/// The same as UTF-8, for a file that an editor or a shell may have given a
/// byte order mark.
llvm::Expected<std::string> readText(llvm::StringRef Path);

/// The file of the running program.
std::string ownPath();

} // namespace hornbeam

#endif
