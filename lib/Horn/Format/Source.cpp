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

Error readSource(StringRef Text, StringRef FileName,
                 function_ref<void(StringRef)> Parse) {
  std::string Decoded;
  ArrayRef<char> Bytes(Text.data(), Text.size());
  if (hasUTF16ByteOrderMark(Bytes)) {
    if (Bytes.size() % 2 != 0 || !convertUTF16ToUTF8String(Bytes, Decoded))
      return createStringError(FileName + ":1:1: error: invalid UTF-16");
    Text = Decoded;
  }
  Text.consume_front("\xEF\xBB\xBF");

  try {
    Parse(Text);
    return Error::success();
  } catch (const InputError &Failure) {
    return createStringError(locate(Text, FileName, Failure.Position) +
                             ": error: " + Failure.Cause);
  }
}

} // namespace hornbeam
