//===- Slice.h - The code that a goal depends on ----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_QUESTIONS_SLICE_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_QUESTIONS_SLICE_H

#include "Encode/Program.h"

namespace hornbeam {

/// Drops the commands and the branches on which no goal depends, by data or by
/// control. Each execution that reaches a goal still has its counterpart, as a
/// dropped branch may go either way, and a dropped loop or call ends.
void slice(Program &Code);

} // namespace hornbeam

#endif
