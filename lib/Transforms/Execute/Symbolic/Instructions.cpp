//===- Instructions.cpp - Values, and what computes them ------------------===//

#include "Execute/Symbolic/Numbers.h"
#include "Execute/Symbolic/Unroller.h"
#include "hornbeam/Support/Clock.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam::symbolic {

unsigned Unroller::widthOf(const Value &V) const {
  return DL.getTypeSizeInBits(V.getType());
}

Scalar &Unroller::homeOf(const Value &V) {
  Plan::Home Own = Top->Order.Homes.lookup(&V);
  return (Own.IsCarried ? Now.Carried : Top->Shared)[Own.Number];
}

Scalar Unroller::refine(const Scalar &Value) const {
  if (!Value.isPointer())
    return Routes.refine(Now.Route, Value.Bits);
  Pointer Left;
  for (const Target &Each : Value.Targets) {
    Expr When = Routes.refine(Now.Route, Each.When);
    if (!When.isFalse())
      Left.push_back(
          {Each.Object, When, Routes.refine(Now.Route, Each.Offset)});
    if (When.isTrue())
      return pointerInto(Each.Object, Left.back().Offset);
  }
  if (Left.size() == 1)
    Left.front().When = flag(true);
  return Left.empty() ? Value : Left;
}

Scalar Unroller::valueOf(const Value *V) {
  if (const auto *Integer = dyn_cast<ConstantInt>(V))
    return constant(Integer->getValue());
  if (const auto *Float = dyn_cast<ConstantFP>(V))
    return constant(Float->getValueAPF().bitcastToAPInt());
  if (const auto *Global = dyn_cast<GlobalObject>(V))
    return pointerInto(Space.idOf(*Global), Space.word(0));
  if (isa<ConstantPointerNull>(V))
    return pointerInto(Bare, Space.word(0));
  return refine(homeOf(*V));
}

Scalar Unroller::anything(const Value &Of) const {
  Expr Bits = variable(widthOf(Of));
  return Of.getType()->isPointerTy() ? Scalar(pointerInto(Wild, Bits)) : Bits;
}

// Of a pointer to an object, the interpreter only needs that it is not null.
Scalar Unroller::noteChoice(Scalar Chosen) {
  Expr Told = Chosen.isPointer() ? Space.word(1) : Chosen.Bits;
  for (const Target &Each : Chosen.Targets)
    if (!Each.hasObject())
      Told = select(Each.When, Each.Offset, Told);
  add(Step::Kind::Choice, Told);
  return Chosen;
}

Scalar Unroller::calculate() {
  const Instruction &I = *At;
  switch (I.getOpcode()) {
  case Instruction::Alloca: {
    uint64_t Each = DL.getTypeAllocSize(cast<AllocaInst>(I).getAllocatedType());
    Pointer New =
        allocate(resize(number(0), Space.WordWidth) * Space.word(Each));
    Top->Locals.push_back(New.front().Object);
    return New;
  }
  case Instruction::GetElementPtr: {
    Expr Bytes =
        number(1) *
        Space.word(core::Displacement(cast<GetElementPtrInst>(I)).Scale);
    Pointer Moved = pointer(0);
    for (Target &Each : Moved)
      Each.Offset = Each.Offset + Bytes;
    return Moved;
  }
  case Instruction::Load:
    return noteChoice(load(pointer(0), &Presence::Bytes));
  case Instruction::PtrToInt:
    return Space.addressOf(pointer(0));
  case Instruction::IntToPtr:
    return Space.pointerAt(number(0));
  case Instruction::Select:
    return either(
        number(0), [&] { return operand(1); }, [&] { return operand(2); });
  default:
    if (isa<ICmpInst>(I) && I.getOperand(0)->getType()->isPointerTy())
      return comparePointers(cast<ICmpInst>(I).getPredicate());
    SmallVector<Expr, 3> Operands;
    for (unsigned Position : seq(I.getNumOperands() - isa<CallInst>(I)))
      Operands.push_back(number(Position));
    return compute(I, Operands);
  }
}

void Unroller::runInstruction(const Instruction &I) {
  constexpr double SecondsPerInstruction = 1e-6;
  spend(SecondsPerInstruction);
  auto Primitive = Top->Order.Primitives.find(&I);
  bool IsPrimitive = Primitive != Top->Order.Primitives.end();
  if (isa<StoreInst>(I))
    return store();
  if (isa<CallInst>(I) && !IsPrimitive && !isa<IntrinsicInst>(I))
    return call(cast<CallInst>(I));
  Scalar Result = IsPrimitive ? runPrimitive(Primitive->second) : calculate();
  if (!I.getType()->isVoidTy())
    homeOf(I) = std::move(Result);
}

} // namespace hornbeam::symbolic
