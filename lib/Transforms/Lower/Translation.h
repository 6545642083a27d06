//===- Translation.h - Writing Core for a module ----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_TRANSLATION_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_TRANSLATION_H

#include "Lower/Builder.h"
#include "Lower/Contracts/Contracts.h"
#include "Lower/Leaves.h"
#include "Lower/Source.h"
#include "Lower/Threads/Steps.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"
#include <deque>

namespace hornbeam::lowering {

/// The leaves of one value of the input, as values of Core.
using Parts = Builder::Values;

constexpr llvm::StringLiteral UserAssumption =
    "the conditions of the program's own assume calls hold";

/// Where the program calls a library model. All of the model's code is there.
struct CallSite {
  const llvm::DILocation *Loc = nullptr;
  /// For IR without locations.
  const llvm::Function *Caller = nullptr;
  std::optional<ClauseUse> InClause = std::nullopt;

  auto operator<=>(const CallSite &) const = default;
};

/// What the functions of one program share. It translates what the start can
/// reach, each function and variable when it is first named.
class Translation {
public:
  Translation(Source &Input, core::Program &P);
  void run();

  /// A result with several leaves goes through a pointer, which comes first.
  /// Variadic arguments are in a buffer, which comes last.
  llvm::FunctionType *signatureOf(llvm::FunctionType *Ty) const;
  /// \p Site matters only for a function of the library.
  llvm::Function *function(const llvm::Function &F, CallSite Site);
  llvm::GlobalVariable *variable(const llvm::GlobalVariable &G);
  /// Null if the library has no model of this name.
  const llvm::GlobalObject *model(llvm::StringRef Name);
  bool isInLibrary(const llvm::GlobalValue &G) const {
    return G.getParent() == Models.get();
  }
  /// Whether the program uses this function of the library.
  bool uses(llvm::StringRef Name) const;
  bool usesAny(llvm::ArrayRef<llvm::StringRef> Names) const;
  bool hasExitHandlers() const {
    return usesAny({"atexit", "on_exit", "__cxa_atexit"});
  }
  /// The program's own definition of a function of the library; null if none.
  const llvm::Function *definition(llvm::StringRef Name) const;

  Source &Input;
  core::Program &P;
  const Options &Opts;
  const llvm::DataLayout &DL;
  llvm::TargetLibraryInfoImpl KnownFunctions;
  /// The steps that matter only if the library may have kept a pointer.
  std::vector<llvm::Instruction *> UsesOfKeptMemory;
  bool LibraryMayKeepMemory = false;
  /// Whether the address of any function with a body is taken.
  const bool HasFunctionPointers;
  /// Whether the program can change the rounding mode.
  const bool SetsRounding;
  /// Whether `va_arg` needs the registers of x86-64 to find an argument.
  const bool NeedsRegisterArea;
  const bool ComparesPurely;

private:
  llvm::GlobalVariable *initialise(const llvm::GlobalVariable &From,
                                   llvm::GlobalVariable &StandIn);
  void describeForThreads(const llvm::GlobalVariable &From,
                          llvm::GlobalVariable &To) const;
  void shareLibraryState();

  std::unique_ptr<llvm::Module> Models;
  bool HasTriedModels = false;
  llvm::DenseSet<const llvm::Function *> Normalised;
  std::map<std::pair<const llvm::Function *, CallSite>, llvm::Function *>
      Functions;
  llvm::MapVector<const llvm::GlobalVariable *, llvm::GlobalVariable *>
      Variables;
  struct Job {
    const llvm::Function *From;
    llvm::Function *To;
    CallSite Site;
  };
  std::deque<Job> Jobs;
};

/// Whether some `va_arg` aligns its argument, as for `__int128`.
bool alignsVariadicArguments(const llvm::Module &M);

/// What a call's attributes or its function's name say of the result.
std::optional<bool> resultSign(const llvm::CallBase &Call,
                               llvm::StringRef Name);

class FunctionTranslation {
public:
  FunctionTranslation(Translation &Shared, const llvm::Function &From,
                      llvm::Function &To, CallSite Site);
  void run();

private:
  // Control flow and values: Functions.cpp.
  void bindParameters();
  void translateBlock(const llvm::BasicBlock &Block, bool IsAudited);
  void translateTerminator(const llvm::Instruction &I);
  void translateReturn(const llvm::ReturnInst &I);
  void jumpToAny(llvm::Value *Selector, const llvm::Instruction &I);
  void fillPhis();
  void nameValues();
  void moveTo(const llvm::Instruction &I);
  Parts value(const llvm::Value *V);
  llvm::Value *scalar(const llvm::Value *V) { return value(V).front(); }
  Parts constant(const llvm::Constant &C);
  Parts unmodelled(llvm::Type *Ty, const llvm::Twine &Construct);
  PropertyId propertyHere(PropertyKind Kind);
  /// Behaviour is undefined unless \p Holds: checks it, or assumes it.
  void require(PropertyKind Kind, llvm::Value *Holds);
  /// The same for a condition that Core cannot state.
  void requireUnknown(PropertyKind Kind, const llvm::Twine &Construct);
  /// For --check=uninit: what comes next depends on \p Used.
  void requireWritten(llvm::ArrayRef<llvm::Value *> Used);
  /// A contract means the same whatever is checked.
  bool isChecked(PropertyKind Kind) const {
    return !InClause && !IsRelaying && Opts.Checks.contains(Kind);
  }
  bool checksAccesses() const {
    return isChecked(PropertyKind::Null) || isChecked(PropertyKind::Bounds) ||
           isChecked(PropertyKind::Lifetime) ||
           isChecked(PropertyKind::Uninit) ||
           (Shared.P.HasThreads && isChecked(PropertyKind::Race));
  }
  void noteMissingMarks();

