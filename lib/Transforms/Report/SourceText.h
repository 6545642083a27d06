//===- SourceText.h - The lines of source files -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_SOURCETEXT_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_SOURCETEXT_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/MemoryBuffer.h"
#include <map>

namespace hornbeam {

class SourceText {
public:
  /// Without their ends. None if the file cannot be read.
  llvm::ArrayRef<llvm::StringRef> lines(const std::string &File);

private:
  struct Entry {
    std::unique_ptr<llvm::MemoryBuffer> Buffer;
    std::vector<llvm::StringRef> Lines;
  };
  std::map<std::string, Entry> Files;
};

/// "1 step", "2 steps"
std::string counted(size_t Count, llvm::StringRef Noun);

/// UTF-8 as it is, and anything else read as Latin-1.
std::string toUnicode(llvm::StringRef Bytes);

/// How many characters \p Bytes are, read in that way.
size_t countCharacters(llvm::StringRef Bytes);

} // namespace hornbeam

#endif
