//===- Source.h - Decoding input, and placing errors in it ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_SOURCE_H
#define HORNBEAM_LIB_HORN_FORMAT_SOURCE_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"

namespace hornbeam {

/// Thrown inside the readers.
struct InputError {
  const char *Position;
  std::string Cause;
};

bool isUTF16(llvm::StringRef Text);
/// \p Text as UTF-8, without a byte-order mark.
llvm::Expected<std::string> decode(llvm::StringRef Text,
                                   llvm::StringRef FileName);

/// Hands \p Parse the decoded text, and gives an InputError its file, line and
/// column.
llvm::Error readSource(llvm::StringRef Text, llvm::StringRef FileName,
                       llvm::function_ref<void(llvm::StringRef)> Parse);

/// "FILE:LINE:COLUMN", for a \p Position within \p Text.
std::string locate(llvm::StringRef Text, llvm::StringRef FileName,
                   const char *Position);

/// For a byte that starts no token.
[[noreturn]] void failOnByte(const char *Position);

} // namespace hornbeam

#endif
