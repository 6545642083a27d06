//===- Shell.h - Command lines as a shell reads them ------------*- C++ -*-===//

#ifndef HORNBEAM_SUPPORT_SHELL_H
#define HORNBEAM_SUPPORT_SHELL_H

#include "llvm/Support/Error.h"
#include <string>
#include <vector>

namespace hornbeam {

struct ShellLine {
  /// The words of each simple command, without redirections.
  std::vector<std::vector<std::string>> Commands;
  /// The words in which a shell would have expanded `$` or a backquote.
  std::vector<std::string> Unexpanded;
};

/// Splits \p Line by the rules of POSIX, and expands nothing.
llvm::Expected<ShellLine> splitShellLine(llvm::StringRef Line);

/// For text that is one command, in which `;`, `&` and their like are letters.
llvm::Expected<std::vector<std::string>> splitWords(llvm::StringRef Text);

} // namespace hornbeam

#endif
