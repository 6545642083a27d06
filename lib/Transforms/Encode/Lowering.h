//===- Lowering.h - From LLVM IR to guarded commands ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_LOWERING_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_LOWERING_H

#include "Encode/MemoryModel.h"
#include "Memory/Shapes.h"
#include "Prepare/Calls.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/LazyValueInfo.h"
#include "llvm/IR/Instructions.h"

namespace hornbeam {

/// One leaf of an LLVM value. A pointer's object is in Bits.
struct Scalar {
  Number Bits;
  std::optional<Number> Index;

  static Scalar of(const Pointer &P) { return {P.Object, P.Index}; }
  Pointer pointer() const { return {Bits, Index.value_or(Bits)}; }
};
using Scalars = llvm::SmallVector<Scalar, 1>;

/// What the functions of one program share.
class ProgramLowering {
public:
  ProgramLowering(PreparedProgram &P, const MemoryLayout &Layout,
                  const Options &Opts, EncodingMode Mode);

  /// A procedure's number, and the variables for its arguments and its result.
  struct Interface {
    unsigned Id;
    std::vector<Scalars> Params;
    Scalars Result;
  };

  /// Variables that can hold a \p Ty, for \p V. They have no values yet.
  Scalars variables(const llvm::Value *V, llvm::Type *Ty, StringRef Name);
  Scalars arbitrary(const llvm::Value *V, llvm::Type *Ty, StringRef Name);
  /// The variables among \p Slots.
  static Terms targets(ArrayRef<Scalar> Slots);
  /// What to assign to targets(Slots) so that they hold \p Values.
  Terms sources(ArrayRef<Scalar> Slots, ArrayRef<Scalar> Values) const;

  /// Records that \p Slots hold the C variable \p Name, if that is not empty.
  void name(ArrayRef<Scalar> Slots, StringRef Name);

  Encoding run();

  const llvm::DataLayout &DL;
  const MemoryLayout &Layout;
  Emitter E;
  std::unique_ptr<Arithmetic> A;
  Signedness Signs;
  MemoryModel Memory;
  std::map<const llvm::Function *, Interface> Interfaces;

private:
  void declare(const llvm::Function &F);
  void emitStart(unsigned Body);
};

class FunctionLowering {
public:
  FunctionLowering(const llvm::Function &F, ProgramLowering &Shared);
  /// Returns the block that the function's code starts in.
  unsigned run();

private:
  // Control flow and values: LowerFunction.cpp.
  void lowerTerminator(const llvm::Instruction &I);
  void lowerEdge(const llvm::Instruction &From, const llvm::BasicBlock &To);

  Scalars value(const llvm::Value *V);
  Scalar constantLeaf(const llvm::Constant *C, const Region &Target);
  /// An integer operand of the current instruction, with its tightest interval.
  Number number(const llvm::Value *V);
  Place place(const llvm::Value *V, unsigned LeafIndex = 0);
  Scalars unmodelled(const llvm::Instruction &I, const std::string &Construct);
  // What reports need to know: LowerEvents.cpp.
  void noteLoopEdge(const llvm::Instruction &From,
                    const llvm::BasicBlock &Head);
  void noteJump(const llvm::Instruction &From, const llvm::BasicBlock &To);
  void noteCall(const llvm::CallBase &Call, const llvm::Function &Callee);
  void noteValues(Event::Kind Kind, const llvm::Instruction &I,
                  const std::string &Source, ArrayRef<Scalar> Values);

  // LowerInstruction.cpp.
  Scalars lower(const llvm::Instruction &I);
  Number lowerBinary(const llvm::BinaryOperator &I);
  Number lowerCheckedRing(const llvm::BinaryOperator &I, const Number &Left,
                          const Number &Right);
  Scalars lowerCast(const llvm::CastInst &I);
  Scalars lowerSelect(const llvm::SelectInst &I);
  Scalars lowerAddress(const llvm::GetElementPtrInst &I);
  Scalars lowerLoad(const llvm::LoadInst &I);
  void lowerStore(const llvm::StoreInst &I);
  void requireValid(const llvm::Value *Pointer, const Number &Bytes);

  // LowerCall.cpp.
  Scalars lowerCall(const llvm::CallBase &Call);
  Scalars lowerCall(const llvm::CallBase &Call, const llvm::Function *Callee);
  Scalars callDefined(const llvm::CallBase &Call, const llvm::Function &Callee);
  Scalars callUnknown(const llvm::CallBase &Call, const llvm::Function *Callee,
                      CallKind Kind);
  Scalars compute(const llvm::CallBase &Call, const llvm::Function &Callee);
  Scalars allocate(const llvm::CallBase &Call, bool Reallocates);
  void copyOrFill(const llvm::CallBase &Call, bool Copies);

  llvm::Function &F;
  ProgramLowering &Shared;
  const llvm::DataLayout &DL;
  Emitter &E;
  Arithmetic &A;
  MemoryModel &Memory;
  llvm::AssumptionCache Assumptions;
  llvm::LazyValueInfo Ranges;
  llvm::DenseMap<const llvm::Value *, Scalars> Values;
  llvm::DenseMap<const llvm::BasicBlock *, unsigned> Blocks;
  llvm::DenseSet<std::pair<const llvm::BasicBlock *, const llvm::BasicBlock *>>
      BackEdges;
  llvm::DenseSet<const llvm::BasicBlock *> LoopHeads;
};

} // namespace hornbeam

#endif
