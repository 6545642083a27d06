//===- Lowering.h - From Core to guarded commands ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_LOWERING_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_LOWERING_H

#include "Encode/LiveBlocks.h"
#include "Verify/Facts.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/LazyValueInfo.h"

namespace hornbeam {

/// A value of Core. A pointer's object is in Bits.
struct Scalar {
  Number Bits;
  std::optional<Number> Index;

  static Scalar of(const Pointer &P) { return {P.Object, P.Index}; }
  Pointer pointer() const { return {Bits, Index.value_or(Bits)}; }
};

/// What the functions of one program share.
class ProgramLowering {
public:
  ProgramLowering(const core::Program &P, const MemoryLayout &Layout,
                  EventTable &Events, const Options &Opts, EncodingMode Mode);

  /// A procedure's number, and the variables for its arguments and its result.
  struct Interface {
    unsigned Id;
    std::vector<Scalar> Params;
    std::optional<Scalar> Result;
  };

  /// Variables that can hold a \p Ty, for \p V. They have no values yet.
  Scalar variable(const llvm::Value *V, llvm::Type *Ty, StringRef Name);
  /// The variables of \p Slot.
  static Terms targets(const Scalar &Slot);
  /// What to assign to targets(Slot) so that they hold \p Value.
  Terms sources(const Scalar &Slot, const Scalar &Value) const;
  void assign(const Scalar &Slot, const Scalar &Value) {
    E.assign(targets(Slot), sources(Slot, Value));
  }
  /// Any value. A pointer is null, or leads outside.
  Scalar fromOutside(const llvm::Value &V, StringRef Name);

  /// Records that \p Slot holds the C variable \p Name, if that is not empty.
  void name(const Scalar &Slot, StringRef Name);

  // Threads/LowerThreads.cpp.
  Number spawn(const llvm::CallInst &Site, ArrayRef<Scalar> Arguments);
  Number self() const;
  /// A value of ThreadCode::Position.
  Term position(int Value) const;
  Term hasEnded(const Number &Thread);

  /// Fills E.Code.
  void run();

  const llvm::DataLayout &DL;
  const MemoryLayout &Layout;
  EventTable &Events;
  Emitter E;
  std::unique_ptr<Arithmetic> A;
  Signedness Signs;
  MemoryModel Memory;
  LiveBlocks Blocks;
  std::map<const llvm::Function *, Interface> Interfaces;
  /// If set, the commands assume them.
  const Facts *Known = nullptr;

private:
  void declare(const llvm::Function &F);
  void emitStart(unsigned Body);

  /// What a `spawn` leaves for its thread.
  struct Mailbox {
    /// A position in Program::Threads.
    unsigned Thread;
    std::vector<Scalar> Arguments;
    /// For a pool: whether no thread has taken them yet.
    Term IsFull;
  };
  void declareThreads();
  ThreadCode &declareThread(unsigned Number, unsigned Root);
  void emitBirth(const llvm::CallInst &Site);

  llvm::DenseMap<const llvm::CallInst *, Mailbox> Mailboxes;
  /// By position in Program::Threads; 0 for a pool.
  std::vector<unsigned> ThreadNumbers;
};

class FunctionLowering {
public:
  FunctionLowering(const llvm::Function &F, ProgramLowering &Shared);
  /// Returns the block that the function's code starts in.
  unsigned run();

private:
  /// Nothing for an instruction of type `void`.
  using Result = std::optional<Scalar>;

  // Control flow and values: LowerFunction.cpp.
  void lowerTerminator(const llvm::Instruction &I);
  void lowerEdge(const llvm::Instruction &From, const llvm::BasicBlock &To);
  Scalar value(const llvm::Value *V);
  /// An integer operand of the current instruction, with its tightest interval.
  Number number(const llvm::Value *V);
  Place place(const llvm::Value *V);
  void noteTransfer(const llvm::Instruction &From, const llvm::Value &To);
  Scalar noteValue(const llvm::Instruction &I, const Scalar &Value);

  // LowerFacts.cpp.
  bool canRun(const llvm::BasicBlock &Block) const;
  void assumeFacts(const llvm::Value &V);
  Term isWithin(const Number &N, const llvm::ConstantRange &Range);
  Term leadsTo(const Place &P, const Facts::Target &To);

  // LowerInstruction.cpp.
  Result lower(const llvm::Instruction &I);
  Number lowerBinary(const llvm::BinaryOperator &I);
  Scalar lowerCast(const llvm::CastInst &I);
  Scalar lowerSelect(const llvm::SelectInst &I);
  Scalar lowerAddress(const llvm::GetElementPtrInst &I);
  Scalar lowerLoad(const llvm::LoadInst &I);
  void lowerStore(const llvm::StoreInst &I);

  // LowerCall.cpp.
  Result lowerCall(const llvm::CallInst &Call);
  Result callIndirectly(const llvm::CallInst &Call);
  Result callFunction(const llvm::CallInst &Call, const llvm::Function &Callee);

  // LowerPrimitive.cpp.
  Result lowerPrimitive(const llvm::CallInst &Call, core::Primitive Op);
  void lowerRequirement(const llvm::CallInst &Call, core::Primitive Op);
  Scalar lowerChoice(const llvm::CallInst &Call, core::Primitive Op);
  Number lowerQuestion(const llvm::CallInst &Call, core::Primitive Op);
  void lowerEffect(const llvm::CallInst &Call, core::Primitive Op);
  void copyOrFill(const llvm::CallInst &Call, bool Copies);

  // Threads/LowerThreads.cpp.
  Result lowerThreadPrimitive(const llvm::CallInst &Call, core::Primitive Op);

  llvm::Function &F;
  ProgramLowering &Shared;
  const llvm::DataLayout &DL;
  Emitter &E;
  Arithmetic &A;
  MemoryModel &Memory;
  llvm::AssumptionCache Assumptions;
  llvm::LazyValueInfo Ranges;
  llvm::DenseMap<const llvm::Value *, Scalar> Values;
  llvm::DenseMap<const llvm::BasicBlock *, unsigned> Blocks;
  /// The result that a test of Fits was about, and those that this block has
  /// required to fit. They need no wraparound.
  llvm::DenseMap<const llvm::Value *, Number> Unwrapped;
  std::map<std::tuple<Opcode, const llvm::Value *, const llvm::Value *>, Number>
      KnownToFit;
};

} // namespace hornbeam

#endif
