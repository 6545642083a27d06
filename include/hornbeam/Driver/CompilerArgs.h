//===- CompilerArgs.h - A C compiler's command line -------------*- C++ -*-===//

#ifndef HORNBEAM_DRIVER_COMPILERARGS_H
#define HORNBEAM_DRIVER_COMPILERARGS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <string>
#include <vector>

namespace hornbeam {

/// A file to compile, and how.
struct SourceFile {
  std::string Path;
  std::vector<std::string> Flags;
  /// Where the path and the flags are relative to, unless empty.
  std::string Folder;
  bool IsPreprocessed = false;
};

/// The arguments of a compiler that is like gcc.
class CompilerArgs {
public:
  /// Expands response files, which are relative to \p Folder.
  CompilerArgs(llvm::ArrayRef<std::string> Args, llvm::StringRef Folder = "");

  struct Input {
    std::string Path;
    /// As `-x` names it; `none` if the extension decides.
    std::string Language;

    bool isC() const;
    bool isPreprocessed() const;
  };
  std::vector<Input> Inputs;
  /// All but the inputs and `-x`. A flag with a separate value has two words.
  std::vector<std::vector<std::string>> Flags;
  std::string Output;

  bool has(llvm::StringRef Flag) const;
  /// With the flags that say what the source means, and none that write a file
  /// or instrument the code.
  SourceFile source(const Input &File) const;

  static bool takesSeparateValue(llvm::StringRef Flag);

private:
  std::string Folder;
};

} // namespace hornbeam

#endif
