//===- Input.cpp - Read a file, a pipe or a gzip stream -------------------===//

#include "Input.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include <array>
#include <fcntl.h>
#include <memory>
#include <poll.h>
#include <unistd.h>
#include <zlib.h>

using namespace llvm;

namespace hornbeam {

constexpr uint64_t MaxBytes = uint64_t(1) << 30;
constexpr StringLiteral TooLarge = "it is larger than the limit of 1 GiB";
constexpr StringLiteral GzipMagic = "\x1f\x8b";
using Buffer = std::array<char, 1 << 16>;

Error InputStream::fail(StringRef Cause) const {
  return createStringError("cannot read '" + Path + "': " + Cause);
}

Error InputStream::open() {
  if (uint64_t Size = 0; !sys::fs::file_size(Path, Size) && Size > MaxBytes)
    return fail(TooLarge);
  Descriptor =
      Path == "-" ? STDIN_FILENO : ::open(Path.c_str(), O_RDONLY | O_CLOEXEC);
  return Descriptor < 0 ? fail(sys::StrError()) : Error::success();
}

Error InputStream::readSome(std::string &Text) {
  Buffer Piece;
  ssize_t Count =
      sys::RetryAfterSignal(-1, ::read, Descriptor, Piece.data(), Piece.size());
  if (Count < 0)
    return fail(sys::StrError());
  BytesRead += Count;
  if (BytesRead > MaxBytes)
    return fail(TooLarge);
  Text.append(Piece.data(), Count);
  HasEnded = Count == 0;
  return Error::success();
}

Expected<std::string> InputStream::unpack(std::string Packed) {
  while (!HasEnded)
    if (Error E = readSome(Packed))
      return E;
  z_stream Stream{};
  Stream.next_in = reinterpret_cast<Bytef *>(Packed.data());
  Stream.avail_in = Packed.size();
  constexpr int GzipWindow = 16 + MAX_WBITS;
  int Status = inflateInit2(&Stream, GzipWindow);
  std::unique_ptr<z_stream, int (*)(z_streamp)> Release(&Stream, inflateEnd);
  std::string Text;
  while (Status == Z_OK) {
    Buffer Piece;
    Stream.next_out = reinterpret_cast<Bytef *>(Piece.data());
    Stream.avail_out = Piece.size();
    Status = inflate(&Stream, Z_NO_FLUSH);
    Text.append(Piece.data(), Piece.size() - Stream.avail_out);
    if (Text.size() > MaxBytes)
      return fail(TooLarge);
    // Files that were packed apart may have been joined.
    if (Status == Z_STREAM_END &&
        StringRef(Packed).take_back(Stream.avail_in).starts_with(GzipMagic))
      Status = inflateReset(&Stream);
  }
  if (Status != Z_STREAM_END)
    return fail(Stream.msg ? Stream.msg : "unexpected end of file");
  return Text;
}

Expected<std::string> InputStream::next() {
  bool IsFirst = Descriptor < 0;
  if (IsFirst)
    if (Error E = open())
      return E;
  std::string Text;
  pollfd Source{Descriptor, POLLIN, 0};
  do {
    if (Error E = readSome(Text))
      return E;
  } while (!HasEnded &&
           (BytesRead < GzipMagic.size() || poll(&Source, 1, 0) > 0));
  if (IsFirst && StringRef(Text).starts_with(GzipMagic))
    return unpack(std::move(Text));
  return Text;
}

Expected<std::string> readInput(const std::string &Path) {
  std::string Text;
  for (InputStream Source(Path); !Source.hasEnded();) {
    Expected<std::string> Piece = Source.next();
    if (!Piece)
      return Piece.takeError();
    Text += *Piece;
  }
  return Text;
}

} // namespace hornbeam
