//===- Events.h - What a trace can tell of a program ------------*- C++ -*-===//
//
// Every prover describes an execution with these events, so reports need not
// know which prover found it.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_EVENTS_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_EVENTS_H

#include "Core/Core.h"
#include "llvm/ADT/DenseSet.h"
#include <deque>

namespace hornbeam {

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
    /// Another thread runs from here on.
    Switch,
    /// The rest are an encoding's own. Here, a permissive one goes on past an
    /// assumption that is false.
    BrokenAssumption,
    /// These are approximations. All but the last have finer encodings.
    Product,
    Bits,
    Layout,
    Copy,
    Outside,
    Unmodelled
  };
  /// One of the event's values, and how to show it.
  struct Label {
    const llvm::Value *Of;
    std::string Name;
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

/// Makes the events of a program when they are first asked for.
class EventTable {
public:
  explicit EventTable(const core::Program &P) : P(P) {}

  /// What happens, in order, on a jump to a block or on a call of a function.
  llvm::ArrayRef<const Event *> ofTransfer(const llvm::Instruction &From,
                                           const llvm::Value &To);
  /// For a load, or a primitive that gives an input.
  const Event &ofValue(const llvm::Instruction &I);
  const Event &ofSwitch(const llvm::Instruction &At, const std::string &Text) {
    return All.emplace_back(Event{Event::Kind::Switch, &At, Text, {}});
  }

private:
  std::optional<Event> describeJump(const llvm::Instruction &From,
                                    const llvm::BasicBlock &To) const;
  std::optional<Event> describeLoopEdge(const llvm::Instruction &From,
                                        const llvm::BasicBlock &Head);

  using Edge = std::pair<const llvm::BasicBlock *, const llvm::BasicBlock *>;
  const core::Program &P;
  std::deque<Event> All;
  std::map<std::pair<const llvm::Value *, const llvm::Value *>,
           llvm::SmallVector<const Event *, 2>>
      Known;
  llvm::DenseSet<const llvm::Function *> Analysed;
  llvm::DenseSet<Edge> BackEdges;
  llvm::DenseSet<const llvm::BasicBlock *> LoopHeads;
};

/// The text of the event of a call.
std::string describeCallOf(llvm::StringRef Function);

/// Whether a report can point at \p I.
bool isInSource(const llvm::Instruction &I);

} // namespace hornbeam

#endif
