//===- Instructions.cpp - Instructions that compute -----------------------===//

#include "Lower/Translation.h"
#include "llvm/ADT/APSInt.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

static bool hasUnderstoodTypes(const Instruction &I) {
  return isUnderstood(I.getType()) && all_of(I.operands(), [](const Value *V) {
           return isUnderstood(V->getType()) || isa<MetadataAsValue>(V);
         });
}

Parts FunctionTranslation::translate(const Instruction &I) {
  if (Shared.P.HasThreads && I.isAtomic() && !isa<FenceInst>(I))
    return translateAtomically(I);
  bool IsUnchecked =
      isUncheckedAccess(I) && (isa<CallBase>(I) || hasUnderstoodTypes(I));
  return IsUnchecked ? uncheckedAccess(I) : translateChecked(I);
}

Parts FunctionTranslation::translateChecked(const Instruction &I) {
  if (isa<PHINode>(I)) {
    Parts Phis;
    for (Leaf L : leavesOf(I.getType(), DL))
      Phis.push_back(B.CreatePHI(L.Ty, I.getNumOperands()));
    return Phis;
  }
  if (const auto *Call = dyn_cast<CallBase>(&I))
    return translateCall(*Call);
  if (!hasUnderstoodTypes(I))
    return unknown(I, "a value of an unusual type or address space", true);

  const Value *First = I.getNumOperands() > 0 ? I.getOperand(0) : nullptr;
  switch (I.getOpcode()) {
  case Instruction::Alloca:
    return local(cast<AllocaInst>(I));
  case Instruction::GetElementPtr:
    return address(cast<GEPOperator>(I));
  case Instruction::Load:
    return translateLoad(cast<LoadInst>(I));
  case Instruction::Store:
    translateStore(cast<StoreInst>(I));
    return {};
  case Instruction::AtomicCmpXchg:
  case Instruction::AtomicRMW:
    return translateAtomic(I);
  case Instruction::Fence:
    return {};
  case Instruction::Freeze:
    // Poison becomes any value here, not just the one that stood for it.
    if (isUnoptimised(From) || isGuaranteedNotToBePoison(First))
      return value(First);
    for (Value *Part : value(First))
      if (Part->getType()->isPointerTy())
        B.primitive(Primitive::Expose, Part);
    return unmodelled(I.getType(), "a value that may be poison");
  case Instruction::BitCast:
    if (First->getType()->isPtrOrPtrVectorTy())
      return value(First);
    return fromBits(toBits(value(First)), I.getType());
  case Instruction::ExtractValue:
  case Instruction::InsertValue:
  case Instruction::ExtractElement:
  case Instruction::InsertElement:
  case Instruction::ShuffleVector:
    return moveLanes(I);
  case Instruction::LandingPad:
    return unmodelled(I.getType(), "exception handling");
  default:
    if (isa<BinaryOperator, UnaryOperator, CmpInst, CastInst, SelectInst>(I))
      return elementwise(I);
    return unknown(I, Twine("the instruction '") + I.getOpcodeName() + "'",
                   false);
  }
}

bool FunctionTranslation::isInexact(const Instruction &I) const {
  if (isa<FPMathOperator>(I) && I.getFastMathFlags().any())
    return true;
  return Shared.SetsRounding && I.getType()->isFPOrFPVectorTy() &&
         !isa<UnaryOperator, FPExtInst>(I);
}

/// Whether \p I subtracts the whole addresses of two pointers.
static bool isDistance(const Instruction &I) {
  return I.getOpcode() == Instruction::Sub && I.getParent() &&
         !I.hasNoSignedWrap() &&
         I.getType()->isIntegerTy(
             I.getModule()->getDataLayout().getPointerSizeInBits()) &&
         all_of(I.operands(), [](const Value *V) {
           const auto *Cast = dyn_cast<PtrToIntOperator>(V);
           return Cast && isUnderstood(Cast->getPointerOperandType());
         });
}

