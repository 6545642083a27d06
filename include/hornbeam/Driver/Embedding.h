//===- Embedding.h - Records inside object files ----------------*- C++ -*-===//
//
// An object of hornbeam-cc has records in its section `.hornbeam`. A linker
// joins the sections of the objects that it takes. docs/builds.md gives the
// format.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_DRIVER_EMBEDDING_H
#define HORNBEAM_DRIVER_EMBEDDING_H

#include "llvm/Support/Error.h"
#include <map>
#include <string>
#include <vector>

namespace llvm {
class Module;
} // namespace llvm

namespace hornbeam {

constexpr llvm::StringLiteral SectionName = ".hornbeam";

/// In the order in which one wins over another.
enum class Binding : uint8_t { WeakUse, Use, Weak, Strong };

/// What a linker sees of an object.
struct Interface {
  /// Those that are not local.
  std::map<std::string, Binding> Symbols;
  /// The size of its lists of constructors and destructors.
  uint64_t HookBytes = 0;

  void add(llvm::StringRef Name, Binding Kind);
  /// As a partial link would.
  void merge(const Interface &Other);
};

/// The contents of a section, or what one compilation puts there.
struct Records {
  /// The bitcode of each source.
  std::vector<std::string> Modules;
  /// The object of each as the compiler wrote it, where that is known.
  std::vector<Interface> Interfaces;
  /// Why a source has no bitcode.
  std::vector<std::string> Failures;

  std::string write() const;
  /// Adds those in \p Section.
  llvm::Error read(llvm::StringRef Section);
  /// Adds those in an object for link-time optimisation.
  llvm::Error read(const llvm::Module &Object);
};

/// Adds the records to the ELF object at \p Path.
llvm::Error attach(const Records &New, llvm::StringRef Path);

/// A module with nothing but the records, for clang to link into one that it
/// compiles for link-time optimisation.
llvm::Expected<std::string> makeCarrier(const Records &New);

} // namespace hornbeam

#endif
