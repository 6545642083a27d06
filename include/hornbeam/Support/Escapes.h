//===- Escapes.h - Text that clang has quoted -------------------*- C++ -*-===//

#ifndef HORNBEAM_INCLUDE_HORNBEAM_SUPPORT_ESCAPES_H
#define HORNBEAM_INCLUDE_HORNBEAM_SUPPORT_ESCAPES_H

#include "llvm/ADT/StringRef.h"
#include <string>

namespace hornbeam {

/// The bytes of a string as line markers and assembly spell it: with `\n`,
/// `\t`, three octal digits, or a backslash before the character itself.
std::string unescape(llvm::StringRef Text);

} // namespace hornbeam

#endif
