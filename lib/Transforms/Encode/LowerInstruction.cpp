//===- LowerInstruction.cpp - Instructions other than calls ---------------===//

#include "Encode/Intrinsics.h"
#include "Encode/Lowering.h"
#include "Memory/PointsTo.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace hornbeam {

FunctionLowering::Result FunctionLowering::lower(const Instruction &I) {
  if (const auto *Call = dyn_cast<CallInst>(&I))
    return lowerCall(*Call);
  if (const auto *Cast = dyn_cast<CastInst>(&I))
    return lowerCast(*Cast);
  const Value *First = I.getOperand(0);
  if (isa<BinaryOperator, UnaryOperator, FCmpInst>(I) &&
      First->getType()->isFloatingPointTy()) {
    SmallVector<Number, 2> Operands;
    for (const Use &Operand : I.operands())
      Operands.push_back(number(Operand));
    return Scalar{lowerFloatOperation(I, Operands, A, E)};
  }
  switch (I.getOpcode()) {
  case Instruction::ICmp: {
    Comparison Test = cast<ICmpInst>(I).getPredicate();
    return Scalar{Arithmetic::flag(
        First->getType()->isPointerTy()
            ? Memory.compare(Test, place(First), place(I.getOperand(1)))
            : A.compare(Test, number(First), number(I.getOperand(1))))};
  }
  case Instruction::Select:
    return lowerSelect(cast<SelectInst>(I));
  case Instruction::Alloca: {
    unsigned Width = Memory.Cells.OffsetWidth;
    Number Each = A.constant(APInt(
        Width, DL.getTypeAllocSize(cast<AllocaInst>(I).getAllocatedType())));
    return Scalar::of(
        Memory
            .allocate(&I, A.binary(Instruction::Mul,
                                   A.resize(number(First), Width, false), Each))
            .At);
  }
  case Instruction::GetElementPtr:
    return lowerAddress(cast<GetElementPtrInst>(I));
  case Instruction::Load:
    return lowerLoad(cast<LoadInst>(I));
  case Instruction::Store:
    lowerStore(cast<StoreInst>(I));
    return std::nullopt;
  default:
    return Scalar{lowerBinary(cast<BinaryOperator>(I))};
  }
}

Number FunctionLowering::lowerBinary(const BinaryOperator &I) {
  Opcode Op = I.getOpcode();
  if (auto It = KnownToFit.find({Op, I.getOperand(0), I.getOperand(1)});
      It != KnownToFit.end())
    return It->second;
  // This is how a bit-field is put together.
  if (I.isBitwiseLogicOp() && Op != Instruction::And &&
      !I.getType()->isIntegerTy(1) &&
      haveNoCommonBitsSet(I.getOperand(0), I.getOperand(1), SimplifyQuery(DL)))
    Op = Instruction::Add;
  return A.binary(Op, number(I.getOperand(0)), number(I.getOperand(1)));
}

Scalar FunctionLowering::lowerCast(const CastInst &I) {
  const Value *Source = I.getOperand(0);
  switch (I.getOpcode()) {
  case Instruction::BitCast:
    return value(Source);
  case Instruction::Trunc:
  case Instruction::ZExt:
  case Instruction::SExt:
    return {A.resize(number(Source), I.getType()->getIntegerBitWidth(),
                     isa<SExtInst>(I))};
  case Instruction::PtrToInt:
    return {Memory.address(place(Source))};
  case Instruction::IntToPtr:
    return Scalar::of(
        Memory.pointerAt(number(Source), Shared.Layout.addressOf(&I)));
  default:
    return {lowerFloatOperation(I, number(Source), A, E)};
  }
}

Scalar FunctionLowering::lowerSelect(const SelectInst &I) {
  Term Condition = number(I.getCondition()).T;
  Scalar Then = value(I.getTrueValue()), Else = value(I.getFalseValue());
  Then.Bits = A.select(Condition, Then.Bits, Else.Bits);
  if (Then.Index)
    Then.Index = A.select(Condition, *Then.Index, Else.pointer().Index);
  return Then;
}

Scalar FunctionLowering::lowerAddress(const GetElementPtrInst &I) {
  core::Displacement Step(I);
  Address To = Shared.Layout.addressOf(&I);
  Place From = place(I.getPointerOperand());
  // Null has no region of its own: it is in that of the result.
  if (isa<ConstantData>(I.getPointerOperand()))
    static_cast<Address &>(From) = To;
  return Scalar::of(
      Memory.advance(From, To, number(Step.Index), Step.Scale, isObserved(I)));
}

Scalar FunctionLowering::lowerLoad(const LoadInst &I) {
  Place From = place(I.getPointerOperand());
  uint64_t Size = DL.getTypeStoreSize(I.getType());
  bool IsPointer = I.getType()->isPointerTy();
  auto Narrow = [&](const Number &Bits) {
    return Scalar{A.resize(Bits, DL.getTypeSizeInBits(I.getType()), false)};
  };
  auto Inside = [&] {
    return IsPointer ? Scalar::of(Memory.loadPointer(
                           From, Shared.Layout.addressOf(&I)))
                     : Narrow(Memory.loadBits(From, Size));
  };
  if (!From.In->leadsOutside())
    return From.In->HasInputs ? noteValue(I, Inside()) : Inside();

  Scalar Loaded = Shared.variable(&I, I.getType(), I.getName());
  E.havoc(Shared.targets(Loaded));
  Memory.dispatch(
      From, [&] { Shared.assign(Loaded, Inside()); },
      [&] {
        Number Bits = Memory.loadOutside(From, Size);
        Shared.assign(Loaded, IsPointer ? Scalar::of(Memory.bareAddress(Bits))
                                        : Narrow(Bits));
      });
  return noteValue(I, Loaded);
}

void FunctionLowering::lowerStore(const StoreInst &I) {
  const Value *Data = I.getValueOperand();
  Place To = place(I.getPointerOperand());
  if (Data->getType()->isPointerTy())
    return Memory.dispatch(
        To, [&] { Memory.storePointer(To, place(Data)); },
        [&] {
          Memory.expose(*place(Data).In);
          Memory.storeOutside(To,
                              E.isRefined(Event::Kind::Outside)
                                  ? std::optional(Memory.address(place(Data)))
                                  : std::nullopt);
        });
  Number Bits = A.resize(value(Data).Bits,
                         DL.getTypeStoreSizeInBits(Data->getType()), false);
  Memory.dispatch(
      To, [&] { Memory.storeBits(To, Bits); },
      [&] { Memory.storeOutside(To, Bits); });
}

} // namespace hornbeam