Parts FunctionTranslation::elementwise(const Instruction &I) {
  auto PointerAt = [&](unsigned Position) {
    return scalar(cast<User>(I.getOperand(Position))->getOperand(0));
  };
  if (isDistance(I))
    return {B.primitive(Primitive::Distance, {PointerAt(0), PointerAt(1)})};
  if (!isa<SelectInst>(I) && isInexact(I))
    return unmodelled(I.getType(), "floating point with another rounding");

  if (isa<BinaryOperator>(I) &&
      (I.getType()->isFloatTy() || I.getType()->isDoubleTy()) &&
      Triple(Shared.Input.IR->getTargetTriple()).getArch() == Triple::x86)
    Shared.P.Assumptions.insert(
        "floats have their declared precision, without the x87's excess");

  SmallVector<Parts, 3> Operands;
  for (const Value *Operand : I.operands())
    Operands.push_back(value(Operand));
  Parts Result;
  for (Leaf L : leavesOf(I.getType(), DL)) {
    // One condition can select a whole vector or struct.
    auto Lane = [&](unsigned Position) {
      const Parts &All = Operands[Position];
      return All[All.size() == 1 ? 0 : Result.size()];
    };
    if (const auto *Test = dyn_cast<CmpInst>(&I))
      Result.push_back(B.CreateCmp(Test->getPredicate(), Lane(0), Lane(1)));
    else if (isa<SelectInst>(I))
      Result.push_back(B.CreateSelect(Lane(0), Lane(1), Lane(2)));
    else if (isa<CastInst>(I))
      Result.push_back(convert(I, Lane(0), L.Ty));
    else if (isa<UnaryOperator>(I))
      Result.push_back(B.CreateFNeg(Lane(0)));
    else
      Result.push_back(binary(I, Lane(0), Lane(1)));
  }
  return Result;
}

Value *FunctionTranslation::fits(Instruction::BinaryOps Op, bool IsSigned,
                                 Value *Left, Value *Right) {
  return B.primitive(core::primitiveFor({Op, IsSigned}), {Left, Right});
}

/// Clang computes `ffs` and its like first, and selects their edge case after.
static bool isOnlySelected(const Value &V) {
  const auto *Next = V.hasOneUse() ? cast<Instruction>(V.user_back()) : nullptr;
  if (isa_and_nonnull<SelectInst>(Next))
    return Next->getOperand(0) != &V;
  return isa_and_nonnull<BinaryOperator, CastInst>(Next) &&
         isOnlySelected(*Next);
}

Value *FunctionTranslation::guard(const Instruction &I, PropertyKind Kind,
                                  Value *Holds, Value *Operand) {
  bool IsUndefined = isUnoptimised(From)
                         ? !isa<CallBase>(I) || !isOnlySelected(I)
                         : I.getParent() && programUndefinedIfPoison(&I);
  if (IsUndefined)
    require(Kind, Holds);
  return IsUndefined || !Operand
             ? Operand
             : B.CreateSelect(Holds, Operand,
                              Constant::getNullValue(Operand->getType()));
}

Value *FunctionTranslation::binary(const Instruction &I, Value *Left,
                                   Value *Right) {
  Value *Unchecked = uncheckedBinary(I, Left, Right);
  return Unchecked ? Unchecked : checkedBinary(I, Left, Right);
}

