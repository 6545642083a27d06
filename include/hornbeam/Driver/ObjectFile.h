//===- ObjectFile.h - A part of a program -----------------------*- C++ -*-===//
//
// What the verifier needs of a file that a linker takes: the code that it has
// bitcode for, and what the rest of the code can do to that.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_DRIVER_OBJECTFILE_H
#define HORNBEAM_DRIVER_OBJECTFILE_H

#include "hornbeam/Driver/Embedding.h"
#include <optional>
#include <set>

namespace hornbeam {

struct ObjectFile {
  enum class Kind : uint8_t {
    Relocatable,
    /// For link-time optimisation.
    Bitcode,
    /// A shared library or a program, of which only the dynamic symbols count.
    Linked,
    /// It cannot be read, so it may hold anything.
    Opaque
  };

  /// `lib.a(member.o)` for the member of an archive.
  std::string Name;
  Kind Form = Kind::Relocatable;
  Interface Seen;
  /// The code that can be verified.
  Records Embedded;
  /// Set if it has other code too.
  std::optional<Interface> Foreign;
  /// The symbols of its modules that a tool has since renamed, hidden or
  /// weakened.
  std::vector<std::string> Altered;
  /// The archive that it is from, if any.
  std::string Archive;
  /// The definitions that no shared library would export, where that is known.
  std::set<std::string> Hidden;
  /// For a shared library of the build: why its code is not verified.
  std::string WhyOutside;

  /// For the result of ofSource, when its symbols are to decide a link.
  llvm::Error refineSymbols();

  static ObjectFile opaque(llvm::StringRef Name);
  /// What compileSource has made of the file \p Name.
  static llvm::Expected<ObjectFile> ofSource(llvm::StringRef Name,
                                             std::string Bitcode);
  /// Reads ELF or bitcode. The names and errors say \p Name.
  static llvm::Expected<ObjectFile> parse(llvm::StringRef Name,
                                          llvm::StringRef Bytes);
  static llvm::Expected<ObjectFile> read(llvm::StringRef Path);
};

/// The objects in an archive; with \p IsWanted, those whose names it accepts.
llvm::Expected<std::vector<ObjectFile>>
readArchive(llvm::StringRef Path,
            llvm::function_ref<bool(llvm::StringRef)> IsWanted = nullptr);

/// Whether \p Path names a part of the C library or the compiler's run time.
bool isSystemFile(llvm::StringRef Path);

} // namespace hornbeam

#endif
