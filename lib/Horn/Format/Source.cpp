//===- Source.cpp - Decoding input, and placing errors in it --------------===//

#include "Source.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/SourceMgr.h"

using namespace llvm;

namespace hornbeam {

void failOnByte(const char *Position) {
  if (isPrint(*Position))
    throw InputError{Position, std::string("unexpected '") + *Position + "'"};
  throw InputError{Position,
                   "unexpected byte 0x" + toHex(StringRef(Position, 1), true) +
                       "; the file must be UTF-8 text, or UTF-16 with a "
                       "byte-order mark"};
}

std::string locate(StringRef Text, StringRef FileName, const char *Position) {
  SourceMgr Sources;
  Sources.AddNewSourceBuffer(MemoryBuffer::getMemBuffer(Text, FileName, false),
                             SMLoc());
  auto [Line, Column] =
      Sources.getLineAndColumn(SMLoc::getFromPointer(Position), 1);
  return (FileName + ":" + Twine(Line) + ":" + Twine(Column)).str();
}

bool isUTF16(StringRef Text) {
  return hasUTF16ByteOrderMark({Text.data(), Text.size()});
}

Expected<std::string> decode(StringRef Text, StringRef FileName) {
  std::string Wide;
  if (isUTF16(Text)) {
    if (Text.size() % 2 != 0 ||
        !convertUTF16ToUTF8String(ArrayRef(Text.data(), Text.size()), Wide))
      return createStringError(FileName + ":1:1: error: invalid UTF-16");
    Text = Wide;
  }
  Text.consume_front("\xEF\xBB\xBF");
  return Text.str();
}

Error readSource(StringRef Bytes, StringRef FileName,
                 function_ref<void(StringRef)> Parse) {
  std::string Text;
  if (Error E = decode(Bytes, FileName).moveInto(Text))
    return E;
  try {
    Parse(Text);
    return Error::success();
  } catch (const InputError &Failure) {
    return createStringError(locate(Text, FileName, Failure.Position) +
                             ": error: " + Failure.Cause);
  }
}

} // namespace hornbeam
