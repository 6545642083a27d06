//===- Arithmetic.cpp - Operations on sets of integers --------------------===//

#include "Abstract/Domains/Number.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Intrinsics.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace hornbeam::abstract {

using BinaryOps = Instruction::BinaryOps;

static Number unlessEmpty(Number Result) {
  return Result.isEmpty() ? Number::any(Result.width()) : std::move(Result);
}

Number flagOf(bool MayBeFalse, bool MayBeTrue) {
  return MayBeFalse == MayBeTrue ? Number::any(1) : Number(APInt(1, MayBeTrue));
}

/// The divisor is not zero, and a shift is by less than the width.
static APInt fold(BinaryOps Op, const APInt &X, const APInt &Y) {
  switch (Op) {
    // clang-format off
  case Instruction::Add:  return X + Y;
  case Instruction::Sub:  return X - Y;
  case Instruction::Mul:  return X * Y;
  case Instruction::UDiv: return X.udiv(Y);
  case Instruction::SDiv: return X.sdiv(Y);
  case Instruction::URem: return X.urem(Y);
  case Instruction::SRem: return X.srem(Y);
  case Instruction::Shl:  return X.shl(Y);
  case Instruction::LShr: return X.lshr(Y);
  case Instruction::AShr: return X.ashr(Y);
  case Instruction::And:  return X & Y;
  case Instruction::Or:   return X | Y;
  default:                return X ^ Y;
    // clang-format on
  }
}

static KnownBits bitsOf(BinaryOps Op, const KnownBits &X, const KnownBits &Y) {
  switch (Op) {
    // clang-format off
  case Instruction::Add:  return KnownBits::computeForAddSub(true, false, false, X, Y);
  case Instruction::Sub:  return KnownBits::computeForAddSub(false, false, false, X, Y);
  case Instruction::Mul:  return KnownBits::mul(X, Y);
  case Instruction::URem: return KnownBits::urem(X, Y);
  case Instruction::Shl:  return KnownBits::shl(X, Y);
  case Instruction::LShr: return KnownBits::lshr(X, Y);
  case Instruction::AShr: return KnownBits::ashr(X, Y);
  case Instruction::And:  return X & Y;
  case Instruction::Or:   return X | Y;
  case Instruction::Xor:  return X ^ Y;
  default:                return KnownBits(X.getBitWidth());
    // clang-format on
  }
}

static Congruence gridOf(BinaryOps Op, const Number &Left, const Number &Right,
                         bool FitsSigned) {
  if (Left.width() > MaxLinearWidth)
    return {};
  Congruence X = Left.grid(true), Y = Right.grid(true), Exact;
  if (Op == Instruction::Mul && X.Modulus == 0)
    std::swap(X, Y);
  if (Op == Instruction::Add || Op == Instruction::Sub)
    Exact = Congruence::of(
        gcd(X.Modulus, Y.Modulus),
        X.Residue + (Op == Instruction::Add ? Y.Residue : -Int(Y.Residue)));
  else if (Op == Instruction::Mul && Y.Modulus == 0)
    Exact = Congruence::of(X.Modulus * magnitude(Y.Residue),
                           Int(X.Residue) * Y.Residue);
  else if (Op == Instruction::SRem && Y.Modulus == 0)
    return Congruence::of(gcd(X.Modulus, Y.Residue), X.Residue);
  // After a wraparound, only the known bits are left.
  return Exact.Modulus > 1 && (FitsSigned || fits(Op, true, Left, Right).is(1))
             ? Exact
             : Congruence();
}

Number binary(BinaryOps Op, const Number &Left, const Number &Right,
              bool FitsSigned) {
  unsigned Width = Left.width();
  if (Instruction::isShift(Op) ? Right.range().getUnsignedMax().uge(Width)
                               : Instruction::isIntDivRem(Op) && Right.is(0))
    return Number::any(Width);
  if (Left.constant() && Right.constant())
    return Number(fold(Op, *Left.constant(), *Right.constant()));
  if (Op == Instruction::Shl && Right.constant()) {
    APInt Factor = APInt::getOneBitSet(Width, Right.constant()->getZExtValue());
    return unlessEmpty(binary(Instruction::Mul, Left, Number(Factor))
                           .meet({ConstantRange::getFull(Width),
                                  bitsOf(Op, Left.bits(), Right.bits())}));
  }
  ConstantRange Range = Left.range().binaryOp(Op, Right.range());
  // To LLVM this quotient is undefined, and here it wraps.
  if (APInt Least = APInt::getSignedMinValue(Width);
      Op == Instruction::SDiv && Left.contains(Least) &&
      Right.contains(APInt::getAllOnes(Width)))
    Range = Range.unionWith(Least);
  // Known bits cannot say that the high ones are all alike.
  if (Instruction::isBitwiseLogicOp(Op)) {
    unsigned Significant = std::max({Left.range().getMinSignedBits(),
                                     Right.range().getMinSignedBits(), 1U});
    Range = Range.intersectWith(
        ConstantRange::getFull(Significant).sextOrTrunc(Width));
  }
  if (FitsSigned)
    Range = Range.intersectWith(
        Op == Instruction::Mul
            ? Left.range().smul_sat(Right.range())
            : Left.range().overflowingBinaryOp(
                  Op, Right.range(), OverflowingBinaryOperator::NoSignedWrap),
        ConstantRange::Signed);
  return unlessEmpty({Range, bitsOf(Op, Left.bits(), Right.bits()),
                      gridOf(Op, Left, Right, FitsSigned)});
}

