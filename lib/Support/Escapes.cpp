//===- Escapes.cpp - Text that clang has quoted ---------------------------===//

#include "hornbeam/Support/Escapes.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam {

std::string unescape(StringRef Text) {
  constexpr size_t OctalDigits = 3;
  std::string Bytes;
  while (!Text.empty()) {
    bool IsEscaped = Text.size() > 1 && Text.consume_front("\\");
    unsigned Byte = static_cast<unsigned char>(Text.front());
    bool IsOctal =
        IsEscaped && to_integer(Text.take_front(OctalDigits), Byte, 8);
    if (IsEscaped && !IsOctal && (Byte == 'n' || Byte == 't'))
      Byte = static_cast<unsigned char>(Byte == 'n' ? '\n' : '\t');
    Bytes += static_cast<char>(Byte);
    Text = Text.substr(IsOctal ? OctalDigits : 1);
  }
  return Bytes;
}

} // namespace hornbeam
