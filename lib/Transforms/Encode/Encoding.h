//===- Encoding.h - From a prepared program to clauses ----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_ENCODING_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_ENCODING_H

#include "Encode/Clauses.h"
#include "Memory/Layout.h"

namespace hornbeam {

/// How an encoding relates to the program's defined executions.
enum class Coverage : uint8_t {
  /// It has them all, and maybe others. Only this kind can prove.
  Complete,
  /// It leaves out every path through a construct that is not modelled.
  ModelledOnly,
  /// It also has those that break an assumption or have undefined behaviour.
  Permissive
};

struct EncodingMode {
  Theory Numbers = Theory::Linear;
  Coverage Paths = Coverage::Complete;
  /// Whether to ask if assertions are reached, as well as if they fail.
  bool AsksReachability = true;

  auto operator<=>(const EncodingMode &) const = default;
};

/// Something that a trace should know of.
struct Event {
  enum class Kind : uint8_t {
    /// A call's result.
    Input,
    /// A value that the program did not write: uninitialised, or volatile.
    Arbitrary,
    /// The result of a read, in case the program never wrote that memory.
    Read,
    LoopEntry,
    /// The values are the loop's variables.
    LoopRepeat,
    /// These two only tell the path. A call's values are its arguments.
    Branch,
    Call,
    /// An assumption is false, in a permissive encoding.
    BrokenAssumption,
    /// These three are approximations. The first two have exact encodings.
    Product,
    Bits,
    Unmodelled
  };
  /// How to show one of the event's values.
  struct Label {
    std::string Name;
    llvm::Type *Ty;
    bool IsSigned;
  };

  Kind What;
  const llvm::Instruction *At;
  /// An input's function, or a description of the construct.
  std::string Text;
  std::vector<Label> Labels;
  /// The block that it jumps to, or the function that it calls.
  const llvm::Value *Target = nullptr;

  bool isLoop() const {
    return What == Kind::LoopEntry || What == Kind::LoopRepeat;
  }
  bool isPath() const { return What == Kind::Branch || What == Kind::Call; }

  bool isApproximation() const { return What >= Kind::Product; }
};

struct GoalKey {
  PropertyId Subject;
  /// Whether the goal is to reach the property rather than to violate it.
  bool IsReach;

  auto operator<=>(const GoalKey &) const = default;
};

/// A loop or a function, where an invariant can be shown.
struct SourcePoint {
  SourceLocation Where;
  /// The variables that the loop changes.
  TermSet Updated;
};

struct Encoding : ProgramClauses {
  /// By procedure and block; the exit block stands for the function.
  std::map<std::pair<unsigned, unsigned>, SourcePoint> Points;
  /// Of the program's variables: C expressions, and the ranges of their types.
  TermMap<std::string> SourceNames;
  TermMap<Term> Ranges;
  TermSet Parameters;
  std::vector<Event> Events;
  /// Positions in Queries.
  std::map<GoalKey, unsigned> Goals;
  /// Whether the program has operations that suit bit-vectors better.
  bool SuitsBits = false;

  /// Nothing if no path leads to the goal.
  std::optional<ClauseId> queryFor(GoalKey Key) const;
};

/// Adds to \p P the properties for Options::Checks, and its assumptions. Throws
/// GiveUp, naming the construct and its line, if it cannot be encoded at all.
Encoding encode(PreparedProgram &P, const MemoryLayout &Layout,
                const Options &Opts, EncodingMode Mode);

/// Throws that GiveUp before any analysis has to cope with such a construct.
void requireSupported(const llvm::Module &M);

} // namespace hornbeam

#endif
