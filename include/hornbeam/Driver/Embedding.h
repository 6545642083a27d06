//===- Embedding.h - Bitcode inside object files ----------------*- C++ -*-===//
//
// Each object has one record in its section `.hornbeam`. The linker joins the
// sections of the objects that it takes, from archives too, so a linked file
// has the records of exactly its own parts.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_DRIVER_EMBEDDING_H
#define HORNBEAM_DRIVER_EMBEDDING_H

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Error.h"
#include <string>
#include <vector>

namespace hornbeam {

/// A record is "HORNBEAM", this version, a space, the size of the bitcode, a
/// newline and the bitcode. The numbers are decimal.
constexpr unsigned EmbeddingVersion = 1;

/// A module with nothing but the record of \p Bitcode, for clang to link into
/// the one that it compiles.
llvm::Expected<std::string> makeCarrier(llvm::StringRef Bitcode);

struct Embedded {
  std::vector<std::string> Modules;
  /// The symbols that it takes from shared libraries, and offers to them.
  llvm::StringSet<> Imports, Exports;
};

llvm::Expected<Embedded> readEmbedded(llvm::StringRef Path);

} // namespace hornbeam

#endif
