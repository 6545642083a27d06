//===- Normalise.cpp - A function's variables -----------------------------===//

#include "Core/Objects.h"
#include "Lower/Builder.h"
#include "Lower/Contracts/Contracts.h"
#include "Lower/Qualifiers.h"
#include "Lower/Source.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace hornbeam {

constexpr StringLiteral UnoptimisedAttribute = "hornbeam-unoptimised";

void markUnoptimised(Module &M) {
  for (Function &F : M)
    F.addFnAttr(UnoptimisedAttribute);
}

namespace lowering {

using core::Primitive;

bool isUnoptimised(const Function &F) {
  return F.hasFnAttribute(UnoptimisedAttribute) || F.hasOptNone();
}

bool returnsTwice(const CallBase &Call) {
  StringRef Name = calleeOf(Call) ? calleeOf(Call)->getName() : "";
  return Call.hasFnAttr(Attribute::ReturnsTwice) ||
         is_contained({"setjmp", "sigsetjmp", "savectx", "vfork", "getcontext",
                       "swapcontext", "llvm.eh.sjlj.setjmp"},
                      Name.ltrim('_'));
}

/// Whether \p Address, or one computed from it, is put in a variable.
static bool isAliased(const Value &Address) {
  return any_of(Address.users(), [&](const User *U) {
    if (const auto *Store = dyn_cast<StoreInst>(U))
      return Store->getValueOperand() == &Address;
    return isa<GetElementPtrInst>(U) ? isAliased(*U)
                                     : !isa<LoadInst, CallBase, CmpInst>(U);
  });
}

/// Notes what promotion would erase or blur.
static void describeLocals(Function &F) {
  DenseMap<const Value *, const DIType *> Types;
  for (Instruction &I : instructions(F))
    for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
      if (Record.isAddressOfVariable() || Record.isDbgAssign())
        Types[Record.getAddress()] = Record.getVariable()->getType();
  for (Instruction &I : instructions(F)) {
    if (!isa<AllocaInst>(I))
      continue;
    if (!isUnoptimised(F) || isAliased(I))
      I.setMetadata(AliasedLocal, MDNode::get(F.getContext(), {}));
    if (isDeclaredVolatile(I, Types.lookup(&I)))
      core::setTrait(I, core::Trait::Volatile);
    if (isDeclaredConst(Types.lookup(&I)))
      core::setTrait(I, core::Trait::DeclaredConst);
  }
}

/// Without this, promotion would read `undef`, and could drop an assertion.
static void storeArbitrary(AllocaInst &Variable, Instruction &After,
                           bool IsModel) {
  Builder B(After.getNextNode());
  B.SetCurrentDebugLocation(After.getDebugLoc());
  // A model reads none, and a trace would show each as an input.
  if (IsModel) {
    B.CreateStore(Constant::getNullValue(Variable.getAllocatedType()),
                  &Variable);
    return;
  }
  Value *Any = B.choose(Primitive::Arbitrary, Variable.getAllocatedType(),
                        "an uninitialised variable");
  Any->setName(Variable.getName());
  B.CreateStore(Any, &Variable);
}

static bool holdsPointers(const Type *Ty) {
  return Ty->isPointerTy() || any_of(Ty->subtypes(), holdsPointers);
}

/// Only at a `return` statement, as a function may end without one. A struct
/// is only copied.
static void requireWrittenResults(Function &F) {
  auto IsResult = [](const Value *Address) {
    return isa<AllocaInst>(getUnderlyingObject(Address)) &&
           getUnderlyingObject(Address)->getName().starts_with("retval");
  };
  for (Instruction &I : instructions(F)) {
    const auto *Load = isa<ReturnInst>(I) && I.getNumOperands() > 0
                           ? dyn_cast<LoadInst>(I.getOperand(0))
                           : nullptr;
    const auto *Slot =
        isa<StoreInst>(I) ? dyn_cast<AllocaInst>(I.getOperand(1)) : nullptr;
    bool Returns =
        Slot ? IsResult(Slot) && !Slot->getAllocatedType()->isAggregateType()
             : isa<ReturnInst>(I) && I.getNumOperands() > 0 &&
                   !(Load && IsResult(Load->getPointerOperand()));
    if (Returns && I.getOperand(0)->getType()->isSingleValueType() &&
        !isa<Constant>(I.getOperand(0)))
      Builder(&I).CreateCall(
          F.getParent()->getOrInsertFunction(
              RequireWrittenName,
              FunctionType::get(Type::getVoidTy(F.getContext()),
                                /*isVarArg=*/true)),
          I.getOperand(0));
  }
}

static void promoteLocals(Function &F, const Options &Opts, bool IsModel) {
  // A block is not lost while a variable points to it.
  bool KeepsPointers = Opts.Checks.contains(PropertyKind::Leak) && !IsModel &&
                       !F.hasMetadata(RelayingShell);
  // Each member of a promoted array would be a value of its own.
  constexpr uint64_t MaxBytes = 256;
  const DataLayout &DL = F.getParent()->getDataLayout();
  SmallVector<AllocaInst *> Variables;
  for (Instruction &I : F.getEntryBlock())
    if (auto *Variable = dyn_cast<AllocaInst>(&I);
        Variable && !Variable->isArrayAllocation() &&
        DL.getTypeAllocSize(Variable->getAllocatedType()).getKnownMinValue() <=
            MaxBytes &&
        !(KeepsPointers && holdsPointers(Variable->getAllocatedType())) &&
        isAllocaPromotable(Variable))
      Variables.push_back(Variable);

  for (AllocaInst *Variable : Variables) {
    for (User *U : SmallVector<User *>(Variable->users()))
      if (match(U, m_Intrinsic<Intrinsic::lifetime_start>()))
        storeArbitrary(*Variable, *cast<Instruction>(U), IsModel);
    storeArbitrary(*Variable, *Variable, IsModel);
  }
  // Promotion would turn what these promise into calls of llvm.assume.
  for (Instruction &I : instructions(F))
    if (isa<LoadInst>(I))
      I.dropUBImplyingAttrsAndMetadata();
  if (!IsModel)
    spellLoads(F);
  DominatorTree Tree(F);
  PromoteMemToReg(Variables, Tree);
}

void normalise(Function &F, const Options &Opts, bool IsModel) {
  if (isUnoptimised(F))
    readSanitizerMarks(F, Opts);
  EliminateUnreachableBlocks(F);
  describeLocals(F);
  if (isUnoptimised(F))
    addMissingLifetimes(F, Opts);

  if (isUnoptimised(F) && Opts.Checks.contains(PropertyKind::ReadOnly))
    guardConstLocals(F);
  releaseConstResults(F);
  if (!IsModel && Opts.Checks.contains(PropertyKind::Uninit))
    requireWrittenResults(F);

  // After longjmp, a variable has the value that it had at the jump.
  bool IsResumed = false;
  for (Instruction &I : instructions(F))
    if (auto *Call = dyn_cast<CallBase>(&I); Call && returnsTwice(*Call)) {
      Call->addFnAttr(Attribute::ReturnsTwice);
      IsResumed = true;
    }
  if (!IsResumed)
    promoteLocals(F, Opts, IsModel);
  else
    spellLoads(F);
  placeLocals(F);
}

} // namespace lowering
} // namespace hornbeam
