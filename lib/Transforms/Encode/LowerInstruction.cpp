//===- LowerInstruction.cpp - Instructions other than calls ---------------===//

#include "Encode/Intrinsics.h"
#include "Encode/Lowering.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace hornbeam {

/// The pointers whose distance \p I computes, if it computes one.
static std::pair<const Value *, const Value *> distanceOf(const Value &V) {
  const auto *I = dyn_cast<BinaryOperator>(&V);
  if (!I || I->getOpcode() != Instruction::Sub)
    return {};
  const auto *To = dyn_cast<PtrToIntInst>(I->getOperand(0));
  const auto *From = dyn_cast<PtrToIntInst>(I->getOperand(1));
  if (!To || !From)
    return {};
  return {To->getPointerOperand(), From->getPointerOperand()};
}

static bool computesOnVectors(const Instruction &I) {
  if (isa<LoadInst, StoreInst, BitCastInst, CallBase, FreezeInst,
          ExtractValueInst, InsertValueInst>(I))
    return false;
  return I.getType()->isVectorTy() || any_of(I.operands(), [](const Use &U) {
           return U->getType()->isVectorTy();
         });
}

Scalars FunctionLowering::lower(const Instruction &I) {
  if (computesOnVectors(I))
    return unmodelled(I, "a vector operation");
  if (const auto *Call = dyn_cast<CallBase>(&I))
    return lowerCall(*Call);
  if (const auto *Cast = dyn_cast<CastInst>(&I))
    return lowerCast(*Cast);
  if (isa<BinaryOperator, UnaryOperator, FCmpInst>(I) &&
      I.getOperand(0)->getType()->isFloatingPointTy()) {
    SmallVector<Number, 2> Operands;
    for (const Use &Operand : I.operands())
      Operands.push_back(number(Operand));
    return {{lowerFloatOperation(I, Operands, A, E)}};
  }
  if (const auto *Binary = dyn_cast<BinaryOperator>(&I))
    return {{lowerBinary(*Binary)}};

  const Value *First = I.getNumOperands() > 0 ? I.getOperand(0) : nullptr;
  switch (I.getOpcode()) {
  case Instruction::ICmp: {
    Comparison Test = cast<ICmpInst>(I).getPredicate();
    return {{Arithmetic::flag(
        First->getType()->isPointerTy()
            ? Memory.compare(Test, place(First), place(I.getOperand(1)))
            : A.compare(Test, number(First), number(I.getOperand(1))))}};
  }
  case Instruction::Select:
    return lowerSelect(cast<SelectInst>(I));
  case Instruction::Freeze:
    // Poison becomes any value here, not just the wrapped one that stood for
    // it.
    if (!I.hasMetadata(marker::Speculative))
      return value(First);
    return unmodelled(I, "a value that may be poison");
  case Instruction::ExtractValue: {
    Scalars Whole = value(First);
    return Scalars(ArrayRef(Whole).slice(
        firstLeaf(First->getType(), cast<ExtractValueInst>(I).getIndices(), DL),
        leavesOf(I.getType(), DL).size()));
  }
  case Instruction::InsertValue: {
    Scalars Whole = value(First);
    llvm::copy(value(I.getOperand(1)),
               Whole.begin() + firstLeaf(I.getType(),
                                         cast<InsertValueInst>(I).getIndices(),
                                         DL));
    return Whole;
  }
  case Instruction::Alloca: {
    Number Size =
        A.binary(Instruction::Mul,
                 A.resize(number(First), Memory.Cells.OffsetWidth, false),
                 Memory.bytes(DL.getTypeAllocSize(
                     cast<AllocaInst>(I).getAllocatedType())));
    return {Scalar::of(Memory.allocate(&I, Size).At)};
  }
  case Instruction::GetElementPtr:
    return lowerAddress(cast<GetElementPtrInst>(I));
  case Instruction::Load:
    return lowerLoad(cast<LoadInst>(I));
  case Instruction::Store:
    lowerStore(cast<StoreInst>(I));
    return {};
  default:
    for (const Use &Operand : I.operands())
      if (Operand->getType()->isPointerTy())
        Memory.forget(place(Operand));
    return unmodelled(I, "the instruction '" + std::string(I.getOpcodeName()) +
                             "'");
  }
}

