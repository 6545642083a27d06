//===- Steps.h - What lowering says of atomicity ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_STEPS_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_STEPS_H

#include "Core/Threads.h"

namespace hornbeam::lowering {

/// The operand of a `begin_step`. Library/Primitives.h has the first three.
enum class StepRole : uint8_t {
  Plain,
  /// It waits until the lock at its pointer is free, and takes it.
  Acquires,
  Releases,
  /// A call of the C library that uses the library's own state.
  Library
};

/// The operand of a `section`. No other thread runs within a section. Unlike
/// steps, sections are the program's own, so they nest and cross calls.
enum class SectionEdge : uint8_t {
  Enter,
  Leave,
  /// The start and the end of an interrupt's handler.
  Interrupt,
  Resume
};

/// The constant that \p Marker has last.
template <typename Kind> Kind kindOf(const llvm::Instruction &Marker) {
  const auto &Call = llvm::cast<llvm::CallInst>(Marker);
  return static_cast<Kind>(
      llvm::cast<llvm::ConstantInt>(Call.getArgOperand(Call.arg_size() - 1))
          ->getZExtValue());
}

} // namespace hornbeam::lowering

#endif