  // Instructions.cpp.
  Parts translate(const llvm::Instruction &I);
  Parts translateChecked(const llvm::Instruction &I);
  Parts elementwise(const llvm::Instruction &I);
  llvm::Value *binary(const llvm::Instruction &I, llvm::Value *Left,
                      llvm::Value *Right);
  llvm::Value *checkedBinary(const llvm::Instruction &I, llvm::Value *Left,
                             llvm::Value *Right);
  llvm::Value *convert(const llvm::Instruction &I, llvm::Value *From,
                       llvm::Type *To);
  llvm::Value *fits(llvm::Instruction::BinaryOps Op, bool IsSigned,
                    llvm::Value *Left, llvm::Value *Right);
  /// \p Operand, or 0 where it would make \p I give poison that is harmless.
  llvm::Value *guard(const llvm::Instruction &I, PropertyKind Kind,
                     llvm::Value *Holds, llvm::Value *Operand);
  bool isInexact(const llvm::Instruction &I) const;
  Parts moveLanes(const llvm::Instruction &I);
  llvm::Value *toBits(const Parts &Lanes);
  Parts fromBits(llvm::Value *Bits, llvm::Type *Ty);

  // Accesses.cpp.
  Parts local(const llvm::AllocaInst &I);
  Parts address(const llvm::GEPOperator &Gep);
  void requireAccess(llvm::Value *Pointer, llvm::Value *Bytes, bool Writes,
                     bool IsVolatile = false);
  void requireApart(llvm::Value *First, llvm::Value *FirstBytes,
                    llvm::Value *Second, llvm::Value *SecondBytes,
                    bool MayCoincide);
  Parts load(llvm::Value *Pointer, llvm::Type *Ty);
  void store(llvm::Value *Pointer, llvm::Type *Ty, const Parts &Stored);
  void translateStore(const llvm::StoreInst &I);
  Parts translateLoad(const llvm::LoadInst &I);
  Parts translateAtomic(const llvm::Instruction &I);
  void copyOrFill(const llvm::MemIntrinsic &Call);
  llvm::Value *temporary(uint64_t Bytes, llvm::Align Alignment,
                         const llvm::Twine &Name);

  // Subobjects.cpp.
  void requireInSubobject(const llvm::GEPOperator &Gep);
  /// For a block that starts with a member array.
  void requireInSubobject(const llvm::Value *Start, llvm::Value *Bytes);
  /// After a call of the library, which has given \p Result.
  void requireWrittenInSubobject(const llvm::CallBase &Call,
                                 llvm::StringRef Name, const Parts &Result);

  // Calls.cpp.
  Parts translateCall(const llvm::CallBase &Call);
  Parts callDeclared(const llvm::CallBase &Call, const llvm::Function &Callee);
  /// \p Ty is the type by which the callee takes its arguments.
  Parts callCode(const llvm::CallBase &Call, llvm::Value *Callee,
                 llvm::FunctionType *Ty);
  Parts callPrimitive(const llvm::CallBase &Call, core::Primitive Op);
  llvm::Value *adapt(llvm::Value *V, llvm::Type *Ty);
  CallSite here() const;
  void exit();
  void audit(bool IsLast);

  // Outside.cpp.
  Parts callForeign(const llvm::CallBase &Call, llvm::StringRef Name);
  Parts callUnmodelled(const llvm::CallBase &Call,
                       const llvm::Function &Callee);
  Parts callAssembly(const llvm::CallBase &Call);
  Parts unknown(const llvm::Instruction &I, const llvm::Twine &Construct,
                bool Returns);
  void perhapsExit(const llvm::Twine &Construct);
  void perhapsUnwind(const llvm::InvokeInst &Invoke);
  void exposeAllState(const llvm::Instruction &At);
  void useKeptMemory();
  void clobberErrno();

  // Cbmc.cpp.
  /// For a function that has neither a body nor a model.
  Parts callInHarness(const llvm::CallBase &Call, llvm::StringRef FullName);
  Parts callUninterpreted(const llvm::CallBase &Call, llvm::StringRef Name);
  Parts anyResult(const llvm::CallBase &Call, llvm::StringRef Name);
  void havoc(llvm::Value *Start, llvm::Value *Bytes);
  /// Null if CBMC has no such question.
  llvm::Value *askAboutPointer(llvm::StringRef Name,
                               llvm::ArrayRef<llvm::Value *> Args);

