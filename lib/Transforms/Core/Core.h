//===- Core.h - C's meaning, stated once ------------------------*- C++ -*-===//
//
// Core is the small closed language that every prover reads. It is carried by
// LLVM IR: scalar arithmetic, loads, stores, calls and branches, and the
// primitives below. It has no poison, no flags and no hidden undefined
// behaviour: whatever an operation needs is a `check` or an `assume` before it.
//
// Memory is objects and byte offsets. Each object has an aligned address, which
// is otherwise arbitrary. An integer that becomes a pointer finds the live,
// exposed object at that address; failing that, it points outside the program.
// docs/core.md defines the language, and Validate.cpp enforces it.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_CORE_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_CORE_H

#include "Core/EntryCall.h"
#include "Core/Properties.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

namespace hornbeam::core {

/// Calls of `core.NAME`. Some have a text, for reports: see Hints.h.
enum class Primitive : uint8_t {
  /// (id, ok): the property is violated, and the execution ends, unless ok.
  Check,
  /// (ok): other executions are undefined, or the user has ruled them out.
  Assume,
  /// (ok): other executions do not exist. It describes an input.
  Constrain,
  /// (id): the execution has come to this assertion.
  Reach,

  /// Any value: the next result of the function that the text names.
  Input,
  /// Any value that a device supplies.
  Volatile,
  /// Any value, as an uninitialised variable has. A pointer is not valid.
  Arbitrary,
  /// Any value in a proof. No violation may depend on it.
  Unmodelled,
  /// (value): any value in a proof, and this one in a violation.
  Typically,
  /// (x, y): the host's result for the function of math.h that the text names.
  /// A prover that cannot compute it takes any value.
  Math,
  /// True for a prover that runs the program, and false for any other. The code
  /// for false must allow all that the code for true can do.
  IsConcrete,
  /// (key, value): the value that first came with this key, in any `recall` of
  /// the same text. A prover may take any value in a proof.
  Recall,
  /// (value): any integer of its sign in a proof, and that sign in a violation.
  WithSign,

  /// (a, b): whether the result needs no wraparound.
  SignedAddFits,
  SignedSubFits,
  SignedMulFits,
  UnsignedAddFits,
  UnsignedSubFits,
  UnsignedMulFits,

  /// (p): whether it has no object, and is within GuardBytes of address 0.
  IsNull,
  /// (p): whether it is not null, and points into no object of the program.
  IsOutside,
  /// (p): whether it points outside, or into an object declared volatile.
  IsVolatile,
  /// (p): whether it points to a function.
  IsCode,
  /// These four are unmodelled for a pointer outside. (p), (p, bytes), (p), (p)
  IsLive,
  InBounds,
  IsWritable,
  CanFree,
  /// (p): the size of its object, and how far into that it points.
  Size,
  Offset,
  /// (value, p): the bits at p, which the value was just loaded from, that are
  /// marked as never written.
  Unwritten,
  /// (p, q): whether they point into one object. If either points outside, it
  /// is either in a proof, and false in a violation.
  IsSameObject,
  /// (p, q): the difference of their addresses.
  Distance,

  /// (bytes, alignment): a new, uninitialised heap object.
  Allocate,
  /// (p): the life of its object ends. Nothing happens for null.
  End,
  /// (to, from, bytes), which may overlap; and (to, byte, bytes).
  Copy,
  Fill,
  /// (bits, p): those bits at p are marked as never written, and the others
  /// not.
  /// A new or uninitialised object is all marked, and a copy takes the marks
  /// along. `fill`, `supply` and `overwrite` clear them.
  MarkUnwritten,
  /// (id, p): the new block at p violates that property if an audit finds it
  /// lost: alive, with nothing that the program can reach pointing to it.
  Watch,
  /// (last): unlike a check, it ends no execution.
  Audit,
  /// (p): all its object's bytes become uninitialised, unmodelled, or inputs
  /// whose pointers lead outside.
  Uninitialise,
  Scramble,
  Supply,
  /// (p, position): the function that the text names supplies all that it can
  /// reach from this argument, except for constants.
  Overwrite,

  /// (p): pointers from outside may now lead to all that it can reach. Reading
  /// a pointer's bytes does the same.
  Expose,
  /// (p): the same for the pointers that its object holds.
  ExposeContents,
  /// (p): it is exposed, and its functions may be called at any time.
  Escape,
  /// The function that the text names runs. It has no body, and may change or
  /// call whatever is exposed.
  Foreign,
  /// (returns): the same for a construct that is not understood. No violation
  /// may depend on what it could change, nor follow it unless it surely
  /// returns.
  Unknown,