Number FunctionLowering::lowerCheckedRing(const BinaryOperator &I,
                                          const Number &Left,
                                          const Number &Right) {
  // C's signed arithmetic has nsw. Clang uses nuw for the sizes of arrays.
  Arithmetic::Checked Result =
      A.exact(I.getOpcode(), Left, Right, I.hasNoSignedWrap());
  E.require(PropertyKind::Overflow, Result.Fits);
  if (E.Mode.Paths == Coverage::Permissive)
    return A.binary(I.getOpcode(), Left, Right);
  return Result.Value;
}

Number FunctionLowering::lowerBinary(const BinaryOperator &I) {
  if (auto [To, From] = distanceOf(I); To)
    return Memory.distance(place(To), place(From),
                           I.getType()->getIntegerBitWidth());
  Opcode Op = I.getOpcode();
  Number Left = number(I.getOperand(0)), Right = number(I.getOperand(1));
  unsigned Width = Left.Width;
  const auto *Constant = dyn_cast<ConstantInt>(I.getOperand(1));

  if (I.isShift()) {
    if (!I.hasMetadata(marker::Speculative) &&
        !(Constant && Constant->getValue().ult(Width)))
      E.require(PropertyKind::Shift, A.compare(CmpInst::ICMP_ULE, Right,
                                               A.constant(Width - 1, Width)));
  } else if (I.isIntDivRem()) {
    if (!Constant || Constant->isZero())
      E.require(PropertyKind::Division, negation(A.isZero(Right)));
    if ((Op == Instruction::SDiv || Op == Instruction::SRem) &&
        (!Constant || Constant->isMinusOne()))
      E.require(PropertyKind::Overflow,
                negation(conjunction(
                    {A.equal(Left, A.constant(APInt::getSignMask(Width))),
                     A.equal(Right, A.constant(-1, Width))})));
  } else if (I.isBitwiseLogicOp()) {
    // This is how a bit-field is put together.
    if (Op != Instruction::And &&
        haveNoCommonBitsSet(I.getOperand(0), I.getOperand(1),
                            SimplifyQuery(DL)))
      Op = Instruction::Add;
  } else if (I.hasNoSignedWrap() || I.hasNoUnsignedWrap()) {
    return lowerCheckedRing(I, Left, Right);
  }
  return A.binary(Op, Left, Right);
}

Scalars FunctionLowering::lowerCast(const CastInst &I) {
  const Value *Source = I.getOperand(0);
  unsigned Width = DL.getTypeSizeInBits(I.getType());
  switch (I.getOpcode()) {
  case Instruction::BitCast:
    return value(Source);
  case Instruction::Trunc:
  case Instruction::ZExt:
  case Instruction::SExt:
    return {{A.resize(number(Source), Width, isa<SExtInst>(I))}};
  case Instruction::PtrToInt: {
    Number Address = A.arbitrary("address", Width, false);
    if (all_of(I.users(), [](const User *U) { return distanceOf(*U).first; }))
      return {{Address}};
    Term IsNull = A.isZero(place(Source).At.Object);
    E.approximate(Event::Kind::Unmodelled, "the address of an object");
    if (Width >= DL.getPointerSizeInBits())
      E.constrain(implication(negation(IsNull), negation(A.isZero(Address))));
    return {{Address}};
  }
  case Instruction::IntToPtr: {
    Term IsZero =
        A.isZero(A.resize(number(Source), DL.getPointerSizeInBits(), false));
    E.approximate(Event::Kind::Unmodelled,
                  "a cast from an integer to a pointer", negation(IsZero));
    Scalars Result = Shared.arbitrary(&I, I.getType(), "pointer");
    E.constrain(A.isZero(Result.front().Bits) == IsZero);
    return Result;
  }
  default:
    return {{lowerFloatOperation(I, number(Source), A, E)}};
  }
}

