//===- Hints.h - What Core remembers of the source --------------*- C++ -*-===//
//
// Hints make reports readable and encodings small. None changes what a program
// means.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_HINTS_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_HINTS_H

#include "llvm/IR/Instruction.h"
#include <optional>

namespace hornbeam::core {

enum class Mark : uint8_t {
  /// A jump or a call that is not in the source.
  Hidden,
  /// A jump that the source has at the end of a loop.
  Repeats,
  /// An input that is a flag. Its variable's name says what `true` means.
  Case,
  /// An escape of a function that need not be called, as a signal's handler.
  Optional,
  /// A function without a body, which a violation may take to have written all
  /// that is exposed.
  Overwrites,
  /// A load that matters to another thread's checks, even if its value is
  /// unused.
  MayRace,
  /// A question about a pointer, before a write through it.
  Writes
};
void setMark(llvm::Instruction &I, Mark M);
bool hasMark(const llvm::Instruction &I, Mark M);

/// A primitive's function, construct or cause. On a jump, it is the function
/// whose call the jump has replaced.
void setText(llvm::Instruction &I, llvm::StringRef Text);
llvm::StringRef textOf(const llvm::Instruction &I);

/// The C variable that holds an instruction's result, or an argument.
struct Variable {
  llvm::StringRef Name;
  std::optional<bool> IsSigned;
};
void setVariable(llvm::Value &V, Variable Source);
Variable variableOf(const llvm::Value &V);

/// How the source writes a load or an input, as in `buf->capacity`.
void setSpelling(llvm::Instruction &I, Variable Source);
Variable spellingOf(const llvm::Value &V);

/// The size of the member array at whose start a getelementptr points.
constexpr uint64_t FlexibleMember = uint64_t(1) << 60;
void setMemberSize(llvm::Instruction &Gep, uint64_t Bytes);
std::optional<uint64_t> memberSizeOf(const llvm::Instruction &Gep);

/// The type that a local or a global had before lowering; null for any other.
void setDeclaredType(llvm::GlobalObject &Global, llvm::Type *Ty);
llvm::Type *declaredTypeOf(const llvm::Value &Site);

/// Whether metadata of this kind is Core's own.
bool isCoreMetadata(llvm::StringRef Kind);

} // namespace hornbeam::core

#endif