Value *FunctionTranslation::checkedBinary(const Instruction &I, Value *Left,
                                          Value *Right) {
  if (I.isIntDivRem())
    requireWritten(Right);
  auto Op = static_cast<Instruction::BinaryOps>(I.getOpcode());
  Type *Ty = Left->getType();
  unsigned Width = Ty->getScalarSizeInBits();
  const auto *Fixed = dyn_cast<ConstantInt>(Right);
  if (I.isShift()) {
    if (!Fixed || Fixed->getValue().uge(Width))
      Right =
          guard(I, PropertyKind::Shift,
                B.CreateICmpULE(Right, ConstantInt::get(Ty, Width - 1)), Right);
  } else if (I.isIntDivRem()) {
    if (!Fixed || Fixed->isZero())
      require(PropertyKind::Division, B.CreateIsNotNull(Right));
    if ((Op == Instruction::SDiv || Op == Instruction::SRem) &&
        (!Fixed || Fixed->isMinusOne()))
      require(PropertyKind::Overflow,
              B.CreateOr(
                  B.CreateICmpNE(Left, B.getInt(APInt::getSignMask(Width))),
                  B.CreateICmpNE(Right, B.getInt(APInt::getAllOnes(Width)))));
  } else if (isa<OverflowingBinaryOperator>(I) &&
             (I.hasNoSignedWrap() || I.hasNoUnsignedWrap())) {
    // C's signed arithmetic has nsw. Clang uses nuw for the sizes of arrays.
    guard(I, PropertyKind::Overflow, fits(Op, I.hasNoSignedWrap(), Left, Right),
          nullptr);
  }
  return B.CreateBinOp(Op, Left, Right);
}

/// Whether the address that \p Cast gives could become a pointer again, or be
/// seen by code outside. One that is only tested, or subtracted, cannot.
static bool leaksAddress(const Instruction &Cast) {
  if (!Cast.getParent()) // It stands for a constant.
    return true;
  SmallSetVector<const Instruction *, 8> Derived;
  Derived.insert(&Cast);
  for (size_t Next = 0; Next < Derived.size(); ++Next)
    for (const User *U : Derived[Next]->users()) {
      const auto *I = cast<Instruction>(U);
      const auto *Fixed = isa<BinaryOperator>(I)
                              ? dyn_cast<ConstantInt>(I->getOperand(1))
                              : nullptr;
      bool KeepsLowBits = Fixed && Fixed->getValue().ule(core::GuardBytes) &&
                          (I->getOpcode() == Instruction::And ||
                           I->getOpcode() == Instruction::URem);
      if (I->mayWriteToMemory() || isa<CallBase, ReturnInst, IntToPtrInst>(I))
        return true;
      if (!KeepsLowBits && !isa<CmpInst>(I) && !isDistance(*I))
        Derived.insert(I);
    }
  return false;
}

Value *FunctionTranslation::convert(const Instruction &I, Value *Operand,
                                    Type *Ty) {
  if (isa<PtrToIntInst>(I)) {
    if (leaksAddress(I))
      B.primitive(Primitive::Expose, Operand);
    return B.CreateZExtOrTrunc(B.CreatePtrToInt(Operand, B.getWordTy()), Ty);
  }
  if (isa<IntToPtrInst>(I))
    return B.CreateIntToPtr(B.CreateZExtOrTrunc(Operand, B.getWordTy()), Ty);
  if (isa<FPToSIInst, FPToUIInst>(I)) {
    // The nearest floats that are outside the range, even once truncated.
    unsigned Width = Ty->getIntegerBitWidth();
    APSInt Least = APSInt::getMinValue(Width, isa<FPToUIInst>(I)),
           Most = APSInt::getMaxValue(Width, isa<FPToUIInst>(I));
    auto Beyond = [&](const APSInt &Limit, int Step, RoundingMode Rounding) {
      APFloat Bound(Operand->getType()->getFltSemantics());
      Bound.convertFromAPInt(APInt(Limit.extend(Width + 2)) +
                                 APInt(Width + 2, Step, /*isSigned=*/true),
                             /*IsSigned=*/true, Rounding);
      return ConstantFP::get(B.getContext(), Bound);
    };
    Value *Above = B.CreateFCmpOGT(
        Operand, Beyond(Least, -1, RoundingMode::TowardNegative));
    Value *Below =
        B.CreateFCmpOLT(Operand, Beyond(Most, 1, RoundingMode::TowardPositive));
    Operand =
        guard(I, PropertyKind::Overflow, B.CreateAnd(Above, Below), Operand);
  }
  if (!isa<TruncInst, ZExtInst, SExtInst, FPTruncInst, FPExtInst, FPToSIInst,
           FPToUIInst, SIToFPInst, UIToFPInst>(I))
    return unknown(I, Twine("the instruction '") + I.getOpcodeName() + "'",
                   true)
        .front();
  return B.CreateCast(cast<CastInst>(I).getOpcode(), Operand, Ty);
}

