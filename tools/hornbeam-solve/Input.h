//===- Input.h - Read a file, a pipe or a gzip stream -----------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_SOLVE_INPUT_H
#define HORNBEAM_TOOLS_HORNBEAM_SOLVE_INPUT_H

#include "llvm/Support/Error.h"
#include <string>

namespace hornbeam {

/// The contents of \p Path, unpacked if they are gzip. `-` is standard input.
llvm::Expected<std::string> readInput(const std::string &Path);

/// The same in pieces. A pipe or a terminal gives what has come so far.
class InputStream {
public:
  explicit InputStream(std::string Path) : Path(std::move(Path)) {}

  /// Waits for the next piece. The last one may be empty.
  llvm::Expected<std::string> next();
  bool hasEnded() const { return HasEnded; }

private:
  llvm::Error open();
  llvm::Error readSome(std::string &Text);
  llvm::Expected<std::string> unpack(std::string Packed);
  llvm::Error fail(llvm::StringRef Cause) const;

  std::string Path;
  int Descriptor = -1;
  uint64_t BytesRead = 0;
  bool HasEnded = false;
};

} // namespace hornbeam

#endif
