//===- Machine.h - The interpreter ------------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CONFIRM_MACHINE_H
#define HORNBEAM_LIB_TRANSFORMS_CONFIRM_MACHINE_H

#include "Confirm/Confirm.h"
#include "Confirm/Operations.h"
#include "Prepare/Calls.h"
#include "llvm/IR/Instructions.h"

namespace hornbeam::confirm {

class Machine {
public:
  Machine(const PreparedProgram &P, const Options &Opts, InputStreams &Inputs,
          uint64_t MaxSteps);
  Execution run();
  /// The same, with feedback.
  Execution explore();

private:
  struct Frame {
    llvm::BasicBlock::const_iterator Next;
    llvm::DenseMap<const llvm::Value *, Data> Registers = decltype(Registers)();
    std::vector<Object *> Locals;
  };

  // Control flow and values: Machine.cpp.
  void step(const llvm::Instruction &I);
  void branch(const llvm::Instruction &I);
  void leave(const llvm::ReturnInst &I);
  Data evaluate(const llvm::Instruction &I);
  Data value(const llvm::Value *V);
  Datum operand(const llvm::Instruction &I, unsigned Position) {
    return value(I.getOperand(Position)).front();
  }
  Datum constant(const llvm::Constant *C);
  Datum global(const llvm::Constant *C);
  void initialise(Object &Global, uint64_t Offset, const llvm::Constant *C);
  Data load(const llvm::LoadInst &I);
  void store(const llvm::StoreInst &I);
  /// The value that the counterexample gives to something of type \p Ty.
  Datum choose(const Stream &From, uint64_t Position, llvm::Type *Ty);
  void record(const llvm::Value *Target,
              const llvm::APInt &Value = llvm::APInt());

  // MachineFeedback.cpp.
  void noteJump(const llvm::BasicBlock *To);
  void noteComparison(const llvm::APInt &Left, const llvm::APInt &Right,
                      const llvm::Value *Case = nullptr);
  void noteChoice(const Stream &From, uint64_t Position,
                  const llvm::APInt &Value);
  /// Tells the calls of one function apart.
  size_t inContext(const llvm::Value *V) const;

  // MachineCalls.cpp.
  Data call(const llvm::CallBase &Call);
  Data input(const llvm::CallBase &Call, const llvm::Function &Callee,
             CallKind Kind);
  Datum allocate(const llvm::CallBase &Call, bool Reallocates);
  void release(const Datum &Pointer);
  void copy(const Datum &To, const Datum &From, uint64_t Size);
  void fill(const Datum &To, uint8_t Byte, uint64_t Size);
  void charge(uint64_t Work);

  const PreparedProgram &P;
  const Options &Opts;
  const llvm::DataLayout &DL;
  InputStreams &Inputs;
  uint64_t StepsLeft;

  Heap Memory;
  std::deque<Frame> Frames;
  const llvm::Instruction *Current = nullptr;
  llvm::DenseMap<const llvm::Constant *, Datum> Globals;
  /// How often each input function or instruction has been asked.
  llvm::DenseMap<const void *, uint64_t> Asked;
  llvm::DenseMap<std::pair<const llvm::Value *, const llvm::Value *>, CallKind>
      Kinds;
  bool RecordsPath = true, IsExploring = false;
  /// By context: how often a jump was taken, and where a comparison is listed.
  llvm::DenseMap<size_t, size_t> Jumps, Compared;
  Execution Result;
};

} // namespace hornbeam::confirm

#endif