Scalars FunctionLowering::lowerSelect(const SelectInst &I) {
  Term Condition = number(I.getCondition()).T;
  Scalars Result = value(I.getTrueValue()), Else = value(I.getFalseValue());
  for (auto [Then, Other] : zip_equal(Result, Else)) {
    Then.Bits = A.select(Condition, Then.Bits, Other.Bits);
    if (Then.Index)
      Then.Index = A.select(Condition, *Then.Index, Other.pointer().Index);
  }
  return Result;
}

Scalars FunctionLowering::lowerAddress(const GetElementPtrInst &I) {
  ElementOffset Offset = splitOffset(cast<GEPOperator>(I), DL);
  Place Result = place(I.getPointerOperand());
  // Null has no region of its own: it is in that of the result.
  if (isa<ConstantData>(I.getPointerOperand())) {
    static_cast<Address &>(Result) = Shared.Layout.addressOf(&I);
    Offset.Constant = 0;
  }
  Result = Memory.advance(Result, Offset.Constant);
  for (auto [Index, Scale] : Offset.Scaled)
    Result = Memory.advance(
        Result, A.resize(number(Index), DL.getPointerSizeInBits(), true),
        Scale);
  return {Scalar::of(Result.At)};
}

/// An access to a variable by its name needs no check.
void FunctionLowering::requireValid(const Value *Pointer, const Number &Bytes) {
  APInt Offset(DL.getPointerSizeInBits(), 0);
  const Value *Base =
      Pointer->stripAndAccumulateConstantOffsets(DL, Offset, true);
  std::optional<APInt> Size = Arithmetic::constantValue(Bytes);
  const auto *Global = dyn_cast<GlobalVariable>(Base);
  if (Size && Offset.isNonNegative() &&
      (isa<AllocaInst>(Base) ||
       (Global && !Global->hasExternalWeakLinkage())) &&
      (*Size + Offset.zext(Size->getBitWidth()))
          .ule(Shared.Layout.objectOf(Base).Size.value_or(0)))
    return;
  Memory.requireValid(place(Pointer), Bytes);
}

Scalars FunctionLowering::lowerLoad(const LoadInst &I) {
  requireValid(I.getPointerOperand(),
               Memory.bytes(DL.getTypeStoreSize(I.getType())));

  if (I.isVolatile()) {
    Scalars Result = Shared.arbitrary(&I, I.getType(), "volatile");
    noteValues(Event::Kind::Arbitrary, I, "a volatile read", Result);
    return Result;
  }

  // The interpreter knows this pointer, so a modelled path may read it.
  if (readsStandardStream(I)) {
    E.note({Event::Kind::Unmodelled, &I, "a standard stream", {}});
    return Shared.arbitrary(&I, I.getType(), "stream");
  }
  Place From = place(I.getPointerOperand());
  Scalars Result;
  for (auto [Position, L] : enumerate(leavesOf(I.getType(), DL))) {
    Place At = Memory.advance(From, static_cast<int64_t>(L.Offset));
    if (L.isPointer())
      Result.push_back(Scalar::of(
          Memory.loadPointer(At, *Shared.Layout.addressOf(&I, Position).In)));
    else
      Result.push_back({A.resize(Memory.loadBits(At, DL.getTypeStoreSize(L.Ty)),
                                 DL.getTypeSizeInBits(L.Ty), false)});
  }
  if (From.In->HasInputs)
    noteValues(Event::Kind::Read, I, "", Result);
  return Result;
}

void FunctionLowering::lowerStore(const StoreInst &I) {
  Type *Ty = I.getValueOperand()->getType();
  requireValid(I.getPointerOperand(), Memory.bytes(DL.getTypeStoreSize(Ty)));
  Place To = place(I.getPointerOperand());
  auto Leaves = leavesOf(Ty, DL);
  Scalars Parts = value(I.getValueOperand());
  for (auto [L, Part] : zip_equal(Leaves, Parts)) {
    Place At = Memory.advance(To, static_cast<int64_t>(L.Offset));
    if (L.isPointer())
      Memory.storePointer(At, Part.pointer());
    else
      Memory.storeBits(
          At, A.resize(Part.Bits, DL.getTypeStoreSizeInBits(L.Ty), false));
  }
}

} // namespace hornbeam
