//===- Floats.cpp - Operations on intervals of floats ---------------------===//

#include "Abstract/Domains/Floats.h"
#include "Core/Rounding.h"
#include "llvm/ADT/APSInt.h"
#include "llvm/IR/IntrinsicInst.h"
#include <bit>
#include <cmath>

using namespace llvm;

namespace hornbeam::abstract {

namespace {

/// It has no NaN.
struct Interval {
  double Least, Most;

  bool hasZero() const { return Least <= 0 && Most >= 0; }
  bool isFinite() const { return std::isfinite(Least) && std::isfinite(Most); }
};

APInt reorder(const APInt &Bits) {
  return Bits.isNegative() ? Bits ^ APInt::getSignedMaxValue(Bits.getBitWidth())
                           : Bits;
}

/// It rounds to the nearest `float`, which keeps the order.
APInt keyOf(double X, unsigned Width) {
  return reorder(Width == 32 ? APInt::floatToBits(static_cast<float>(X))
                             : APInt::doubleToBits(X));
}

double valueOf(const APInt &Key) {
  APInt Bits = reorder(Key);
  return Key.getBitWidth() == 32 ? Bits.bitsToFloat() : Bits.bitsToDouble();
}

ConstantRange keysBetween(double Least, double Most, unsigned Width) {
  if (Width == 32)
    std::tie(Least, Most) = std::pair<float, float>(Least, Most);
  return {keyOf(Least == 0 ? -0.0 : Least, Width),
          keyOf(Most == 0 ? 0.0 : Most, Width) + 1};
}

ConstantRange orderedKeys(unsigned Width) {
  return keysBetween(-INFINITY, INFINITY, Width);
}

std::optional<Interval> decode(const ConstantRange &Keys) {
  if (Keys.isEmptySet() || !orderedKeys(Keys.getBitWidth()).contains(Keys))
    return std::nullopt;
  return Interval{valueOf(Keys.getSignedMin()), valueOf(Keys.getSignedMax())};
}

/// The hull of \p Corners. One that \p IsExact keeps the sign of its zero.
Number encode(ArrayRef<double> Corners, unsigned Width, bool IsExact) {
  if (any_of(Corners, [](double X) { return std::isnan(X); }))
    return Number::any(Width);
  if (IsExact)
    return Number(keyOf(Corners.front(), Width));
  auto [Least, Most] = std::ranges::minmax(Corners);
  return Number(keysBetween(Least, Most, Width));
}

template <typename Float> double apply(unsigned Opcode, Float X, Float Y) {
  return Opcode == Instruction::FAdd   ? X + Y
         : Opcode == Instruction::FSub ? X - Y
         : Opcode == Instruction::FMul ? X * Y
                                       : X / Y;
}

/// Rounding keeps the order, so the extremes are at the corners.
SmallVector<double, 4> cornersOf(unsigned Opcode, Interval X, Interval Y,
                                 unsigned Width) {
  if (Opcode == Instruction::FMul &&
      ((X.hasZero() && !Y.isFinite()) || (Y.hasZero() && !X.isFinite())))
    return {NAN};
  if (Opcode == Instruction::FDiv && Y.hasZero())
    return {NAN};
  SmallVector<double, 4> Corners;
  for (double Left : {X.Least, X.Most})
    for (double Right : {Y.Least, Y.Most})
      Corners.push_back(Width == 32 ? apply<float>(Opcode, Left, Right)
                                    : apply(Opcode, Left, Right));
  return Corners;
}

double applyMonotonic(Intrinsic::ID Id, double X, unsigned Width) {
  if (Id == Intrinsic::sqrt)
    return Width == 32 ? std::sqrt(static_cast<float>(X)) : std::sqrt(X);
  APFloat Rounded(X);
  Rounded.roundToIntegral(core::roundingOf(Id));
  return Rounded.convertToDouble();
}

SmallVector<double, 4> cornersOf(const Instruction &I, ArrayRef<Interval> Args,
                                 unsigned Width) {
  Interval X = Args.front();
  switch (I.getOpcode()) {
  case Instruction::FNeg:
    return {-X.Least, -X.Most};
  case Instruction::FPExt:
  case Instruction::FPTrunc:
    return {X.Least, X.Most};
  case Instruction::FRem:
    return {NAN};
  case Instruction::Call:
    break;
  default:
    return cornersOf(I.getOpcode(), X, Args[1], Width);
  }
  Intrinsic::ID Id = cast<IntrinsicInst>(I).getIntrinsicID();
  if (Id == Intrinsic::fabs)
    return {std::abs(X.Least), std::abs(X.Most),
            X.hasZero() ? 0 : std::abs(X.Most)};
  if (Id == Intrinsic::sqrt || core::isRounding(Id))
    return {applyMonotonic(Id, X.Least, Width),
            applyMonotonic(Id, X.Most, Width)};
  return {NAN};
}

Number fromInteger(const Number &Value, bool IsSigned, const Type &To) {
  auto Convert = [&](const APInt &Integer) {
    APFloat Result(To.getFltSemantics());
    Result.convertFromAPInt(Integer, IsSigned, RoundingMode::NearestTiesToEven);
    return reorder(Result.bitcastToAPInt());
  };
  const ConstantRange &Range = Value.range();
  return Number(ConstantRange(
      Convert(IsSigned ? Range.getSignedMin() : Range.getUnsignedMin()),
      Convert(IsSigned ? Range.getSignedMax() : Range.getUnsignedMax()) + 1));
}

Number toInteger(Interval X, bool IsSigned, unsigned Width) {
  APSInt Least(Width, !IsSigned), Most(Width, !IsSigned);
  auto Convert = [](double From, APSInt &To) {
    bool IsExact = false;
    return APFloat(From).convertToInteger(To, RoundingMode::TowardZero,
                                          &IsExact) != APFloat::opInvalidOp;
  };
  return Convert(X.Least, Least) && Convert(X.Most, Most)
             ? Number(ConstantRange::getNonEmpty(Least, APInt(Most) + 1))
             : Number::any(Width);
}

} // namespace

bool hasKeys(const Type &Ty) { return Ty.isFloatTy() || Ty.isDoubleTy(); }

Number reorder(const Number &Value) {
  if (Value.isNonNegative())
    return Value;
  unsigned Width = Value.width();
  return Value.bits().isNegative()
             ? binary(Instruction::Xor, Value,
                      Number(APInt::getSignedMaxValue(Width)))
             : Number::any(Width);
}

SmallVector<APInt> floatStops(unsigned Width) {
  SmallVector<APInt> Stops;
  // Below the first, products stay finite; and below the second, an `int` fits.
  for (double Limit : {1e18, 1e9, double(INFINITY)})
    Stops.append({keyOf(Limit, Width), keyOf(-Limit, Width)});
  return Stops;
}

// A predicate's four bits stand for equal, greater, less and unordered.
Number passingFloats(CmpInst::Predicate Test, const Number &Left,
                     const Number &Right) {
  unsigned Width = Left.width();
  ConstantRange Ordered = orderedKeys(Width),
                Result = ConstantRange::getEmpty(Width);
  auto Allow = [&](const ConstantRange &Keys) {
    Result = Result.unionWith(Left.range().intersectWith(Keys));
  };
  if (Test & CmpInst::FCMP_UNO) {
    if (!Ordered.contains(Right.range()))
      return Left;
    Allow(Ordered.inverse());
  }
  ConstantRange Others = Right.range().intersectWith(Ordered);
  if (Others.isEmptySet())
    return Left.meet(Number(Result));
  Interval Y = decode(Others).value_or(Interval{-INFINITY, INFINITY});
  if (Test & CmpInst::FCMP_OEQ)
    Allow(keysBetween(Y.Least, Y.Most, Width));
  if ((Test & CmpInst::FCMP_OGT) && Y.Least != INFINITY)
    Allow(
        {keysBetween(Y.Least, Y.Least, Width).getUpper(), Ordered.getUpper()});
  if ((Test & CmpInst::FCMP_OLT) && Y.Most != -INFINITY)
    Allow({Ordered.getLower(), keysBetween(Y.Most, Y.Most, Width).getLower()});
  return Left.meet(Number(Result));
}

Number narrowedFloats(const Number &Doubles) {
  std::optional<Interval> X = decode(Doubles.range());
  return X ? encode({X->Least, X->Most}, 32, /*IsExact=*/false)
           : Number::any(32);
}

Number computeFloat(const Instruction &I, ArrayRef<Number> Args) {
  const Type &To = *I.getType();
  unsigned Width = To.getPrimitiveSizeInBits();
  if (To.isFloatingPointTy() && !hasKeys(To))
    return Number::any(Width);
  if (isa<SIToFPInst, UIToFPInst>(I))
    return fromInteger(Args[0], isa<SIToFPInst>(I), To);
  if (!hasKeys(*I.getOperand(0)->getType()))
    return Number::any(Width);
  if (const auto *Test = dyn_cast<FCmpInst>(&I))
    return flagOf(
        !passingFloats(Test->getInversePredicate(), Args[0], Args[1]).isEmpty(),
        !passingFloats(Test->getPredicate(), Args[0], Args[1]).isEmpty());

  SmallVector<Interval, 3> Intervals;
  for (const Number &Each : Args) {
    std::optional<Interval> Own = decode(Each.range());
    if (!Own)
      return Number::any(Width);
    Intervals.push_back(*Own);
  }
  if (To.isIntegerTy())
    return toInteger(Intervals[0], isa<FPToSIInst>(I), Width);
  return encode(cornersOf(I, Intervals, Width), Width,
                all_of(Args, std::mem_fn(&Number::constant)));
}

} // namespace hornbeam::abstract
