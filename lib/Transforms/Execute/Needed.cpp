//===- Needed.cpp - The values that a call will still read ----------------===//

#include "Execute/Needed.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Dominators.h"

using namespace llvm;

namespace hornbeam::execute {

bool isNeededAfter(const Value &V, const Instruction &Point) {
  SmallSetVector<const Instruction *, 8> Starts;
  Starts.insert(Point.isTerminator() ? &Point : Point.getNextNode());
  for (size_t Next = 0; Next < Starts.size(); ++Next) {
    const BasicBlock &Block = *Starts[Next]->getParent();
    const Instruction *I = Starts[Next];
    for (; I && I != &V; I = I->getNextNode())
      if (!isa<PHINode>(I) && !core::is(*I, core::Primitive::Unwritten) &&
          is_contained(I->operand_values(), &V))
        return true;
    for (const BasicBlock *To : I ? SmallVector<const BasicBlock *>()
                                  : to_vector(successors(&Block))) {
      if (any_of(To->phis(), [&](auto &Phi) {
            return Phi.getIncomingValueForBlock(&Block) == &V;
          }))
        return true;
      Starts.insert(&To->front());
    }
  }
  return false;
}

ArrayRef<Operand> neededAfter(const Op *Done, Routine &Code,
                              const Image &Program) {
  auto [Entry, IsNew] = Code.Needed.try_emplace(Done);
  std::vector<Operand> &Needed = Entry->second;
  if (!IsNew)
    return Needed;
  if (!Done) {
    append_range(Needed, seq(Code.ParameterCount));
    return Needed;
  }
  const Instruction &Point = *Done->Source;
  DominatorTree Tree(const_cast<Function &>(*Point.getFunction()));
  // The search is slow, and most values end in the block that makes them.
  auto MayBeLive = [&](const Value *V) {
    const auto *I = dyn_cast<Instruction>(V);
    return !I || ((I->getParent() == Point.getParent() ||
                   I->isUsedOutsideOfBlock(I->getParent())) &&
                  Tree.dominates(I, &Point));
  };
  for (auto [V, First] : Code.Registers)
    if (MayBeLive(V) && isNeededAfter(*V, Point))
      append_range(
          Needed,
          seq<Operand>(First, First + divideCeil(Program.widthOf(*V), 64)));
  llvm::sort(Needed);
  return Needed;
}

} // namespace hornbeam::execute