Parts FunctionTranslation::moveLanes(const Instruction &I) {
  Parts Whole = value(I.getOperand(0));
  Type *Outer = I.getOperand(0)->getType();
  if (const auto *Extract = dyn_cast<ExtractValueInst>(&I))
    return Parts(
        ArrayRef(Whole).slice(firstLeaf(Outer, Extract->getIndices(), DL),
                              leavesOf(I.getType(), DL).size()));
  if (const auto *Insert = dyn_cast<InsertValueInst>(&I)) {
    copy(value(I.getOperand(1)),
         Whole.begin() + firstLeaf(Outer, Insert->getIndices(), DL));
    return Whole;
  }
  if (const auto *Shuffle = dyn_cast<ShuffleVectorInst>(&I)) {
    append_range(Whole, value(I.getOperand(1)));
    Parts Result;
    for (int Lane : Shuffle->getShuffleMask())
      Result.push_back(
          Lane >= 0 ? Whole[Lane]
                    : B.unmodelled(Whole[0]->getType(), "an undefined value"));
    return Result;
  }

  Value *Index = B.CreateZExtOrTrunc(
      scalar(I.getOperand(I.getNumOperands() - 1)), B.getInt64Ty());
  const auto *Fixed =
      dyn_cast<ConstantInt>(I.getOperand(I.getNumOperands() - 1));
  if (!Fixed || Fixed->uge(Whole.size()))
    guard(I, PropertyKind::Bounds,
          B.CreateICmpULT(Index, B.getInt64(Whole.size())), nullptr);
  auto Pick = [&](size_t Lane, Value *Then, Value *Else) {
    if (Fixed)
      return Fixed->equalsInt(Lane) ? Then : Else;
    return B.CreateSelect(B.CreateICmpEQ(Index, B.getInt64(Lane)), Then, Else);
  };
  bool Inserts = isa<InsertElementInst>(I);
  Value *Element = Inserts ? scalar(I.getOperand(1)) : Whole.front();
  for (auto [Lane, Old] : enumerate(Whole)) {
    if (Inserts)
      Old = Pick(Lane, Element, Old);
    else
      Element = Pick(Lane, Old, Element);
  }
  return Inserts ? Whole : Parts{Element};
}

Value *FunctionTranslation::toBits(const Parts &Lanes) {
  unsigned Each = Lanes.front()->getType()->getScalarSizeInBits();
  Type *Wide = B.getIntNTy(Each * Lanes.size());
  Value *Bits = nullptr;
  for (Value *Lane : reverse(Lanes)) {
    Value *Low = B.CreateZExt(B.CreateBitCast(Lane, B.getIntNTy(Each)), Wide);
    Bits = Bits ? B.CreateOr(B.CreateShl(Bits, Each), Low) : Low;
  }
  return Bits;
}

Parts FunctionTranslation::fromBits(Value *Bits, Type *Ty) {
  unsigned Each = Ty->getScalarSizeInBits();
  Parts Lanes;
  for (Leaf L : leavesOf(Ty, DL)) {
    Value *Low = Lanes.empty() ? Bits : B.CreateLShr(Bits, Each * Lanes.size());
    Lanes.push_back(
        B.CreateBitCast(B.CreateTrunc(Low, B.getIntNTy(Each)), L.Ty));
  }
  return Lanes;
}

} // namespace hornbeam::lowering