  // Contracts/Conditions.cpp.
  std::optional<Parts> callInContract(const llvm::CallBase &Call,
                                      llvm::StringRef Name);
  void requireInClause(llvm::Value *Holds);
  llvm::Value *isValid(const llvm::CallBase &Call);
  llvm::Value *giveObject(llvm::Value *Pointer, llvm::Value *Holder);

  // Unchecked.cpp.
  /// Whether a pragma disables this check of CBMC's here.
  bool isDisabled(llvm::StringRef Check);
  /// The same for a requirement that only the front end knows of.
  bool isDisabled(PropertyKind Kind);
  /// Null if it has its usual checks.
  llvm::Value *uncheckedBinary(const llvm::Instruction &I, llvm::Value *Left,
                               llvm::Value *Right);
  bool isUncheckedAccess(const llvm::Instruction &I);
  Parts uncheckedAccess(const llvm::Instruction &I);
  Parts uncheckedScalar(const llvm::Instruction &I);

  // Callbacks.cpp.
  void tryCallbacks(const llvm::CallBase &Call, llvm::StringRef Name);

  // Intrinsics.cpp.
  Parts translateIntrinsic(const llvm::CallBase &Call);
  /// Null if it is not known.
  llvm::Value *integerIntrinsic(const llvm::CallBase &Call,
                                llvm::ArrayRef<llvm::Value *> Args);
  llvm::Value *floatIntrinsic(const llvm::CallBase &Call,
                              llvm::ArrayRef<llvm::Value *> Args);
  llvm::Value *isOfClass(llvm::Value *Number, llvm::FPClassTest Classes);
  llvm::Value *reduce(llvm::Intrinsic::ID Id, const Parts &Lanes);

  // Builtins.cpp and Formats.cpp. They give nothing if they do not apply.
  std::optional<Parts> callBuiltin(const llvm::CallBase &Call,
                                   llvm::StringRef Name);
  llvm::Value *allocate(llvm::Value *Size, uint64_t Alignment,
                        llvm::Value *Old);
  void useOutputStream(const llvm::CallBase &Call, llvm::StringRef Name);
  void requireStream(const llvm::CallBase &Call, unsigned Position);
  std::optional<Parts> callPrint(const llvm::CallBase &Call,
                                 llvm::StringRef Name);
  std::optional<Parts> callPrintToText(const llvm::CallBase &Call,
                                       llvm::StringRef Name);
  std::optional<Parts> callScan(const llvm::CallBase &Call,
                                llvm::StringRef Name);
  llvm::Value *callWith(const llvm::Function &Callee,
                        llvm::ArrayRef<llvm::Value *> Args);
  /// Gives null if there is no such model.
  llvm::Value *callModel(llvm::StringRef Name,
                         llvm::ArrayRef<llvm::Value *> Args);

  // Threads/Atomics.cpp.
  Parts translateAtomically(const llvm::Instruction &I);
  /// In SV-COMP's convention, a function's name makes its body a section.
  void crossIfAtomic(SectionEdge Edge);
  llvm::Value *failsWeakly();
  /// The real function accesses these bytes, though its model does not.
  void touch(llvm::Value *Pointer, llvm::Value *Bytes, bool Writes);
  std::optional<Parts> callThreadBuiltin(const llvm::CallBase &Call,
                                         llvm::StringRef Name);

  // Varargs.cpp.
  llvm::Value *packArguments(const llvm::CallBase &Call, unsigned Named);
  bool translateVarargs(const llvm::CallBase &Call);
  std::optional<unsigned> exhaustedOffset(const llvm::LoadInst &I) const;

  Translation &Shared;
  const Options &Opts;
  const llvm::DataLayout &DL;
  const llvm::Function &From;
  llvm::Function &To;
  const CallSite Site;
  /// Whether it is a shell that only hands its arguments on.
  const bool IsRelaying = From.hasMetadata(RelayingShell);
  Builder B;
  /// The instruction that is being translated.
  const llvm::Instruction *At = nullptr;
  /// The condition of a contract that it is in, and that each block starts in.
  std::optional<ClauseUse> InClause;
  llvm::DenseMap<const llvm::BasicBlock *, ClauseUse> StartsInClause;
  llvm::DenseMap<const llvm::Value *, Parts> Values;
  llvm::DenseMap<const llvm::BasicBlock *, llvm::BasicBlock *> Blocks;
  /// The block of the input that each block of Core is a part of.
  llvm::DenseMap<const llvm::BasicBlock *, const llvm::BasicBlock *> Origins;
  /// The locals that can be reached only by name, and so only in their scope.
  llvm::DenseSet<const llvm::Value *> AlwaysLive;
};

} // namespace hornbeam::lowering

#endif
