//===- Unroller.h - Symbolic execution of Core ------------------*- C++ -*-===//
//
// It runs all paths at once, and merges them where they join, as CBMC does.
// What is constant stays so. Loops and recursions are unrolled until no
// execution can go on with them, or the budget is spent. The result is a
// script, which the decider then takes to the solver.
//
// Whatever is not modelled has any value, or is a gap in the script. So a
// script with no bound and no reachable gap covers every execution.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_UNROLLER_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_UNROLLER_H

#include "Execute/Symbolic/Memory.h"
#include "Execute/Symbolic/Plan.h"
#include "Execute/Symbolic/Scout.h"

namespace hornbeam::symbolic {

/// How far one round goes.
struct Budget {
  /// Iterations of one loop, or levels of one recursion, that some paths take
  /// and others do not. Those that all take are much cheaper.
  unsigned Forks;
  uint64_t Instructions;
  /// For each question whether a loop can go on.
  int Conflicts;
  /// The answer to `is_concrete`.
  bool IsConcrete = true;
};

class Unroller {
public:
  Unroller(const core::Program &P, const Budget &Limit, Script &Out);
  void run();

private:
  /// Some executions, at one point of the program.
  struct State {
    const Path *Route = nullptr;
    Snapshot Objects;
    /// The values that Plan says are carried; and those for the phis of the
    /// next block, or the result of the function.
    std::vector<Scalar> Carried, Arriving;
  };
  struct Frame {
    const Plan &Order;
    unsigned Depth;
    std::vector<Scalar> Shared;
    /// By block.
    std::vector<std::optional<State>> Waiting;
    std::optional<State> Returned;
    std::vector<ObjectId> Locals;
  };
  /// How far a loop or a recursion has come.
  struct Progress {
    const Path *Route = nullptr;
    uint64_t Cost = 0;
  };

  // Control.cpp. A path that ends has no route.
  void runParts(llvm::ArrayRef<Plan::Part> Parts);
  void runLoop(const Plan::Part &Loop);
  void runBlock(const llvm::BasicBlock &Block);
  void runTerminator(const llvm::Instruction &I);
  /// Splits off the executions in which \p Condition holds, if there are any.
  std::optional<State> splitOff(Expr Condition);
  void jump(State Leaving, const llvm::BasicBlock &From,
            const llvm::BasicBlock &To);
  void join(std::optional<State> &Into, State Next);
  /// Counts another iteration on \p Route. False if that path ends instead.
  bool advance(Progress &SoFar, const Path *Route);
  void call(const llvm::CallInst &Call);
  /// Leaves its result in Now.Arriving.
  void runFunction(const llvm::Function &F, std::vector<Scalar> Arguments);
  /// Only the executions in which \p Condition holds go on.
  void restrict(Expr Condition);
  /// Those in which it holds are not followed, and so nothing is proved.
  void abandon(Expr Condition);
  void add(Step::Kind What, Expr Value, PropertyId Subject = 0);

  // Instructions.cpp.
  void runInstruction(const llvm::Instruction &I);
  Scalar &homeOf(const llvm::Value &V);
  Scalar valueOf(const llvm::Value *V);
  Scalar operand(unsigned Position) {
    return valueOf(At->getOperand(Position));
  }
  Expr number(unsigned Position) { return operand(Position).Bits; }
  Pointer pointer(unsigned Position) { return operand(Position).Targets; }
  Scalar refine(const Scalar &Value) const;
  unsigned widthOf(const llvm::Value &V) const;
  Scalar calculate();
  /// Any value that is not modelled.
  Scalar anything(const llvm::Value &Of) const;
  Scalar noteChoice(Scalar Chosen);

  // Pointers.cpp.
  /// What \p Compute gives for the targets that the two operands have.
  Expr byPair(llvm::function_ref<Expr(const Target &, const Target &)> Compute);
  Expr areEqual(const Target &Left, const Target &Right);
  Expr comparePointers(llvm::CmpInst::Predicate Test);
  Expr distance(const Target &To, const Target &From);
  Expr isSameObject(const Target &Left, const Target &Right);
  Expr ask(core::Primitive Question, const Target &Place);
  Expr askOfObject(core::Primitive Question, const Target &Place);

  // Accesses.cpp.
  using Change = llvm::function_ref<void(Presence &, const Target &)>;
  Pointer allocate(Expr Size);
  Scalar load(const Pointer &From, History Presence::*Plane);
  /// Applies it to whichever object \p P points into.
  void change(const Pointer &P, Change Apply);
  void store();
  void copy();
  void fill();
  /// Gives it bytes of this kind, and the marks that go with them.
  void replace(Presence &Whole, Contents::Fresh::Kind What);

  // Primitives.cpp.
  Scalar runPrimitive(core::Primitive Op);
  void require(core::Primitive Op);
  Scalar input(core::Primitive Op);
  Expr withSign();
  Expr math();
  Expr recall();
  void audit();

  // Outside.cpp.
  void exposeContents(const Pointer &Holder);
  void escape(const Pointer &P);
  /// Those of \p Objects that code outside can write to. If there is a function
  /// among them, it might be called, which is a gap.
  std::vector<ObjectId> findChangeable(llvm::ArrayRef<ObjectId> Objects);
  void overwrite(const Pointer &P);
  void runOutside(bool IsUnknown);

  const core::Program &P;
  const llvm::DataLayout &DL;
  const Budget Limit;
  Script &Out;
  Paths Routes;
  AddressSpace Space;
  Memory Heap;
  Scout Lookout;

  State Now;
  Frame *Top = nullptr;
  const llvm::Instruction *At = nullptr;
  uint64_t Executed = 0;
  std::map<const llvm::Function *, Plan> Plans;
  /// The functions that are running.
  llvm::DenseMap<const llvm::Function *, Progress> Active;
  llvm::DenseMap<PropertyId, const Path *> LastReached;
  std::vector<std::pair<ObjectId, PropertyId>> Watched;
  struct Memo {
    Expr Guard, Key, Value;
  };
  llvm::StringMap<std::vector<Memo>> Memos;
};

} // namespace hornbeam::symbolic

#endif
