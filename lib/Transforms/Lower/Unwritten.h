//===- Unwritten.h - Values that were never written -------------*- C++ -*-===//
//
// For --check=uninit, in the manner of MemorySanitizer. A value's shadow is an
// integer with a 1 for each of its bits that was never written. Copies and
// logic on bits keep shadows exact, for the sake of padding and bit-fields;
// after any other operation, all bits are unwritten if one operand's was. The
// provers keep the shadows of memory, and those of arguments and results go
// through globals.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_UNWRITTEN_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_UNWRITTEN_H

#include "Core/Core.h"
#include "llvm/IR/IRBuilder.h"

namespace hornbeam::lowering {

/// Stands for whether no bit of \p V comes from memory that was never written,
/// until trackUnwritten says what that is.
llvm::Value *askIsWritten(llvm::IRBuilderBase &B, llvm::Value *V);

/// Gives each value that needs one a shadow, and answers those questions.
void trackUnwritten(core::Program &P);

} // namespace hornbeam::lowering

#endif
