//===- Execution.h - What one concrete run did ------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_EXECUTION_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_EXECUTION_H

#include "Core/Events.h"

namespace hornbeam {

/// The reason of a run whose inputs a trace could not list in full.
constexpr llvm::StringLiteral TooManyInputs = "its inputs are too many to list";

struct Execution {
  enum class End : uint8_t {
    /// The program exits.
    Finishes,
    /// A check fails.
    Fails,
    /// It is undefined, or an assumption or a constraint is false.
    IsRuledOut,
    /// What comes next is not modelled.
    GivesUp,
    /// It has not ended yet.
    Continues
  };
  End Result = End::Continues;
  /// How it ended, as a clause that starts with "it".
  std::string Reason;
  const llvm::Instruction *EndsAt = nullptr;
  std::optional<PropertyId> Failed;
  /// What the operation of a failed check did, if there is more to say.
  std::string Fault;
  uint64_t Steps = 0;

  /// Whether every execution of the program takes this path: no input, address
  /// or unmodelled value has had any bearing on it.
  bool IsOnlyPath = true;
  /// The assertions that it came to.
  std::set<PropertyId> Reached;
  /// The checks that it passed without knowing that they hold, and why.
  std::map<PropertyId, std::string> Undecided;
  /// The properties whose blocks it has lost. That does not end it.
  std::set<PropertyId> Leaks;
  /// The number of the object, if it has failed on a leak that was sought.
  std::optional<uint32_t> LostBlock;
  /// Whether it may have lost more since it last looked.
  bool HasSkippedAudit = false;
  /// The functions with no body that it called.
  std::set<std::string> Externals;
  /// A function that code outside might have called, and that did not run.
  const llvm::Function *SkippedCallback = nullptr;

  /// An event that happened Count times in a row, with its latest values.
  struct Moment {
    const Event *What;
    llvm::SmallVector<llvm::APInt, 1> Values;
    uint64_t Count = 1;
  };
  /// Its first inputs, and also its path if that was asked for.
  std::vector<Moment> Moments;

  /// A byte that a function with no body is taken to have written.
  struct Write {
    std::string Function;
    uint64_t Call;
    unsigned Argument;
    /// From where that argument pointed.
    int64_t Offset;
    uint8_t Byte;
  };
  std::vector<Write> Writes;
  /// The object of an entry's argument, or one that it leads to.
  struct GivenBlock {
    /// The text of its `supply`; or else which block points to it, and where.
    std::string Name;
    size_t Holder = 0;
    uint64_t HeldAt = 0;
    /// Those that were read.
    std::map<uint64_t, uint8_t> Bytes;
  };
  std::vector<GivenBlock> Given;
  /// The first read of a value that no replay can supply.
  const llvm::Instruction *Unrepeatable = nullptr;
};

} // namespace hornbeam

#endif
