//===- Builder.cpp - Writing Core -----------------------------------------===//

#include "Lower/Builder.h"
#include "Core/Hints.h"
#include "Core/Objects.h"
#include "llvm/ADT/SmallString.h"

using namespace llvm;

namespace hornbeam::lowering {

GlobalVariable *addVariable(Module &M, const Twine &Name, uint64_t Bytes) {
  Constant *Zeros = core::makeInitialiser({}, Bytes, M);
  return new GlobalVariable(M, Zeros->getType(), false,
                            GlobalValue::InternalLinkage, Zeros, Name);
}

static CallInst *withText(CallInst *Call, const Twine &Text) {
  SmallString<64> Buffer;
  if (StringRef Flat = Text.toStringRef(Buffer); !Flat.empty())
    core::setText(*Call, Flat);
  return Call;
}

CallInst *Builder::primitive(core::Primitive Op, ArrayRef<Value *> Args,
                             const Twine &Text) {
  Function *Callee = core::declare(Op, *GetInsertBlock()->getModule(),
                                   Args.empty() ? nullptr : Args[0]->getType());
  return withText(CreateCall(Callee, Args), Text);
}

CallInst *Builder::choose(core::Primitive Op, Type *Ty, const Twine &Text) {
  return withText(
      CreateCall(core::declare(Op, *GetInsertBlock()->getModule(), Ty)), Text);
}

IntegerType *Builder::getWordTy() {
  return getIntPtrTy(GetInsertBlock()->getModule()->getDataLayout());
}

ConstantInt *Builder::getWord(int64_t Value) {
  return getInt(APInt(64, Value, /*isSigned=*/true)
                    .sextOrTrunc(getWordTy()->getBitWidth()));
}

Value *Builder::advance(Value *Pointer, int64_t Bytes) {
  return Bytes == 0 ? Pointer : CreatePtrAdd(Pointer, getWord(Bytes));
}

BasicBlock *Builder::newBlock() {
  return BasicBlock::Create(Context, "", GetInsertBlock()->getParent(),
                            GetInsertBlock()->getNextNode());
}

void Builder::fork(Value *Condition, BasicBlock *Then, BasicBlock *Else) {
  core::setMark(*CreateCondBr(Condition, Then, Else), core::Mark::Hidden);
}

void Builder::when(Value *Condition, function_ref<void()> Then) {
  BasicBlock *After = newBlock(), *Taken = newBlock();
  fork(Condition, Taken, After);
  SetInsertPoint(Taken);
  Then();
  CreateBr(After);
  SetInsertPoint(After);
}

void Builder::insertWhen(Value *Condition, function_ref<void()> Then) {
  BasicBlock *Before = GetInsertBlock(),
             *After = Before->splitBasicBlock(GetInsertPoint());
  Before->getTerminator()->eraseFromParent();
  SetInsertPoint(Before);
  when(Condition, Then);
  core::setMark(*CreateBr(After), core::Mark::Hidden);
  DebugLoc Here = getCurrentDebugLocation();
  SetInsertPoint(&After->front());
  SetCurrentDebugLocation(Here);
}

Builder::Values Builder::either(Value *Condition, function_ref<Values()> Then,
                                function_ref<Values()> Else) {
  BasicBlock *After = newBlock(), *Second = newBlock(), *First = newBlock();
  fork(Condition, First, Second);
  auto Emit = [&](BasicBlock *&Block, function_ref<Values()> Body) {
    SetInsertPoint(Block);
    Values Result = Body();
    Block = CreateBr(After)->getParent();
    return Result;
  };
  Values FromFirst = Emit(First, Then), FromSecond = Emit(Second, Else), Joined;
  SetInsertPoint(After);
  for (auto [A, B] : zip_equal(FromFirst, FromSecond)) {
    PHINode *Phi = CreatePHI(A->getType(), 2);
    Phi->addIncoming(A, First);
    Phi->addIncoming(B, Second);
    Joined.push_back(Phi);
  }
  return Joined;
}

void Builder::halt() {
  CreateUnreachable();
  SetInsertPoint(newBlock());
}

} // namespace hornbeam::lowering
