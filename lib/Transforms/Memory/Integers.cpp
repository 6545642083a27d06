//===- Integers.cpp - Where an address in an integer came from ------------===//
//
// An integer that becomes a pointer is traced back to the pointers that it may
// have been made from. Only their objects are searched for its address.
//
//===----------------------------------------------------------------------===//

#include "Memory/PointsTo.h"

using namespace llvm;

namespace hornbeam {

/// An index or a size, which says nothing of the object.
static bool isPlainNumber(const Value *V) {
  const auto *I = dyn_cast<Instruction>(V);
  return isa<Constant>(V) || (I && (isa<SExtInst, ZExtInst>(I) ||
                                    I->getOpcode() == Instruction::Mul));
}

void PointsTo::traceInteger(const Value *V) {
  if (isa<Constant>(V) || !Traced.insert(V))
    return;
  auto ComesFrom = [&](const Value *Origin, int64_t Added = 0) {
    if (isa<Constant>(Origin) && !Origin->getType()->isPointerTy())
      return;
    if (!Origin->getType()->isPointerTy())
      traceInteger(Origin);
    Cell Source = cell(Origin) + Added;
    Graph.unify(cell(V), Source);
  };
  const auto *I = dyn_cast<Instruction>(V);
  if (!I)
    return;
  if (const auto *Load = dyn_cast<LoadInst>(I)) {
    Cell Stored = Graph.link(cell(Load->getPointerOperand()));
    Graph.unify(cell(V), Stored);
  } else if (isa<PHINode, SelectInst>(I)) {
    for (const Value *Operand : drop_begin(I->operands(), isa<SelectInst>(I)))
      ComesFrom(Operand);
  } else if (isa<CastInst>(I) || core::is(*I, core::Primitive::Distance)) {
    ComesFrom(I->getOperand(0));
  }
  if (!isa<BinaryOperator>(I))
    return;

  bool Adds = I->getOpcode() == Instruction::Add;
  const auto *Fixed = dyn_cast<ConstantInt>(I->getOperand(1));
  if (Fixed && Fixed->getValue().isSignedIntN(32) && !Folds &&
      (Adds || I->getOpcode() == Instruction::Sub))
    return ComesFrom(I->getOperand(0),
                     Adds ? Fixed->getSExtValue() : -Fixed->getSExtValue());
  for (const Value *Operand : I->operands())
    if (!isPlainNumber(Operand))
      ComesFrom(Operand);
  // A tag in the low bits is taken off again. Anything else moves the pointer.
  const auto *Operand = dyn_cast<BinaryOperator>(I->getOperand(0));
  if (Folds || !I->isBitwiseLogicOp() ||
      (Operand && !Operand->isBitwiseLogicOp()))
    Graph.addStride(cell(V), 1);
}

/// Through calls and memory, where the way depends on what is known so far.
void PointsTo::traceIntegersFurther() {
  auto Join = [&](const Value *Use, const Value *Origin) {
    if (isa<Constant>(Origin))
      return;
    traceInteger(Origin);
    Cell Source = cell(Origin);
    Graph.unify(cell(Use), Source);
  };
  for (const auto &[Call, Targets] : Callees)
    for (const Function *Callee : Targets) {
      if (Traced.empty() || !core::canCall(*Call, *Callee))
        continue;
      for (auto [Param, Arg] : zip(Callee->args(), Call->args()))
        if (Traced.contains(&Param))
          Join(&Param, Arg);
      if (Traced.contains(Call))
        for (const BasicBlock &Block : *Callee)
          if (isa<ReturnInst>(Block.getTerminator()))
            Join(Call, Block.getTerminator()->getOperand(0));
    }

  for (const StoreInst *Store : IntegerStores) {
    Cell At = Graph.find(cell(Store->getPointerOperand()));
    if (!Graph[At].Links.contains(At.Offset))
      continue;
    traceInteger(Store->getValueOperand());
    Cell Source = cell(Store->getValueOperand());
    Graph.unify(Graph.link(At), Source);
  }
}

} // namespace hornbeam
