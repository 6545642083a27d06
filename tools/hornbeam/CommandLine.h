//===- CommandLine.h - Our options, clang's, and the files ------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_COMMANDLINE_H
#define HORNBEAM_TOOLS_HORNBEAM_COMMANDLINE_H

#include "hornbeam/Transforms/Options.h"
#include "llvm/ADT/ArrayRef.h"
#include <vector>

namespace hornbeam {

/// Not cl::opt, which would claim or reject the flags that are meant for clang.
struct CommandLine {
  Options Opts;
  std::vector<std::string> ClangFlags, Files;
  bool WantsHelp = false, WantsVersion = false;

  static llvm::Expected<CommandLine> parse(llvm::ArrayRef<const char *> Args);
  static llvm::StringRef help();
};

bool isIRFile(llvm::StringRef Path);

} // namespace hornbeam

#endif
