//===- CompileDatabase.h - compile_commands.json ----------------*- C++ -*-===//

#ifndef HORNBEAM_DRIVER_COMPILEDATABASE_H
#define HORNBEAM_DRIVER_COMPILEDATABASE_H

#include "hornbeam/Driver/SourceFile.h"
#include "llvm/Support/Error.h"

namespace hornbeam {

struct DatabaseSelection {
  std::vector<SourceFile> Sources;
  /// Whether the build has no other file.
  bool IsComplete = true;
};

/// The C files of a build, or those among them that are \p Wanted. \p Path is
/// the database or its folder.
llvm::Expected<DatabaseSelection>
readCompileDatabase(llvm::StringRef Path, llvm::ArrayRef<std::string> Wanted);

} // namespace hornbeam

#endif
