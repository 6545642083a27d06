//===- Normalise.cpp - Fewer kinds of instruction -------------------------===//

#include "Prepare/Calls.h"
#include "Prepare/Prepare.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/LowerAtomic.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace hornbeam {

static SmallVector<Instruction *> snapshot(Function &F) {
  return SmallVector<Instruction *>(make_pointer_range(instructions(F)));
}

static void replace(Instruction &Old, Value *New) {
  if (New)
    Old.replaceAllUsesWith(New);
  Old.eraseFromParent();
}

static void expandConstantExpressions(Function &F) {
  SmallVector<Instruction *> Pending = snapshot(F);
  while (!Pending.empty()) {
    Instruction *User = Pending.pop_back_val();
    auto *Phi = dyn_cast<PHINode>(User);
    for (Use &Operand : User->operands()) {
      auto *Expression = dyn_cast<ConstantExpr>(Operand.get());
      if (!Expression)
        continue;
      Instruction *New = Expression->getAsInstruction();
      BasicBlock *From = Phi ? Phi->getIncomingBlock(Operand) : nullptr;
      New->insertInto(Phi ? From : User->getParent(),
                      (Phi ? From->getTerminator() : User)->getIterator());
      New->setDebugLoc(User->getDebugLoc());
      if (Phi)
        Phi->setIncomingValueForBlock(From, New);
      else
        Operand.set(New);
      Pending.push_back(New);
    }
  }
}

/// The callee makes the copy that `byval` asks for.
static void copyByValueArguments(Function &F) {
  IRBuilder<> B(&F.getEntryBlock(), F.getEntryBlock().begin());
  for (Argument &Param : F.args()) {
    if (!Param.hasByValAttr())
      continue;
    Type *Ty = Param.getParamByValType();
    AllocaInst *Copy = B.CreateAlloca(Ty, nullptr, Param.getName());
    Param.replaceAllUsesWith(Copy);
    B.CreateMemCpy(Copy, Align(), &Param, Align(),
                   F.getParent()->getDataLayout().getTypeAllocSize(Ty));
    Param.removeAttr(Attribute::ByVal);
  }
}

static void lowerIntrinsic(IntrinsicInst &Call) {
  IRBuilder<> B(&Call);
  switch (Call.getIntrinsicID()) {
  case Intrinsic::assume:
    // LLVM's analyses would apply it to the code before it, too.
    B.CreateCall(Call.getModule()->getOrInsertFunction(
                     marker::BuiltinAssume, B.getVoidTy(), B.getInt32Ty()),
                 B.CreateZExt(Call.getArgOperand(0), B.getInt32Ty()));
    return replace(Call, nullptr);
  case Intrinsic::expect:
  case Intrinsic::expect_with_probability:
  case Intrinsic::threadlocal_address:
  case Intrinsic::ptr_annotation:
    return replace(Call, Call.getArgOperand(0));
  case Intrinsic::fmuladd:
    return replace(Call, B.CreateFAdd(B.CreateFMul(Call.getArgOperand(0),
                                                   Call.getArgOperand(1)),
                                      Call.getArgOperand(2)));
  default:
    return;
  }
}

void prep::normalise(Function &F) {
  EliminateUnreachableBlocks(F);
  copyByValueArguments(F);
  for (Instruction *I : snapshot(F)) {
    if (auto *Call = dyn_cast<IntrinsicInst>(I))
      lowerIntrinsic(*Call);
    else if (auto *Exchange = dyn_cast<AtomicCmpXchgInst>(I);
             Exchange && !Exchange->isWeak())
      lowerAtomicCmpXchgInst(Exchange);
    else if (auto *Update = dyn_cast<AtomicRMWInst>(I))
      lowerAtomicRMWInst(Update);
    else if (isa<FenceInst>(I))
      replace(*I, nullptr);
  }
  expandConstantExpressions(F);
}

