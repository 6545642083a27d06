//===- CompileDatabase.h - compile_commands.json ----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_DRIVER_COMPILEDATABASE_H
#define HORNBEAM_LIB_DRIVER_COMPILEDATABASE_H

#include "hornbeam/Driver/SourceFile.h"

namespace hornbeam {

/// An entry of a database, as it is written.
struct DatabaseEntry {
  std::string Directory, File, Command;
  std::vector<std::string> Arguments;
};

/// \p Name is for errors.
llvm::Expected<std::vector<DatabaseEntry>> parseDatabase(llvm::StringRef Text,
                                                         llvm::StringRef Name);

/// One way in which a build compiles a file.
struct Compilation {
  /// Canonical.
  std::string Source, Object;
  CompilerArgs Args;
  CompilerArgs::Input File;
  /// Whether the compiler is clang, to which each flag then means what it does
  /// here.
  bool IsByClang = false;
  /// The words whose value only the build's shell knew.
  std::vector<std::string> Unexpanded;

  /// Fails if the flags cannot be followed.
  llvm::Expected<SourceFile> source() const;
  /// The target whose folder holds the object, as CMake and Meson name such
  /// folders; else empty.
  std::string target() const;
};

/// The compilations of code, in any language, in the database \p File.
llvm::Expected<std::vector<Compilation>>
readCompileDatabase(llvm::StringRef File);

/// The part of \p Command after the compiler's name, and any launcher's.
llvm::ArrayRef<std::string> withoutProgram(llvm::ArrayRef<std::string> Command);
bool isClang(llvm::ArrayRef<std::string> Command);

} // namespace hornbeam

#endif
