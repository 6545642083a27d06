//===- Command.h - One call of hornbeam-cc ----------------------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_CC_COMMAND_H
#define HORNBEAM_TOOLS_HORNBEAM_CC_COMMAND_H

#include "hornbeam/Driver/SourceFile.h"
#include "hornbeam/Support/Process.h"
#include "hornbeam/Transforms/Options.h"
#include "llvm/Support/FileSystem.h"

namespace hornbeam::cc {

struct Command {
  /// Takes Hornbeam's options from HORNBEAM_FLAGS, and then from \p Words.
  static llvm::Expected<Command> parse(llvm::ArrayRef<std::string> Words);

  /// Runs clang on the user's words, with \p Extra before them.
  std::unique_ptr<Process> run(llvm::ArrayRef<std::string> Extra = {},
                               bool CapturesErrors = false) const;
  /// Fails for a file that cannot be read twice.
  llvm::Expected<SourceFile> source(const CompilerArgs::Input &File,
                                    SourceUse Use) const;

  /// What is left for clang.
  std::vector<std::string> Words;
  CompilerArgs Args{{}};
  /// Standard input, if it is one of the sources.
  std::optional<std::string> Input;
  Options Opts;
  bool IsStrict = false, WantsHelp = false;
};

/// Runs clang to its end. Only its standard output is kept back.
std::unique_ptr<Process> finishClang(Invocation Call);
/// Prints what \p Clang did, and gives its exit status.
int passOn(const Process &Clang);

void warn(const llvm::Twine &Text);
extern const llvm::ExitOnError OrExit;

/// Tells a file that a command has written from one that was there before.
class WatchedFile {
public:
  explicit WatchedFile(std::string Path);
  bool wasWritten() const;

  std::string Path;

private:
  llvm::sys::fs::file_status Before;
};

} // namespace hornbeam::cc

#endif
