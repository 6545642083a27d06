//===- Calls.h - What each call means ---------------------------*- C++ -*-===//
//
// The memory analysis, the encoder and the interpreter all go by this one
// classification.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_PREPARE_CALLS_H
#define HORNBEAM_LIB_TRANSFORMS_PREPARE_CALLS_H

#include "llvm/IR/InstrTypes.h"

namespace hornbeam {

/// Functions that preparation puts into the program.
namespace marker {
/// Both take the number of an assertion.
constexpr llvm::StringLiteral Fail = "hornbeam.fail", Reach = "hornbeam.reach";
/// These are prefixes, as there is one function per type.
constexpr llvm::StringLiteral Uninitialised = "hornbeam.uninitialised.",
                              LibraryInput = "__hornbeam_input_";
constexpr llvm::StringLiteral Assume = "__hornbeam_assume";
/// Like Assume, but the user's.
constexpr llvm::StringLiteral UserAssume = "__VERIFIER_assume",
                              BuiltinAssume = "hornbeam.assume";
/// The input that decides whether an allocation fails.
constexpr llvm::StringLiteral AllocationFails =
    "__hornbeam_input_allocation_fails";
/// For the callers of code without main. The first is malloc. The second may
/// write any bytes to an object. The third says that the caller keeps a
/// pointer.
constexpr llvm::StringLiteral Allocate = "hornbeam.allocate",
                              Overwrite = "hornbeam.overwrite",
                              Escape = "hornbeam.escape";
/// Attributes of their inputs: a name for the value, or what a flag means.
constexpr llvm::StringLiteral ShownAs = "hornbeam-shown-as",
                              ShownIfTrue = "hornbeam-shown-if-true";
/// Metadata on a jump that is not in the source, and on one that was a call.
constexpr llvm::StringLiteral Hidden = "hornbeam.hidden",
                              Inlined = "hornbeam.inlined";
/// Metadata on an optimised instruction whose result may be poison in a defined
/// execution, and on a freeze of such a result.
constexpr llvm::StringLiteral Speculative = "hornbeam.speculative";
} // namespace marker

enum class CallKind : uint8_t {
  Defined,
  Fail,
  Reach,
  Assume,
  Exit,
  /// Returns any value, and does nothing else.
  Input,
  Uninitialised,
  /// The result of feof or ferror; see Models/Inputs.c.
  StreamFlag,
  /// A function with no body: an input that may also write through its pointer
  /// arguments.
  External,
  Allocate,
  Reallocate,
  Free,
  Copy,
  Fill,
  LifetimeStart,
  LifetimeEnd,
  NoEffect,
  /// An intrinsic that computes a value from its operands.
  Computation,
  /// Like External, but its real behaviour is narrower, so no violation may
  /// rest on it: inline assembly, or a C library function with no model.
  Unmodelled
};

/// Null for an indirect call and for inline assembly.
const llvm::Function *calleeOf(const llvm::CallBase &Call);
/// \p Callee is null if it is unknown.
CallKind classify(const llvm::CallBase &Call, const llvm::Function *Callee);
/// Whether the call passes and expects what \p Callee's definition says.
bool matchesSignature(const llvm::CallBase &Call, const llvm::Function &Callee);
bool isInCLibrary(llvm::StringRef Name);
/// Whether it reads `stdin`, `stdout` or `stderr`.
bool readsStandardStream(const llvm::Instruction &Load);
/// For a diagnostic: "inline assembly", "a call of 'f'" and so on.
std::string describeUnmodelled(const llvm::CallBase &Call,
                               const llvm::Function *Callee);

} // namespace hornbeam

#endif
