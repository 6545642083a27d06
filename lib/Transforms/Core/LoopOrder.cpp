//===- LoopOrder.cpp - The order of blocks and loops ----------------------===//

#include "Core/LoopOrder.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Function.h"

using namespace llvm;

namespace hornbeam::core {

namespace {

/// Sorts the parts of a loop, or of the function, by their edges. An inner loop
/// counts as one part, and the edges back to the head do not count.
class Sorter {
public:
  Sorter(const CycleInfo &Loops, const Cycle *Whole)
      : Loops(Loops), Whole(Whole) {}

  std::vector<Part> from(const BasicBlock &Head) {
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
  std::vector<Part> Finished;
};

} // namespace

std::vector<Part> orderParts(const Function &F, const CycleInfo &Loops) {
  return Sorter(Loops, nullptr).from(F.getEntryBlock());
}

} // namespace hornbeam::core
