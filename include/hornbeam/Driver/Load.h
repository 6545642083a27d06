//===- Load.h - Files into one module ---------------------------*- C++ -*-===//

#ifndef HORNBEAM_DRIVER_LOAD_H
#define HORNBEAM_DRIVER_LOAD_H

#include "hornbeam/Driver/CompilerArgs.h"
#include "llvm/Support/Error.h"
#include <memory>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace hornbeam {

/// The folder of Hornbeam's own `assert.h` and `hornbeam.h`.
std::string headerFolder();

/// Bitcode as the verifier wants it. Unless \p IsQuiet, clang prints its
/// diagnostics; else they are in the error. With \p WantsMarks, it also shows
/// the undefined behaviour that only the front end knows of.
llvm::Expected<std::string> compileSource(const SourceFile &Source,
                                          bool IsQuiet = false,
                                          bool WantsMarks = true);

/// Links the parts of a program, one by one.
class ProgramBuilder {
public:
  explicit ProgramBuilder(llvm::LLVMContext &Context, bool WantsMarks = true);
  ~ProgramBuilder();

  llvm::Error addSource(const SourceFile &Source, bool IsQuiet = false);
  /// The result of compileSource, which was found in \p File.
  llvm::Error addCompiled(llvm::StringRef Bitcode, llvm::StringRef File);
  llvm::Error addIRFile(llvm::StringRef File);
  /// An object that hornbeam-cc built.
  llvm::Error addObjectFile(llvm::StringRef File);

  std::unique_ptr<llvm::Module> take();

private:
  llvm::Error add(llvm::StringRef Text, llvm::StringRef File,
                  bool IsUnoptimised);

  llvm::LLVMContext &Context;
  bool WantsMarks;
  std::unique_ptr<llvm::Module> Program;
  std::string FirstFile;
};

} // namespace hornbeam

#endif
