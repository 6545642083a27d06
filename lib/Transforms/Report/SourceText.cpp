//===- SourceText.cpp - The lines of source files -------------------------===//

#include "SourceText.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"

using namespace llvm;

namespace hornbeam {

ArrayRef<StringRef> SourceText::lines(const std::string &File) {
  auto [It, IsNew] = Files.try_emplace(File);
  Entry &Own = It->second;
  // A `#line` directive can name anything, also a device that never ends.
  if (!IsNew || !sys::fs::is_regular_file(File))
    return Own.Lines;
  if (auto Buffer = MemoryBuffer::getFile(File))
    Own.Buffer = std::move(*Buffer);
  for (StringRef Rest = Own.Buffer ? Own.Buffer->getBuffer() : "";
       !Rest.empty();) {
    Own.Lines.push_back(Rest.take_front(Rest.find_first_of("\r\n")));
    Rest = Rest.drop_front(Own.Lines.back().size());
    Rest.consume_front("\r");
    Rest.consume_front("\n");
  }
  return Own.Lines;
}

std::string counted(size_t Count, StringRef Noun) {
  return std::to_string(Count) + " " + Noun.str() + (Count == 1 ? "" : "s");
}

std::string toUnicode(StringRef Bytes) {
  if (json::isUTF8(Bytes))
    return Bytes.str();
  std::string Text;
  for (unsigned char Byte : Bytes) {
    if (Byte >= 0x80)
      Text += static_cast<char>(0xC0 | Byte >> 6);
    Text += static_cast<char>(Byte >= 0x80 ? Byte & 0xBF : Byte);
  }
  return Text;
}

size_t countCharacters(StringRef Bytes) {
  Bytes.consume_front("\xEF\xBB\xBF");
  return count_if(toUnicode(Bytes), [](char C) { return (C & 0xC0) != 0x80; });
}

} // namespace hornbeam