static bool isAlwaysDefined(const Instruction &I) {
  if (I.isIntDivRem())
    return match(I.getOperand(1), m_StrictlyPositive());
  if (I.isShift())
    return false;
  return isa<ICmpInst, ZExtInst, SExtInst, TruncInst, BinaryOperator>(I) &&
         I.getType()->isIntegerTy() && !I.hasPoisonGeneratingFlags();
}

void prep::foldConstants(Function &F) {
  for (Instruction *I : snapshot(F))
    if (isAlwaysDefined(*I) && all_of(I->operands(), IsaPred<ConstantInt>))
      if (Constant *Folded =
              ConstantFoldInstruction(I, F.getParent()->getDataLayout()))
        replace(*I, Folded);
  for (BasicBlock &B : F)
    if (const Instruction *End = B.getTerminator();
        isa<BranchInst>(End) && isa<ConstantInt>(End->getOperand(0)))
      ConstantFoldTerminator(&B);
  EliminateUnreachableBlocks(F);
}

/// Without this, promotion would read `undef`, and could drop an assertion.
static void storeArbitrary(AllocaInst &Variable, Instruction &After) {
  Type *Ty = Variable.getAllocatedType();
  std::string Name = marker::Uninitialised.str();
  raw_string_ostream(Name) << *Ty;
  IRBuilder<> B(After.getNextNode());
  B.SetCurrentDebugLocation(After.getDebugLoc());
  B.CreateStore(
      B.CreateCall(Variable.getModule()->getOrInsertFunction(Name, Ty), {},
                   Variable.getName()),
      &Variable);
}

void prep::promoteLocals(Function &F) {
  // After longjmp, a variable has the value that it had at the jump.
  if (F.callsFunctionThatReturnsTwice())
    return;
  SmallVector<AllocaInst *> Variables;
  for (Instruction &I : F.getEntryBlock())
    if (auto *Variable = dyn_cast<AllocaInst>(&I);
        Variable && !Variable->isArrayAllocation() &&
        isAllocaPromotable(Variable))
      Variables.push_back(Variable);

  for (AllocaInst *Variable : Variables) {
    for (User *U : SmallVector<User *>(Variable->users()))
      if (match(U, m_Intrinsic<Intrinsic::lifetime_start>()))
        storeArbitrary(*Variable, *cast<Instruction>(U));
    storeArbitrary(*Variable, *Variable);
  }
  DominatorTree Tree(F);
  PromoteMemToReg(Variables, Tree);
  for (Instruction *I : snapshot(F))
    if (auto *Call = dyn_cast<CallBase>(I);
        Call && Call->use_empty() && calleeOf(*Call) &&
        calleeOf(*Call)->getName().starts_with(marker::Uninitialised))
      Call->eraseFromParent();
}

/// The pointer whose address is \p Address, or null if that is not evident.
static Value *pointerFor(Value *Address, IRBuilder<> &B) {
  Value *Base = nullptr, *Offset = nullptr;
  if (match(Address, m_PtrToInt(m_Value(Base))))
    return Base;
  bool Adds = match(Address, m_Add(m_Value(Base), m_Value(Offset)));
  if (!Adds && !match(Address, m_Sub(m_Value(Base), m_Value(Offset))))
    return nullptr;
  // Any other offset could be the distance to another object.
  if (!isa<ConstantInt, ZExtInst, SExtInst>(Offset) &&
      !match(Offset, m_c_Mul(m_Value(), m_ConstantInt())))
    return nullptr;
  Value *Pointer = pointerFor(Base, B);
  return Pointer ? B.CreatePtrAdd(Pointer, Adds ? Offset : B.CreateNeg(Offset))
                 : nullptr;
}

void prep::recoverPointers(Function &F) {
  const DataLayout &Layout = F.getParent()->getDataLayout();
  for (Instruction *I : snapshot(F)) {
    if (!isa<IntToPtrInst>(I) || !I->getOperand(0)->getType()->isIntegerTy(
                                     Layout.getPointerSizeInBits()))
      continue;
    IRBuilder<> B(I);
    if (Value *Pointer = pointerFor(I->getOperand(0), B))
      replace(*I, Pointer);
  }
}

} // namespace hornbeam
