//===- Rules.cpp - What a condition may do, and where ---------------------===//

#include "Lower/Contracts/Clause.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam::lowering {

bool isPureLibraryCall(const Instruction &I, const Options &Opts) {
  const auto *Call = dyn_cast<CallInst>(&I);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  return Callee && Callee->isDeclaration() &&
         !Opts.Stubs.contains(Callee->getName().str()) &&
         is_contained({"strlen", "strnlen", "strcmp", "strncmp", "strchr",
                       "memcmp", "abs", "labs", "llabs", "__ctype_b_loc",
                       "tolower", "toupper", "__errno_location"},
                      Callee->getName());
}

void requireHarmless(const Clause &C, Instruction &I, const Options &Opts) {
  const Value *Written = isa<StoreInst>(I)      ? I.getOperand(1)
                         : isa<MemIntrinsic>(I) ? I.getOperand(0)
                                                : nullptr;
  if (Written && C.Own.contains(getUnderlyingObject(Written)))
    return;
  const auto *Call = dyn_cast<CallBase>(&I);
  const Function *Callee = Call ? calleeOf(*Call) : nullptr;
  StringRef Name = Callee ? Callee->getName() : "";
  bool IsTrap = Name == "llvm.ubsantrap";
  if (IsTrap || Name.starts_with("hornbeam.") || isPureLibraryCall(I, Opts) ||
      any_of(ArrayRef<StringRef>{"each", "all", "valid", "result"},
             [&](StringRef Each) { return asMarker(I, Each); }))
    return;
  if (Call && !Written && (!isa<IntrinsicInst>(I) || I.mayHaveSideEffects()))
    C.refuse("a contract cannot call " +
             (Callee ? "'" + Name + "'" : Twine("through a pointer")).str() +
             ", which may do more than compute");
  bool Halts = isa<UnreachableInst>(I) && I.getDebugLoc() &&
               !isa_and_nonnull<CallInst>(I.getPrevNode());
  if ((I.mayWriteToMemory() && !isa<LoadInst>(I)) || Halts ||
      isa<AllocaInst, IndirectBrInst>(I))
    C.refuse("a contract cannot change anything");
}

void requireNoLoop(const Clause &C) {
  SmallPtrSet<const BasicBlock *, 16> Earlier;
  for (const BasicBlock *Block : C.Test.blocks()) {
    Earlier.insert(Block);
    if (any_of(successors(Block),
               [&](auto *To) { return Earlier.contains(To); }))
      C.refuse("a contract cannot run a loop, which might never end; "
               "hornbeam_forall can take its place");
  }
}

/// Whether it can be computed before any clause, and cannot be undefined.
static bool isPlain(const Value &Input) {
  if (isa<CastInst, LoadInst>(Input))
    return isa<AllocaInst>(cast<User>(Input).getOperand(0)) ||
           (isa<ZExtInst, SExtInst>(Input) &&
            isPlain(*cast<User>(Input).getOperand(0)));
  return !isa<Instruction>(Input) || isa<AllocaInst>(Input);
}

void requireOnlyParameters(const Clause &C, const Region &Part) {
  if (!all_of(Part.inputs(),
              [](const Value *Input) { return isPlain(*Input); }))
    C.refuse("the rows of an array in a contract need a parameter or a "
             "constant as their length");
  for (Value *Input : Part.inputs())
    for (const DbgVariableRecord *Record : findDVRDeclares(Input))
      if (!Record->getVariable()->isParameter() && !C.Own.contains(Input))
        C.refuse("'" + Record->getVariable()->getName() +
                 "' has no value yet when the function starts");
}

/// Declarations may come first, since old C wants them there.
static bool isDeclaring(Instruction &I) {
  if (!I.mayWriteToMemory() || isa<LoadInst, LifetimeIntrinsic>(I))
    return true;
  if (const auto *Known = dyn_cast<IntrinsicInst>(&I);
      Known && Known->getIntrinsicID() == Intrinsic::stacksave)
    return true;
  if (!isa<StoreInst, MemIntrinsic>(I))
    return false;
  Value *Target = getUnderlyingObject(I.getOperand(isa<StoreInst>(I)));
  TinyPtrVector<DbgVariableRecord *> Records = findDVRDeclares(Target);
  return (isa<AllocaInst>(Target) || !Records.empty()) &&
         none_of(Records, [](const DbgVariableRecord *Record) {
           return Record->getVariable()->isParameter();
         });
}

void requireAtStart(const Clause &C) {
  SmallPtrSet<const BasicBlock *, 8> Seen;
  for (Instruction *At = &*prologueOf(*C.Place->getFunction()).end();
       At != C.Place;) {
    // Clang's own tests branch to a trap.
    const auto *Jump = dyn_cast<BranchInst>(At);
    bool GoesOn = Jump && (Jump->isUnconditional() ||
                           Jump->hasMetadata(LLVMContext::MD_nosanitize));
    if (GoesOn ? !Seen.insert(At->getSuccessor(0)).second
               : At->isTerminator() || !isDeclaring(*At))
      C.refuse("hornbeam_" + kindName(C.Subject.Kind) +
               " must come before the first statement of its function");
    At = GoesOn ? &At->getSuccessor(0)->front() : At->getNextNode();
  }
  requireOnlyParameters(C, C.Test);
}

// A struct may be returned in a wider type than its own.
void requireResultType(const Clause &C, const Function &Subject) {
  // Of __builtin_classify_type: complex numbers, and later structs and unions.
  constexpr uint64_t FirstClassWithParts = 9;
  const DataLayout &DL = Subject.getParent()->getDataLayout();
  Type *Ty = Subject.hasStructRetAttr() ? Subject.getParamStructRetType(0)
                                        : Subject.getReturnType();
  for (BasicBlock *Block : C.Test.blocks())
    for (Instruction &I : *Block) {
      if (!asMarker(I, "result"))
        continue;
      const auto *Bytes = dyn_cast<ConstantInt>(I.getOperand(0));
      const auto *Class = dyn_cast<ConstantInt>(I.getOperand(1));
      const auto *Load =
          I.hasOneUse() ? dyn_cast<LoadInst>(I.user_back()) : nullptr;
      bool Fits = Bytes && Class && Ty->isSized() &&
                  Bytes->getZExtValue() <= DL.getTypeAllocSize(Ty);
      if (Fits && Load && Class->getZExtValue() < FirstClassWithParts)
        Fits = Load->getType() == Ty ||
               (Ty->isIntegerTy() && Load->getType()->isIntegerTy() &&
                Bytes->getZExtValue() == DL.getTypeAllocSize(Ty));
      if (!Fits)
        C.refuse("the type in hornbeam_result is not that of the result");
    }
}

} // namespace hornbeam::lowering
