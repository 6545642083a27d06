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
  /// The functions with no body that it called. They did not call back.
  std::set<std::string> Externals;
  /// The assertions that it came to.
  std::set<PropertyId> Reached;

  /// A jump, a call, or a value that came from outside the program.
  struct Moment {
    const llvm::Instruction *At;
    /// The block or the function; null for a value.
    const llvm::Value *Target;
    llvm::APInt Value;
  };
  /// Of a long execution, only the first values.
  std::vector<Moment> Moments;

  struct Write {
    confirm::Overwrite By;
    int64_t Offset;
    uint8_t Byte;
  };
  std::vector<Write> Writes;
  /// The first read of a value that no replay can supply.
  const llvm::Instruction *Unrepeatable = nullptr;

  /// What guides the choice of other inputs. Only tryInputs fills it.
  struct Feedback {
    struct Choice {
      InputSource From;
      uint64_t Position;
      llvm::APInt Value;
    };
    struct Comparison {
      llvm::APInt Left, Right;
      size_t ChoicesBefore;
    };
    std::vector<Choice> Choices;
    std::vector<Comparison> Comparisons;
    /// Hashes of each jump with roughly how often it was taken, and of the end.
    std::vector<size_t> Features;
    uint64_t Steps = 0;
  } Seen;

  /// The assertion or the undefined behaviour that ended it.
  std::optional<PropertyId> Failed;
  std::optional<PropertyKind> Undefined;
  bool violates(const PreparedProgram &P, PropertyId Id) const;
};

/// Whether \p Inputs lead to a violation of \p Target within \p MaxSteps
/// instructions, with no undefined behaviour before it.
Execution confirmViolation(const PreparedProgram &P, const Options &Opts,
                           PropertyId Target, InputStreams &Inputs,
                           uint64_t MaxSteps);

/// An execution in which functions without a body leave pointers as they were.
Execution tryInputs(const PreparedProgram &P, const Options &Opts,
                    InputStreams &Inputs, uint64_t MaxSteps);

/// The assertions that a short execution reaches when all inputs are zero.
std::set<PropertyId> sampleReached(const PreparedProgram &P,
                                   const Options &Opts);

} // namespace hornbeam

#endif
