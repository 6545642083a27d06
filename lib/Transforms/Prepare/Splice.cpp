//===- Splice.cpp - Inlining that changes nothing else --------------------===//
//
// LLVM's inliner simplifies as it copies, which turns `1 / 0` into poison and
// `x / x` into 1, and so hides undefined behaviour from --check.
//
//===----------------------------------------------------------------------===//

#include "Calls.h"
#include "Prepare/Prepare.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam {

/// The caller may pass here many times, and each time the variables are new.
static void hoistLocals(BasicBlock &Entry, BasicBlock &CallersEntry) {
  for (Instruction &I : make_early_inc_range(Entry)) {
    auto *Local = dyn_cast<AllocaInst>(&I);
    if (!Local || !Local->isStaticAlloca())
      continue;
    if (none_of(Local->users(), IsaPred<LifetimeIntrinsic>))
      IRBuilder<>(Local).CreateLifetimeStart(Local);
    Local->moveBefore(CallersEntry, CallersEntry.begin());
  }
}

void prep::splice(Function &Callee, CallInst &Call) {
  Function &Caller = *Call.getFunction();
  LLVMContext &Context = Call.getContext();
  BasicBlock *Before = Call.getParent(), *Entry = &Callee.getEntryBlock();
  BasicBlock *After = Before->splitBasicBlock(Call.getIterator());
  hoistLocals(*Entry, Caller.getEntryBlock());
  for (auto [Param, Arg] : zip(Callee.args(), Call.args()))
    Param.replaceAllUsesWith(Arg);

  SmallVector<ReturnInst *> Returns;
  for (BasicBlock &Block : Callee) {
    if (auto *Return = dyn_cast<ReturnInst>(Block.getTerminator()))
      Returns.push_back(Return);
    // A library model has no lines of its own.
    for (Instruction &I : Block)
      if (!I.getDebugLoc() && !Callee.getSubprogram())
        I.setDebugLoc(Call.getDebugLoc());
    if (!Callee.getSubprogram())
      Block.getTerminator()->setMetadata(marker::Hidden,
                                         MDNode::get(Context, {}));
  }
  Caller.splice(After->getIterator(), &Callee);
  Before->getTerminator()->setSuccessor(0, Entry);
  if (Callee.getSubprogram() && !Call.hasMetadata(marker::Hidden))
    Before->getTerminator()->setMetadata(marker::Inlined,
                                         Callee.getSubprogram());

  if (!Call.use_empty() && Returns.size() == 1) {
    Call.replaceAllUsesWith(Returns.front()->getReturnValue());
  } else if (!Call.use_empty()) {
    PHINode *Result =
        IRBuilder<>(&Call).CreatePHI(Call.getType(), Returns.size());
    for (ReturnInst *Return : Returns)
      Result->addIncoming(Return->getReturnValue(), Return->getParent());
    Call.replaceAllUsesWith(Result);
  }
  for (ReturnInst *Return : Returns) {
    IRBuilder<>(Return).CreateBr(After);
    Return->eraseFromParent();
  }
  Call.eraseFromParent();
  Callee.eraseFromParent();
}

} // namespace hornbeam
