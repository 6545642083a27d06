//===- CommandLine.h - The verifier's command line --------------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_COMMANDLINE_H
#define HORNBEAM_TOOLS_HORNBEAM_COMMANDLINE_H

#include "hornbeam/Transforms/Options.h"
#include "llvm/ADT/ArrayRef.h"

namespace hornbeam {

/// Not cl::opt, which would claim or reject the flags that are meant for clang.
struct CommandLine {
  Options Opts;
  std::vector<std::string> ClangFlags, Files;
  /// The values of -p and --program.
  std::string Database, Program;
  bool WantsHelp = false, WantsVersion = false;

  static llvm::Expected<CommandLine> parse(llvm::ArrayRef<const char *> Args);
  static llvm::StringRef help();
};

enum class FileKind : uint8_t { Source, Preprocessed, IR, Object, Unknown };
FileKind kindOf(llvm::StringRef Path);

} // namespace hornbeam

#endif
