//===- Plan.cpp - The order in which to run a function --------------------===//

#include "Execute/Symbolic/Plan.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/CycleInfo.h"

using namespace llvm;

namespace hornbeam::symbolic {
namespace {

/// Sorts the parts of a loop, or of the function, by their edges. An inner loop
/// counts as one part, and the edges back to the head do not count.
class Sorter {
public:
  Sorter(const CycleInfo &Loops, const Cycle *Whole)
      : Loops(Loops), Whole(Whole) {}

  std::vector<Plan::Part> from(const BasicBlock &Head) {
    visit(Head);
    std::reverse(Finished.begin(), Finished.end());
    return std::move(Finished);
  }

private:
  void visit(const BasicBlock &Block) {
    const Cycle *Inner = Loops.getCycle(&Block);
    if (Whole && !Whole->contains(Inner))
      return;
    while (Inner != Whole && Inner->getParentCycle() != Whole)
      Inner = Inner->getParentCycle();
    const BasicBlock &Head = Inner == Whole ? Block : *Inner->getHeader();
    if (!Seen.insert(&Head).second)
      return;
    if (Inner == Whole) {
      // So the parts keep the order of the source.
      for (const BasicBlock *Next : reverse(successors(&Block)))
        visit(*Next);
      return Finished.push_back({&Block});
    }
    SmallVector<BasicBlock *> Exits;
    Inner->getExitBlocks(Exits);
    for (const BasicBlock *Next : Exits)
      visit(*Next);
    Finished.push_back({&Head, Sorter(Loops, Inner).from(Head)});
  }

  const CycleInfo &Loops;
  const Cycle *Whole;
  DenseSet<const BasicBlock *> Seen;
  std::vector<Plan::Part> Finished;
};

bool isUsedAfterItsLoop(const Instruction &I, const CycleInfo &Loops) {
  const Cycle *Own = Loops.getCycle(I.getParent());
  return Own && any_of(I.uses(), [&](const Use &U) {
           const auto *Phi = dyn_cast<PHINode>(U.getUser());
           return !Own->contains(Loops.getCycle(
               Phi ? Phi->getIncomingBlock(U)
                   : cast<Instruction>(U.getUser())->getParent()));
         });
}

} // namespace

Plan::Plan(const Function &F) {
  CycleInfo Loops;
  Loops.compute(const_cast<Function &>(F));
  Parts = Sorter(Loops, nullptr).from(F.getEntryBlock());
  for (const Argument &Param : F.args())
    Homes[&Param] = {SharedCount++, false};
  for (const BasicBlock &Block : F) {
    BlockNumbers.try_emplace(&Block, BlockNumbers.size());
    for (const Instruction &I : Block) {
      if (std::optional<core::Primitive> Op = core::primitiveOf(I))
        Primitives[&I] = *Op;
      if (I.getType()->isVoidTy())
        continue;
      bool IsCarried = isUsedAfterItsLoop(I, Loops);
      Homes[&I] = {IsCarried ? CarriedCount++ : SharedCount++, IsCarried};
    }
  }
}

} // namespace hornbeam::symbolic
