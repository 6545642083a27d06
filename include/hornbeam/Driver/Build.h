//===- Build.h - One program of a build -------------------------*- C++ -*-===//

#ifndef HORNBEAM_DRIVER_BUILD_H
#define HORNBEAM_DRIVER_BUILD_H

#include "llvm/Support/Error.h"
#include <memory>
#include <string>
#include <vector>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace hornbeam {

struct Options;

struct BuildRequest {
  /// compile_commands.json, or its folder.
  std::string Database;
  /// The program, if the user has named one.
  std::string Program;
  /// Only these sources, unless it is empty.
  std::vector<std::string> Files;
  /// They follow those of the build.
  std::vector<std::string> Flags;
};

/// Fails, and lists the candidates, if the request fits programs that differ.
llvm::Expected<std::unique_ptr<llvm::Module>>
loadBuild(const BuildRequest &Request, llvm::LLVMContext &Context,
          Options &Opts);

} // namespace hornbeam

#endif
