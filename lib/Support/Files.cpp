//===- Files.cpp - Output that is whole or absent -------------------------===//

#include "hornbeam/Support/Files.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

using namespace llvm;

namespace hornbeam {

bool writeAll(int Descriptor, StringRef Text) {
  while (!Text.empty()) {
    ssize_t Count =
        sys::RetryAfterSignal(-1, write, Descriptor, Text.data(), Text.size());
    if (Count < 0)
      return false;
    Text = Text.drop_front(Count);
  }
  return true;
}

static std::error_code lastError() { return {errno, std::generic_category()}; }

static std::error_code writeAndClose(int Descriptor, StringRef Text) {
  if (Descriptor < 0)
    return lastError();
  std::error_code Code =
      writeAll(Descriptor, Text) ? std::error_code() : lastError();
  return close(Descriptor) != 0 && !Code ? lastError() : Code;
}

static std::error_code replaceFile(StringRef Path, StringRef Text) {
  // A device, a pipe or a link is written through, since renaming removes it.
  sys::fs::file_status Status;
  if (!sys::fs::status(Path, Status, /*follow=*/false) &&
      !sys::fs::is_regular_file(Status))
    return writeAndClose(open(Path.str().c_str(), O_WRONLY | O_TRUNC), Text);

  SmallString<16> Suffix;
  sys::fs::createUniquePath(".part-%%%%%%%%", Suffix, /*MakeAbsolute=*/false);
  std::string Draft = (Path + Suffix).str();
  constexpr mode_t ReadWrite = 0666;
  std::error_code Code = writeAndClose(
      open(Draft.c_str(), O_WRONLY | O_CREAT | O_EXCL, ReadWrite), Text);
  if (!Code)
    Code = sys::fs::rename(Draft, Path);
  if (Code)
    unlink(Draft.c_str());
  return Code;
}

Error writeFile(StringRef Path, StringRef Text) {
  if (Path == "-")
    return writeAll(STDOUT_FILENO, Text)
               ? Error::success()
               : createStringError("cannot write the output: " +
                                   sys::StrError());
  if (std::error_code Code = replaceFile(Path, Text))
    return createStringError("cannot write '" + Path + "': " + Code.message());
  return Error::success();
}

Error writeFileAndFolders(StringRef Path, StringRef Text) {
  std::error_code Failure =
      sys::fs::create_directories(sys::path::parent_path(Path));
  return Failure ? errorCodeToError(Failure) : writeFile(Path, Text);
}

bool replaceInput(StringRef Text) {
  int File = memfd_create("input", MFD_CLOEXEC);
  return File >= 0 && writeAll(File, Text) && lseek(File, 0, SEEK_SET) == 0 &&
         dup2(File, STDIN_FILENO) >= 0;
}

std::string pathFrom(StringRef Folder, StringRef Path) {
  SmallString<128> Joined(sys::path::is_absolute(Path) ? "" : Folder);
  sys::path::append(Joined, Path);
  return Joined.str().str();
}

std::string canonicalPath(StringRef Folder, StringRef Path) {
  SmallString<128> Joined(pathFrom(Folder, Path)), Real;
  std::ignore = sys::fs::make_absolute(Joined);
  if (!sys::fs::real_path(Joined, Real))
    return Real.str().str();
  StringRef Parent = sys::path::parent_path(Joined);
  if (Parent.empty())
    return Joined.str().str();
  Real = pathFrom(canonicalPath("", Parent), sys::path::filename(Joined));
  sys::path::remove_dots(Real, /*remove_dot_dot=*/true);
  return Real.str().str();
}

Expected<std::string> readFile(StringRef Path) {
  auto Buffer = MemoryBuffer::getFileOrSTDIN(Path);
  if (!Buffer)
    return createFileError(Path, Buffer.getError());
  return (*Buffer)->getBuffer().str();
}

Expected<std::string> readText(StringRef Path) {
  Expected<std::string> Bytes = readFile(Path);
  if (!Bytes)
    return Bytes;
  ArrayRef<char> All(Bytes->data(), Bytes->size());
  std::string Text;
  if (!hasUTF16ByteOrderMark(All) || !convertUTF16ToUTF8String(All, Text))
    Text = *Bytes;
  StringRef Rest = Text;
  Rest.consume_front("\xEF\xBB\xBF");
  return Rest.str();
}

std::string ownPath() {
  static int Anchor;
  return sys::fs::getMainExecutable("", &Anchor);
}

} // namespace hornbeam
