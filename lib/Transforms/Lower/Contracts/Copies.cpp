//===- Copies.cpp - A condition, once more --------------------------------===//

#include "Core/Hints.h"
#include "Lower/Contracts/Clause.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace hornbeam::lowering {

using Mode = ClauseUse::Mode;

/// A copy has the line of its clause, and the scope of the code around it.
static DebugLoc locationOfCopy(const DebugLoc &Own, const DebugLoc &Around) {
  if (!Around || Around->getFile() != Own->getFile())
    return Own;
  return DILocation::get(Own->getContext(), Own.getLine(), Own.getCol(),
                         Around->getScope());
}

void Copier::copy(const Region &Original, ClauseUse Use) const {
  BasicBlock *Before = B.GetInsertBlock(), *Next = Before->getNextNode();
  ValueToValueMapTy Copies;
  if (Inputs)
    for (auto [From, To] : *Inputs)
      Copies[From] = To;
  SmallVector<BasicBlock *> Blocks;
  for (BasicBlock *Block : Original.blocks()) {
    Blocks.push_back(CloneBasicBlock(Block, Copies, "", Before->getParent()));
    Copies[Block] = Blocks.back();
    if (Next)
      Blocks.back()->moveBefore(Next);
  }
  remapInstructionsInBlocks(Blocks, Copies);
  auto &Begin = cast<CallInst>(*Copies[Original.Begin]);
  Begin.setArgOperand(0, B.getInt32(static_cast<unsigned>(Use.As)));
  Begin.setArgOperand(1, B.getInt32(Use.Id));
  DebugLoc Where =
      locationOfCopy(Begin.getDebugLoc(), B.getCurrentDebugLocation());
  for (BasicBlock *Block : Blocks)
    for (Instruction &I : make_early_inc_range(*Block)) {
      I.setDebugLoc(Where);
      if (I.isTerminator())
        core::setMark(I, core::Mark::Hidden);
      const auto *Call = dyn_cast<CallInst>(&I);
      if (Call && Call->getCalledOperand()->getName() == ValidName &&
          GetsObjects != Fresh::All &&
          !(GetsObjects == Fresh::Result && I.getOperand(2) == Result))
        I.setOperand(2, ConstantPointerNull::get(B.getPtrTy()));
      if (asMarker(I, "result")) {
        I.replaceAllUsesWith(Result);
        I.eraseFromParent();
      }
    }
  core::setMark(*B.CreateBr(Blocks.front()), core::Mark::Hidden);
  BasicBlock *Last = cast<Instruction>(*Copies[Original.End]).getParent();
  Last->getTerminator()->eraseFromParent();
  B.SetInsertPoint(Last);
}

void Copier::copyOlds(const Clause &C, Mode As) const {
  for (const Region &Old : C.Olds)
    copy(Old, {As, C.Id});
}

void Copier::reach(const Clause &C) const {
  B.primitive(core::Primitive::Reach, B.getInt32(C.Id))
      ->setDebugLoc(locationOfCopy(C.location(), B.getCurrentDebugLocation()));
}

void Copier::copyTest(const Clause &C, Mode As) const {
  if (As == Mode::Checked)
    reach(C);
  copy(C.Test, {As, C.Id});
}

void insertCode(Instruction &Next, function_ref<void(Builder &)> Write) {
  BasicBlock *Before = Next.getParent(),
             *After = Before->splitBasicBlock(&Next);
  Before->getTerminator()->eraseFromParent();
  Builder B(Before);
  B.SetCurrentDebugLocation(Next.getDebugLoc());
  Write(B);
  core::setMark(*B.CreateBr(After), core::Mark::Hidden);
}

} // namespace hornbeam::lowering
