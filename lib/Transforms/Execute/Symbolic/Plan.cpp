//===- Plan.cpp - The order in which to run a function --------------------===//

#include "Execute/Symbolic/Plan.h"

using namespace llvm;

namespace hornbeam::symbolic {
namespace {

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
  Parts = core::orderParts(F, Loops);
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