  /// (first, second, number, function): a new thread is to call the function
  /// with these two pointers. Gives its number. Threads.h has more.
  Spawn,
  /// The number of the thread that asks.
  Self,
  /// (number): whether that thread has retired.
  HasEnded,
  /// (early): the thread ends, and so do its locals. If early, that need not be
  /// in its first function.
  Retire,
  /// (for good): any thread may run next. Nowhere else does another one run.
  Yield,
  /// (ok): unless ok, Core does not describe what happens from here on.
  Presume,

  // Lowering uses these five to find where to yield, and then removes them.
  /// (p, role): no other thread runs until the next `end_step` or `wait`.
  BeginStep,
  EndStep,
  /// The step has changed nothing, and cannot be taken yet. Nothing follows it.
  Wait,
  /// (edge): see SectionEdge.
  Section,
  /// (p, bytes, writes): the C library accesses these bytes.
  Touch,

  // Lowering turns these two into a loop, and into instances for proofs.
  /// (from, to, anchor): each value from the first up to the second, in turn.
  /// The anchor is where an assumed condition begins, or else a constant.
  Each,
  /// (each, ok): whether ok is true for all those values.
  All
};

/// No object lies this near to address 0, on either side.
constexpr uint64_t GuardBytes = 4096;

/// Nothing if \p V is not a call of a primitive.
std::optional<Primitive> primitiveOf(const llvm::Value &V);
inline bool is(const llvm::Value &V, Primitive P) {
  return primitiveOf(V) == P;
}
/// \p Ty matters to those that take or give a value of any type.
llvm::FunctionType *signatureOf(Primitive P, const llvm::Module &M,
                                llvm::Type *Ty);
llvm::Function *declare(Primitive P, llvm::Module &M, llvm::Type *Ty = nullptr);
/// Whether an unused call of it can be dropped.
bool isPure(Primitive P);

/// What one of the six primitives named Fits tests.
struct FitTest {
  llvm::Instruction::BinaryOps Op;
  bool IsSigned;
};
std::optional<FitTest> fitTestOf(Primitive P);
Primitive primitiveFor(FitTest Test);

/// The operand of a check, or of a reach.
PropertyId propertyOf(const llvm::CallInst &Call);

/// The text of an assumption that the user has written.
constexpr llvm::StringLiteral FalseAssumption = "a false assumption";
/// Whether it is any other assumption.
bool isAboutUndefined(const llvm::CallInst &Requirement);

/// Whether an indirect call passes and expects what \p Callee needs. What any
/// other call does is not known.
bool canCall(const llvm::CallInst &Call, const llvm::Function &Callee);

/// A getelementptr adds Index times Scale bytes.
struct Displacement {
  const llvm::Value *Index;
  uint64_t Scale;

  explicit Displacement(const llvm::GetElementPtrInst &Gep);
  std::optional<int64_t> constant() const;
};

struct Program {
  std::unique_ptr<llvm::Module> IR;
  /// It runs the constructors, main and the destructors, and never returns.
  llvm::Function *Start = nullptr;
  /// Whether it starts elsewhere than at main.
  bool HasEntries = false;
  /// Whether it may use the primitives from `spawn` on.
  bool HasThreads = false;
  /// Numbers from this one on go to the threads of pools.
  unsigned FirstPooledThread = 0;
  /// Those that the user has named.
  std::vector<EntryCall> Entries;
  PropertyTable Properties;
  /// The contracts that it checks. A verdict on it rests on them all.
  std::set<PropertyId> Contracts;
  /// The invariants among them that it checks at the heads of their loops,
  /// which asks more than they say.
  std::set<PropertyId> LiftedInvariants;
  /// The contracts that it cannot check, and why.
  std::map<PropertyId, std::string> Unchecked;
  /// What is wrong with the input, if it cannot be verified.
  std::string Mistake;
  /// The assertions and contracts of the functions that the start can name.
  std::set<PropertyId> InUsedFunctions;
  /// What the verdicts will rest on, one sentence each.
  std::set<std::string> Assumptions;
  std::vector<std::string> Warnings;
};

/// Whether it asks which bits of memory were never written.
bool hasMarks(const Program &P);

/// Fails, naming the first thing that is not Core.
llvm::Error validate(const Program &P);
void print(const Program &P, llvm::raw_ostream &OS);

} // namespace hornbeam::core

#endif
