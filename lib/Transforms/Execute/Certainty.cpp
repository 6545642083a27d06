//===- Certainty.cpp - Which bits of a result could differ ----------------===//
//
// Every rule here errs towards "could differ". A run that is taken for the only
// one is a proof, so a bit that is wrongly called sure is a wrong verdict.
//
//===----------------------------------------------------------------------===//

#include "Core/Objects.h"
#include "Execute/Operations.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;

namespace hornbeam::execute {

using Kind = Tag::Kind;

static ConstantRange rangeOf(const Datum &Value, bool IsSigned) {
  KnownBits Known;
  Known.One = Value.Bits & ~Value.Unsure;
  Known.Zero = ~Value.Bits & ~Value.Unsure;
  ConstantRange Range = ConstantRange::fromKnownBits(Known, IsSigned);
  return Value.is(Kind::NonZero)
             ? Range.difference(ConstantRange(APInt(Known.getBitWidth(), 0)))
             : Range;
}

/// Whether it points at a byte of its object, or with \p OrEnd just past them.
static bool isInside(const Datum &Pointer, const Heap &Memory, bool OrEnd) {
  const Object &O = Memory[Pointer.Origin];
  return !O.isOutside() &&
         Pointer.Bits.getZExtValue() - O.Base < O.Size + OrEnd;
}

static bool areApart(const Datum &A, const Datum &B, const Heap &Memory) {
  auto IsMergeable = [](const Object &O) {
    return core::hasTrait(*O.Site, core::Trait::Mergeable);
  };
  const Object &First = Memory[A.Origin], &Second = Memory[B.Origin];
  return isInside(A, Memory, false) && isInside(B, Memory, false) &&
         First.IsAlive && Second.IsAlive && !First.MayHaveEnded &&
         !Second.MayHaveEnded && !(IsMergeable(First) && IsMergeable(Second));
}

/// Whether \p Pointer is in an object, and \p Number too near to 0 to be in
/// one.
static bool isFarFrom(const Datum &Pointer, const Datum &Number,
                      const Heap &Memory) {
  return Memory.isAddress(Pointer) && Number.isSure() &&
         (Number.Bits + core::GuardBytes).ult(2 * core::GuardBytes) &&
         (isInside(Pointer, Memory, true) ||
          (Number.Bits.isZero() && (Pointer.Bits - Memory[Pointer.Origin].Base)
                                       .abs()
                                       .ult(core::GuardBytes)));
}

static bool isSureComparison(const ICmpInst &Test, const Datum &A,
                             const Datum &B, const Heap &Memory) {
  if (Memory.isAddress(A) && Memory.isAddress(B)) {
    if (A.Origin != B.Origin)
      return Test.isEquality() && areApart(A, B, Memory);
    return Test.isEquality() ||
           (Test.isUnsigned() && isInside(A, Memory, true) &&
            isInside(B, Memory, true));
  }
  if (!Test.isSigned() && (isFarFrom(A, B, Memory) || isFarFrom(B, A, Memory)))
    return true;
  if (Test.isEquality() &&
      !((A.Bits ^ B.Bits) & ~A.Unsure & ~B.Unsure).isZero())
    return true;
  ConstantRange Left = rangeOf(A, Test.isSigned()),
                Right = rangeOf(B, Test.isSigned());
  return Left.icmp(Test.getPredicate(), Right) ||
         Left.icmp(Test.getInversePredicate(), Right);
}

/// Whether the result is the address \p Pointer with a sure change of offset.
static bool keepsAddress(unsigned Op, const Datum &Pointer, const Datum &Other,
                         const Heap &Memory) {
  if (!Memory.isAddress(Pointer) || !Other.isSure())
    return false;
  if (Op == Instruction::And)
    return Pointer.Unsure.isSubsetOf(Other.Bits);
  if (Op == Instruction::Or || Op == Instruction::Xor)
    return !Pointer.Unsure.intersects(Other.Bits);
  return Op == Instruction::Add || Op == Instruction::Sub;
}

static APInt unsureBitsOfBinary(const Instruction &I, const Datum &A,
                                const Datum &B) {
  unsigned Width = A.Bits.getBitWidth();
  APInt Either = A.Unsure | B.Unsure, All = APInt::getAllOnes(Width);
  switch (I.getOpcode()) {
  case Instruction::And:
    return Either & (A.Bits | A.Unsure) & (B.Bits | B.Unsure);
  case Instruction::Or:
    return Either & (~A.Bits | A.Unsure) & (~B.Bits | B.Unsure);
  case Instruction::Xor:
    return Either;
  case Instruction::Add:
  case Instruction::Sub:
  case Instruction::Mul: // A carry only goes up.
    return All.shl(Either.countr_zero());
  case Instruction::URem:
    return B.isSure() && B.Bits.isPowerOf2() ? A.Unsure & (B.Bits - 1) : All;
  case Instruction::Shl:
  case Instruction::LShr:
  case Instruction::AShr:
    return B.isSure() ? compute(I, {Datum::sure(A.Unsure), B}) : All;
  default:
    return All;
  }
}

/// The sign and the payload of a NaN, which the hardware chooses.
static APInt freeBitsOfNaN(const Type *Ty) {
  return ~APFloat::getQNaN(Ty->getFltSemantics()).bitcastToAPInt();
}

static bool isSurelyNaN(const Datum &Value, const Type *Ty) {
  return Ty->isFloatingPointTy() &&
         APFloat(Ty->getFltSemantics(), Value.Bits).isNaN() &&
         Value.Unsure.isSubsetOf(freeBitsOfNaN(Ty)) &&
         APFloat(Ty->getFltSemantics(), Value.Bits & ~Value.Unsure).isNaN();
}

static APInt unsureBits(const Instruction &I, ArrayRef<Datum> Operands,
                        const APInt &Bits, const Heap &Memory) {
  const Datum &A = Operands[0];
  Type *From = I.getOperand(0)->getType();
  APInt None(Bits.getBitWidth(), 0), All = ~None;
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  Intrinsic::ID Id = Call ? Call->getIntrinsicID() : Intrinsic::not_intrinsic;
  if (isa<SelectInst>(I))
    return A.isSure() ? Operands[A.Bits.isOne() ? 1 : 2].Unsure
                      : Operands[1].Unsure | Operands[2].Unsure |
                            (Operands[1].Bits ^ Operands[2].Bits);
  if (isa<BitCastInst, UnaryOperator>(I))
    return A.Unsure;
  if (isa<TruncInst, ZExtInst, SExtInst>(I) || Id == Intrinsic::bswap ||
      Id == Intrinsic::bitreverse || Id == Intrinsic::fabs)
    return compute(I, Datum::sure(A.Unsure));

  bool IsSure = all_of(Operands, std::mem_fn(&Datum::isSure)) ||
                any_of(Operands, [&](auto &D) { return isSurelyNaN(D, From); });
  if (IsSure)
    return I.getType()->isFloatingPointTy() &&
                   APFloat(I.getType()->getFltSemantics(), Bits).isNaN()
               ? freeBitsOfNaN(I.getType())
               : None;
  if (const auto *Test = dyn_cast<ICmpInst>(&I))
    return isSureComparison(*Test, A, Operands[1], Memory) ? None : All;
  if (!isa<BinaryOperator>(I) || !From->isIntegerTy())
    return All;
  if (I.getOpcode() == Instruction::Sub && Memory.isAddress(A) &&
      Memory.isAddress(Operands[1]) && A.Origin == Operands[1].Origin)
    return None;
  return unsureBitsOfBinary(I, A, Operands[1]);
}

Datum assess(const Instruction &I, ArrayRef<Datum> Operands, const APInt &Bits,
             const Heap &Memory) {
  if (isa<BinaryOperator>(I) && I.getType()->isIntegerTy()) {
    const Datum &A = Operands[0], &B = Operands[1];
    if (keepsAddress(I.getOpcode(), A, B, Memory))
      return {Bits, A.Unsure, A.Origin};
    if (I.isCommutative() && keepsAddress(I.getOpcode(), B, A, Memory))
      return {Bits, B.Unsure, B.Origin};
  }
  Datum Result{Bits, unsureBits(I, Operands, Bits, Memory), {}};
  if (isa<SelectInst>(I) && Operands[0].isSure())
    return Operands[Operands[0].Bits.isOne() ? 1 : 2];
  if (isa<BitCastInst>(I))
    return Operands[0];
  for (const Datum &Operand : Operands)
    if (Operand.is(Kind::Doubt) && !Result.isSure())
      Result.Origin = Operand.Origin;
  return Result;
}

} // namespace hornbeam::execute
