//===- Compile.h - Objects with their bitcode -------------------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_CC_COMPILE_H
#define HORNBEAM_TOOLS_HORNBEAM_CC_COMPILE_H

#include "Command.h"
#include "hornbeam/Driver/Embedding.h"

namespace hornbeam::cc {

/// Compiles the C sources of a command for the verifier, while clang compiles
/// them for the build.
class SecondCompilation {
public:
  SecondCompilation(const Command &Call,
                    llvm::ArrayRef<CompilerArgs::Input> Files, SourceUse Use);
  /// Waits for it. Each file has its bitcode, or why it has none; one that is
  /// not C has neither.
  std::vector<Records> finish();

private:
  size_t Count;
  std::unique_ptr<Process> Child;
};

/// What `-c` does. Gives the exit status.
int compileObjects(const Command &Call);

} // namespace hornbeam::cc

#endif
