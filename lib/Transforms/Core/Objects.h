//===- Objects.h - Where objects come from ----------------------*- C++ -*-===//
//
// A site is what makes objects: a global variable, a function, an `alloca`, or
// a call of `core.allocate`. An `alloca` makes a new object each time it runs,
// which lives until its `core.end` or until the function returns.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_OBJECTS_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_OBJECTS_H

#include "Core/Core.h"

namespace hornbeam::core {

enum class Trait : uint8_t {
  /// Some part of it is declared volatile.
  Volatile,
  /// It is declared const, so code outside does not change it.
  DeclaredConst,
  /// It is a constant that may share its bytes with another, as strings do.
  Mergeable,
  /// Code outside can take its address by name.
  Exported,
  /// It is not writable, though code of the program gives it its value.
  ReadOnly,
  /// It is a variable of which each thread has its own bytes, at one address.
  /// A thread writes them before it reads them.
  ThreadLocal,
  /// It has the first value of a thread-local variable of the source.
  Template,
  /// The C library keeps its own state in it.
  Library,
  /// It is a function whose callers know its contract.
  Contracted
};
void setTrait(llvm::Value &Site, Trait T);
void clearTrait(llvm::Value &Site, Trait T);
bool hasTrait(const llvm::Value &Site, Trait T);

/// Nothing if only the execution tells.
std::optional<uint64_t> sizeOf(const llvm::Value &Site);
uint64_t alignmentOf(const llvm::Value &Site);
bool isReadOnly(const llvm::Value &Site);

/// A part of a global's first value. All other bytes are zero.
struct InitialPiece {
  uint64_t Offset;
  /// Either bytes, or a pointer into a global or to a function.
  llvm::StringRef Bytes;
  llvm::GlobalObject *Target = nullptr;
  int64_t TargetOffset = 0;
};
/// In the order of their offsets.
std::vector<InitialPiece> initialPieces(const llvm::GlobalVariable &Global);
llvm::Constant *makeInitialiser(llvm::ArrayRef<InitialPiece> Pieces,
                                uint64_t Size, const llvm::Module &M);
/// Whether makeInitialiser can have made it.
bool isInitialiser(const llvm::Constant &C, const llvm::DataLayout &DL);

} // namespace hornbeam::core

#endif
