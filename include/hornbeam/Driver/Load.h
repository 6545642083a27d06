//===- Load.h - Files into one module ---------------------------*- C++ -*-===//

#ifndef HORNBEAM_DRIVER_LOAD_H
#define HORNBEAM_DRIVER_LOAD_H

#include "hornbeam/Driver/LinkerOptions.h"
#include "hornbeam/Driver/ObjectFile.h"
#include "hornbeam/Driver/SourceFile.h"
#include <map>
#include <memory>

namespace llvm {
class LLVMContext;
} // namespace llvm

namespace hornbeam {

struct Options;
class Resolution;

/// Links the parts of a program, in the order in which the linker takes them.
class ProgramBuilder {
public:
  /// Notes in \p Opts what it learns of the code around the program. If
  /// Options::WholeProgram is false, the parts are not all that there is.
  ProgramBuilder(llvm::LLVMContext &Context, Options &Opts,
                 const LinkerOptions &Linker = {});
  ~ProgramBuilder();

  /// Speeds up addSource for the many files of a CBMC harness. They differ only
  /// in their paths.
  void compileAhead(llvm::ArrayRef<SourceFile> Sources);
  llvm::Error addSource(const SourceFile &Source);
  llvm::Error addIRFile(llvm::StringRef File);
  llvm::Error addObject(const ObjectFile &Object);

  std::unique_ptr<llvm::Module> take();

private:
  llvm::Error add(llvm::StringRef Text, llvm::StringRef File,
                  const ObjectFile *Owner);

  llvm::LLVMContext &Context;
  Options &Opts;
  std::unique_ptr<Resolution> Symbols;
  std::unique_ptr<llvm::Module> Program;
  std::string FirstFile;
  /// Bitcode, by the path of its source.
  std::map<std::string, std::string> Compiled;
};

} // namespace hornbeam

#endif
