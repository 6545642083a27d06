//===- Input.cpp - Read a file, a pipe or a gzip stream -------------------===//

#include "Input.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include <array>
#include <memory>
#include <unistd.h>
#include <zlib.h>

using namespace llvm;

Expected<std::string> hornbeam::readInput(const std::string &Path) {
  constexpr uint64_t MaxBytes = uint64_t(1) << 30;
  auto Fail = [&](StringRef Cause) {
    return createStringError("cannot read '" + Path + "': " + Cause);
  };
  const char *TooLarge = "it is larger than the limit of 1 GiB";
  if (uint64_t Size = 0; !sys::fs::file_size(Path, Size) && Size > MaxBytes)
    return Fail(TooLarge);

  std::unique_ptr<gzFile_s, int (*)(gzFile)> File(
      Path == "-" ? gzdopen(dup(STDIN_FILENO), "rb")
                  : gzopen(Path.c_str(), "rb"),
      gzclose);
  if (!File)
    return Fail(sys::StrError());
  std::string Text;
  std::array<char, 1 << 16> Buffer;
  for (int Count = 0;
       (Count = gzread(File.get(), Buffer.data(), Buffer.size())) > 0;) {
    if (Text.size() + Count > MaxBytes)
      return Fail(TooLarge);
    Text.append(Buffer.data(), Count);
  }
  int Code = Z_OK;
  StringRef Cause = gzerror(File.get(), &Code);
  if (Code != Z_OK)
    return Fail(Cause.rsplit(": ").second);
  return Text;
}
