//===- Tokens.h - C as tokens that know their places ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_DRIVER_CBMC_TOKENS_H
#define HORNBEAM_LIB_DRIVER_CBMC_TOKENS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringMap.h"
#include <string>
#include <vector>

namespace hornbeam::cbmc {

struct Place {
  /// As a line marker spells it, with its quotes.
  llvm::StringRef File;
  unsigned Line = 1, Column = 1;
  bool IsSystem = false;

  std::string path() const;
  /// FILE:LINE.
  std::string str() const;
};

struct Token {
  llvm::StringRef Text;
  Place At;
  /// The lines before it, from the first pragma among them on.
  llvm::StringRef Pragmas;
  bool StartsLine = false;

  bool isName() const;
};
using Tokens = std::vector<Token>;

/// `==>` and `<==>` are tokens too.
Tokens splitTokens(llvm::StringRef Text, Place Start = {});

/// Visits each line of the preprocessor's output, other than its line markers.
void forEachLine(
    llvm::StringRef Preprocessed,
    llvm::function_ref<void(llvm::StringRef, const Place &)> Visit);

class TokenReader {
public:
  /// Paths are relative to \p Folder.
  explicit TokenReader(llvm::StringRef Folder) : Folder(Folder) {}

  /// The tokens of the preprocessor's output, at the places where clang would
  /// report them. The last one is empty.
  Tokens read(llvm::StringRef Preprocessed);

private:
  /// The tokens of its file, from its line on.
  llvm::ArrayRef<Token> sourceFrom(const Place &At);

  llvm::StringRef Folder;
  struct Source {
    std::string Text;
    Tokens All;
  };
  llvm::StringMap<Source> Sources;
};

/// Text in which each token is at its place.
std::string layOut(const Tokens &All);

} // namespace hornbeam::cbmc

#endif