Number resize(const Number &Value, unsigned Width, bool IsSigned) {
  if (const APInt *Bits = Value.constant())
    return Number(IsSigned ? Bits->sextOrTrunc(Width)
                           : Bits->zextOrTrunc(Width));
  const ConstantRange &Range = Value.range();
  Congruence Grid;
  if (Value.width() <= MaxLinearWidth)
    Grid = Width > Value.width()               ? Value.grid(IsSigned)
           : Range.getMinSignedBits() <= Width ? Value.grid(true)
                                               : Congruence();
  if (IsSigned)
    return unlessEmpty(
        {Range.sextOrTrunc(Width), Value.bits().sextOrTrunc(Width), Grid});
  return unlessEmpty(
      {Range.zextOrTrunc(Width), Value.bits().zextOrTrunc(Width), Grid});
}

static Number funnelShift(bool IsLeft, ArrayRef<Number> Args) {
  unsigned Width = Args[0].width();
  if (!Args[2].constant())
    return Number::any(Width);
  unsigned Count = Args[2].constant()->urem(Width);
  return {ConstantRange::getFull(Width),
          Args[0]
              .bits()
              .concat(Args[1].bits())
              .extractBits(Width, IsLeft ? Width - Count : Count)};
}

Number intrinsic(Intrinsic::ID Id, ArrayRef<Number> Args) {
  const KnownBits &Bits = Args[0].bits();
  unsigned Width = Args[0].width();
  switch (Id) {
  case Intrinsic::ctpop:
    return Number::between(Bits.countMinPopulation(), Bits.countMaxPopulation(),
                           Width);
  case Intrinsic::ctlz:
    return unlessEmpty(Number(Args[0].range().ctlz()));
  case Intrinsic::cttz:
    return unlessEmpty(Number::between(Bits.countMinTrailingZeros(),
                                       Bits.countMaxTrailingZeros(), Width)
                           .meet(Number(Args[0].range().cttz())));
  case Intrinsic::bswap:
    return {ConstantRange::getFull(Width), Bits.byteSwap()};
  case Intrinsic::bitreverse:
    return {ConstantRange::getFull(Width), Bits.reverseBits()};
  case Intrinsic::fshl:
  case Intrinsic::fshr:
    return funnelShift(Id == Intrinsic::fshl, Args);
  default:
    return Number::any(Width);
  }
}

Number fits(BinaryOps Op, bool IsSigned, const Number &Left,
            const Number &Right) {
  unsigned Width = Left.width();
  if (Left.is(0) ? Op != Instruction::Sub : Right.is(0))
    return flagOf(false, true);
  // The product of two large unsigned numbers does not fit an Int.
  if (Width > MaxLinearWidth ||
      (Op == Instruction::Mul && !IsSigned &&
       Left.range().getActiveBits() + Right.range().getActiveBits() >
           2 * MaxLinearWidth - 1))
    return Number::any(1);
  SmallVector<Int, 4> Corners;
  for (Int X : {Left.min(IsSigned), Left.max(IsSigned)})
    for (Int Y : {Right.min(IsSigned), Right.max(IsSigned)})
      Corners.push_back(Op == Instruction::Add   ? X + Y
                        : Op == Instruction::Sub ? X - Y
                                                 : X * Y);
  auto [Least, Most] = std::ranges::minmax(Corners);
  Int First = IsSigned ? minIntN(Width) : 0, Last = First + maxUIntN(Width);
  return flagOf(Least < First || Most > Last, Most >= First && Least <= Last);
}

Number passing(CmpInst::Predicate Test, const Number &Left,
               const Number &Right) {
  if (Test == CmpInst::ICMP_EQ)
    return Left.meet(Right);
  ConstantRange Allowed =
      ConstantRange::makeAllowedICmpRegion(Test, Right.range());
  if (Allowed.contains(Left.range()))
    return Left;
  return {Left.range().intersectWith(
              Allowed, CmpInst::isSigned(Test)     ? ConstantRange::Signed
                       : CmpInst::isUnsigned(Test) ? ConstantRange::Unsigned
                                                   : ConstantRange::Smallest),
          Left.bits(),
          Left.width() <= MaxLinearWidth ? Left.grid(true) : Congruence()};
}

Number compare(CmpInst::Predicate Test, const Number &Left,
               const Number &Right) {
  if (Left.constant() && Right.constant())
    return Number(
        APInt(1, ICmpInst::compare(*Left.constant(), *Right.constant(), Test)));
  auto MayPass = [&](CmpInst::Predicate Own) {
    return Own == CmpInst::ICMP_EQ
               ? !Left.meet(Right).isEmpty()
               : !Left.range().icmp(CmpInst::getInversePredicate(Own),
                                    Right.range());
  };
  return flagOf(MayPass(CmpInst::getInversePredicate(Test)), MayPass(Test));
}

} // namespace hornbeam::abstract
