//===- Rereads.cpp - A short search backwards from each load --------------===//

#include "Abstract/Rereads.h"
#include "Core/Core.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam::abstract {

using core::Primitive;

static bool mayChangeMemory(const Instruction &I) {
  if (std::optional<Primitive> Own = core::primitiveOf(I))
    return *Own > Primitive::Distance;
  return isa<StoreInst, CallInst, AllocaInst>(I);
}

static bool areEqual(const Value *First, const Value *Second,
                     unsigned Depth = 0) {
  constexpr unsigned MaxDepth = 4;
  if (First == Second)
    return true;
  const auto *X = dyn_cast<Instruction>(First),
             *Y = dyn_cast<Instruction>(Second);
  if (!X || !Y || Depth == MaxDepth || !X->isSameOperationAs(Y))
    return false;
  return (isa<GetElementPtrInst, SExtInst, ZExtInst>(X) ||
          (X->isBinaryOp() && X->getType()->isIntegerTy())) &&
         all_of(seq(X->getNumOperands()), [&](unsigned At) {
           return areEqual(X->getOperand(At), Y->getOperand(At), Depth + 1);
         });
}

static const Instruction *onlyPredecessor(const Instruction &I) {
  if (I.getPrevNode())
    return I.getPrevNode();
  const BasicBlock *Before = I.getParent()->getSinglePredecessor();
  return Before ? Before->getTerminator() : nullptr;
}

Rereads findRereads(const Function &F) {
  constexpr unsigned MaxDistance = 60;
  Rereads Found;
  for (const Instruction &Later : instructions(F)) {
    const Instruction *At =
        isa<LoadInst>(Later) ? onlyPredecessor(Later) : nullptr;
    for (unsigned Left = MaxDistance; At && Left > 0 && !mayChangeMemory(*At);
         At = onlyPredecessor(*At), --Left)
      if (const auto *Earlier = dyn_cast<LoadInst>(At);
          Earlier && !Earlier->use_empty() &&
          Earlier->getType() == Later.getType() &&
          areEqual(Earlier->getOperand(0), Later.getOperand(0))) {
        Found[&Later] = Earlier;
        break;
      }
  }
  return Found;
}

} // namespace hornbeam::abstract
