//===- Bytecode.h - Core in a form that runs fast ---------------*- C++ -*-===//
//
// Each value gets registers, and each common instruction on at most 64 bits an
// operation of its own. The rest go back to the instruction that they came
// from.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_BYTECODE_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_BYTECODE_H

#include "Core/Events.h"
#include "Execute/Heap.h"

namespace hornbeam::execute {

/// A register of the current call, or else a constant of the program.
using Operand = uint32_t;
constexpr Operand IsConstant = 1U << 31;

struct Op {
  enum class Code : uint8_t {
    // Extra is the mask of the result's bits.
    Add,
    Sub,
    Mul,
    UDiv,
    SDiv,
    URem,
    SRem,
    Shl,
    LShr,
    AShr,
    And,
    Or,
    Xor,
    Mask,
    SExt,
    Eq,
    Ne,
    Ult,
    Ule,
    Ugt,
    Uge,
    Slt,
    Sle,
    Sgt,
    Sge,
    AddFits,
    SubFits,
    MulFits,
    /// `double` or `float`. Extra is LLVM's opcode, or the predicate.
    FloatBinary,
    FloatCompare,
    Select,
    /// Extra is the scale.
    Advance,
    /// C is the number of bytes. A load's Extra numbers its count of runs.
    Load,
    Store,
    IsNull,
    IsLive,
    InBounds,
    IsWritable,
    /// A check, an assumption or a constraint.
    Require,
    /// Skips B operations, which would pass, if Extra bytes at A can be read,
    /// and with C written.
    SkipIfValid,
    /// Extra is the first edge, or the number of the call.
    Jump,
    Branch,
    Switch,
    Call,
    /// C is the number of registers.
    Return,
    /// A `yield` or a `retire`.
    EndStep,
    /// Anything else that only computes.
    Compute,
    /// Anything else. Extra numbers its count of runs.
    Other
  };
  Code What;
  /// That of the first operand.
  uint8_t Width = 0;
  std::optional<core::Primitive> Primitive;
  Operand Result = 0, A = 0, B = 0, C = 0;
  uint64_t Extra = 0;
  const llvm::Instruction *Source = nullptr;
};

/// The code of one function.
struct Routine {
  struct Edge {
    const llvm::BasicBlock *To;
    uint32_t Target, Cost;
    /// From the second to the first, in this order.
    std::vector<std::pair<Operand, Operand>> Moves;
  };
  struct Call {
    std::vector<Operand> Arguments;
    /// The latest callee.
    const llvm::Function *Callee = nullptr;
    Routine *Code = nullptr;
  };

  std::vector<Op> Ops;
  std::vector<Edge> Edges;
  std::vector<Call> Calls;
  llvm::DenseMap<const llvm::Value *, Operand> Registers;
  /// The registers that are still needed at an operation, once asked for.
  llvm::DenseMap<const Op *, std::vector<Operand>> Needed;
  /// The parameters come first.
  uint32_t RegisterCount = 0, ParameterCount = 0, EntryCost = 0;
};

/// What all runs of a program share.
class Image {
public:
  Image(const core::Program &P, EventTable &Events);

  /// Compiles it when it is first called, which adds to Constants.
  Routine &routine(const llvm::Function &F);
  Operand operand(const llvm::Value &V, const Routine &In);
  /// Adds the globals, which get the same addresses each time. False if they do
  /// not fit.
  bool addGlobals(Heap &Memory) const;
  Slot pointerTo(const llvm::GlobalObject &Global) const {
    return Globals.lookup(&Global);
  }
  unsigned widthOf(const llvm::Value &V) const {
    return DL.getTypeSizeInBits(V.getType());
  }

  const core::Program &P;
  const llvm::DataLayout &DL;
  EventTable &Events;
  std::vector<Slot> Constants{1};
  /// Whether the program asks which bits were never written.
  const bool HasMarks;
  /// The variables of which each thread has its own bytes.
  std::vector<Tag> ThreadLocals;
  /// How many operations count their runs.
  uint64_t Counted = 0;

private:
  llvm::DenseMap<const llvm::Value *, Operand> ConstantAt;
  llvm::DenseMap<const llvm::GlobalObject *, Slot> Globals;
  std::map<const llvm::Function *, Routine> Routines;
};

} // namespace hornbeam::execute

#endif
