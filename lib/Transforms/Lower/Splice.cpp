//===- Splice.cpp - Inlining that changes nothing else --------------------===//

#include "Core/Hints.h"
#include "Lower/Builder.h"
#include "Lower/Simplify.h"

using namespace llvm;

namespace hornbeam::lowering {

void splice(Function &Callee, CallInst &Call) {
  BasicBlock *Before = Call.getParent(), *Entry = &Callee.getEntryBlock();
  BasicBlock *After = Before->splitBasicBlock(Call.getIterator());
  for (auto [Param, Arg] : zip(Callee.args(), Call.args())) {
    if (isa<Instruction>(Arg) && core::variableOf(*Arg).Name.empty() &&
        !core::variableOf(Param).Name.empty())
      core::setVariable(*Arg, core::variableOf(Param));
    Param.replaceAllUsesWith(Arg);
  }
  SmallVector<ReturnInst *> Returns;
  for (BasicBlock &Block : Callee)
    if (auto *Return = dyn_cast<ReturnInst>(Block.getTerminator()))
      Returns.push_back(Return);
  Call.getFunction()->splice(After->getIterator(), &Callee);
  Before->getTerminator()->setSuccessor(0, Entry);
  if (sourceOf(Callee) && !core::hasMark(Call, core::Mark::Hidden))
    core::setText(*Before->getTerminator(), locate(Callee).Function);

  if (!Call.use_empty() && Returns.empty()) {
    Call.replaceAllUsesWith(Constant::getNullValue(Call.getType()));
  } else if (!Call.use_empty()) {
    PHINode *Result = Builder(&Call).CreatePHI(Call.getType(), Returns.size());
    for (ReturnInst *Return : Returns)
      Result->addIncoming(Return->getReturnValue(), Return->getParent());
    if (!core::variableOf(Call).Name.empty())
      core::setVariable(*Result, core::variableOf(Call));
    Call.replaceAllUsesWith(Result);
  }
  for (ReturnInst *Return : Returns) {
    Builder(Return).CreateBr(After);
    Return->eraseFromParent();
  }
  Call.eraseFromParent();
  Callee.eraseFromParent();
}

} // namespace hornbeam::lowering
