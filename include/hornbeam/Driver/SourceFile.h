//===- SourceFile.h - A source, as the verifier compiles it -----*- C++ -*-===//

#ifndef HORNBEAM_DRIVER_SOURCEFILE_H
#define HORNBEAM_DRIVER_SOURCEFILE_H

#include "hornbeam/Driver/CompilerArgs.h"
#include "llvm/Support/Error.h"

namespace hornbeam {

struct Options;

/// A file to compile, and how.
struct SourceFile {
  std::string Path;
  std::vector<std::string> Flags;
  /// Where the path and the flags are relative to, unless empty.
  std::string Folder;
  bool IsPreprocessed = false;
  /// What standard input holds, if that is the file.
  std::optional<std::string> Text;
};

enum class SourceUse : uint8_t {
  /// Reports must be able to find the files.
  VerifyNow,
  /// The bitcode goes into an object, so it hides the paths that the build
  /// does.
  Embed
};

/// \p File, with the flags of \p Args that say what it means, and none that
/// write a file or instrument the code. A precompiled header becomes its text.
SourceFile sourceOf(const CompilerArgs &Args, const CompilerArgs::Input &File,
                    SourceUse Use = SourceUse::VerifyNow);

/// Removes the flags that only gcc has. Fails on one that may change what a
/// program means.
llvm::Error dropGccFlags(CompilerArgs &Args);

/// The folder of Hornbeam's own `assert.h` and `hornbeam.h`.
std::string headerFolder();

/// Bitcode as the verifier wants it. Unless \p IsQuiet, clang prints its
/// diagnostics; else they are in the error. With \p WantsMarks, it also shows
/// the undefined behaviour that only the front end knows of.
llvm::Expected<std::string> compileSource(const SourceFile &Source,
                                          bool IsQuiet = false,
                                          bool WantsMarks = true);

/// The same for a run with \p Opts, in the dialect that they name.
llvm::Expected<std::string> compileSource(const SourceFile &Source,
                                          const Options &Opts);

/// The text that compileSource compiles, with line markers.
llvm::Expected<std::string> preprocessSource(const SourceFile &Source);

/// Whether two ways to compile one file give the same program.
bool meanTheSame(const SourceFile &A, const SourceFile &B);

} // namespace hornbeam

#endif
