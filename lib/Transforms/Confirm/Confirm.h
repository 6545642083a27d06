//===- Confirm.h - Checking a counterexample bit for bit --------*- C++ -*-===//
//
// An interpreter evaluates the IR on the counterexample's inputs. It has no
// effect outside its own memory: no code of the program is run.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CONFIRM_CONFIRM_H
#define HORNBEAM_LIB_TRANSFORMS_CONFIRM_CONFIRM_H

#include "Confirm/Heap.h"
#include "Prepare/Prepare.h"
#include "Report/Inputs.h"

namespace hornbeam {

struct Execution {
  enum class End : uint8_t { Violates, Differs, TooLong };
  End Result = End::TooLong;
  /// If it differs: what it did instead, and where.
  std::string Reason;
  const llvm::Instruction *EndsAt = nullptr;
  /// Whether it called a function with no body, which did not call back.
  bool CallsExternal = false;

  /// A value that came from outside the program. Only the first few are kept.
  struct Choice {
    const llvm::Instruction *At;
    llvm::APInt Value;
    /// Null for an uninitialised or volatile value.
    const llvm::Function *Source;
  };
  std::vector<Choice> Choices;

  struct Write {
    confirm::Overwrite By;
    int64_t Offset;
    uint8_t Byte;
  };
  std::vector<Write> Writes;
  /// The first read of a value that no replay can supply.
  const llvm::Instruction *Unrepeatable = nullptr;
};

/// Whether \p Inputs lead to a violation of \p Target within \p MaxSteps
/// instructions, with no undefined behaviour before it.
Execution confirmViolation(const PreparedProgram &P, const Options &Opts,
                           PropertyId Target, InputStreams &Inputs,
                           uint64_t MaxSteps);

} // namespace hornbeam

#endif
