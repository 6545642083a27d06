//===- BuildRecords.h - How a build joins its objects -----------*- C++ -*-===//
//
// compile_commands.json seldom says which objects make a program. The commands
// that do are in `build.ninja`, and in the `link.txt` files beside CMake's
// makefiles.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_DRIVER_BUILDRECORDS_H
#define HORNBEAM_LIB_DRIVER_BUILDRECORDS_H

#include "CompileDatabase.h"
#include "hornbeam/Driver/LinkerOptions.h"

namespace hornbeam {

/// A call of the linker or of `ar`.
struct BuildStep {
  std::string Folder;
  /// For an archive, only its members and its name.
  LinkerOptions Linker;
  bool IsArchive = false;

  bool makesExecutable() const {
    return !IsArchive && !Linker.IsShared && !Linker.IsPartial;
  }
};

struct BuildRecords {
  std::vector<Compilation> Compilations;
  /// By the canonical path of what each makes.
  std::map<std::string, BuildStep> Steps;

  /// \p Database is the file or its folder.
  static llvm::Expected<BuildRecords> read(llvm::StringRef Database);

  /// The file that \p Input of \p Step names; empty for a library that is not
  /// in one of the step's own folders.
  std::string locate(const BuildStep &Step,
                     const LinkerOptions::Input &Input) const;
  /// What makes the object at \p Path for the step that makes \p Output, or
  /// null. The path may be a source that the step compiles itself.
  const Compilation *compilationOf(llvm::StringRef Path,
                                   llvm::StringRef Output) const;
  /// Those that can be part of \p Output: with \p IsDirect, only those that its
  /// own step names.
  std::vector<const Compilation *> partsOf(const std::string &Output,
                                           bool IsDirect = false) const;

  /// That of the database.
  std::string Name;
  /// The records that are there but cannot be read, and why.
  std::vector<std::string> Unread;
};

} // namespace hornbeam

#endif
