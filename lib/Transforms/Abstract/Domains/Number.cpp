//===- Number.cpp - The lattice of numbers --------------------------------===//

#include "Abstract/Domains/Number.h"

using namespace llvm;

namespace hornbeam::abstract {

Int readAs(const APInt &Bits, bool IsSigned) {
  return IsSigned ? Int(Bits.getSExtValue()) : Int(Bits.getZExtValue());
}

APInt wrap(Int Value, unsigned Width) {
  if (Width <= 64)
    return {Width, uint64_t(Value) & maxUIntN(Width)};
  return APInt(128, {uint64_t(Value), uint64_t(Value >> 64)})
      .sextOrTrunc(Width);
}

Int gcd(Int X, Int Y) {
  while (Y != 0 && Y != 1)
    X = std::exchange(Y, X % Y);
  return Y == 1 ? 1 : magnitude(X);
}

Int floorDivide(Int X, Int Divisor) {
  return Divisor == 1 ? X : X / Divisor - (X % Divisor < 0);
}

Congruence Congruence::of(Int Modulus, Int Residue) {
  if (Modulus == 0 && Residue == int64_t(Residue))
    return {0, int64_t(Residue)};
  if (Modulus <= 1 || Modulus > UINT32_MAX)
    return {};
  return {int64_t(Modulus), int64_t(modulo(Residue, Modulus))};
}

bool Congruence::contains(Int X) const {
  return Modulus == 0 ? X == Residue : modulo(X, Modulus) == Residue;
}

static bool includes(Congruence Wide, Congruence Narrow) {
  return Wide.Modulus == 1 ||
         (Wide.contains(Narrow.Residue) &&
          gcd(Narrow.Modulus, Wide.Modulus) == Wide.Modulus);
}

Number::Number(const APInt &Value)
    : Range(Value), Bits(KnownBits::makeConstant(Value)), IsConstant(true) {
  if (width() <= MaxLinearWidth)
    Grid = {0, Value.getSExtValue()};
}

Number::Number(const ConstantRange &Range)
    : Number(Range, KnownBits(Range.getBitWidth())) {}

Number::Number(ConstantRange Range, KnownBits Bits, Congruence Grid)
    : Range(std::move(Range)), Bits(std::move(Bits)), Grid(Grid) {
  if (width() > MaxLinearWidth)
    this->Grid = {};
  if (!isAny())
    tighten();
}

Number Number::any(unsigned Width) {
  return Number(ConstantRange::getFull(Width));
}
Number Number::none(unsigned Width) {
  return Number(ConstantRange::getEmpty(Width));
}

Number Number::between(Int Least, Int Most, unsigned Width) {
  if (Least > Most)
    return none(Width);
  if (Width <= MaxLinearWidth && (Most - Least) >> Width != 0)
    return any(Width);
  return Number(
      ConstantRange::getNonEmpty(wrap(Least, Width), wrap(Most + 1, Width)));
}

void Number::snapToGrid() {
  // The lowest bits give a congruence in either reading.
  unsigned Low = std::min((Bits.Zero | Bits.One).countr_one(), 31U);
  if (Congruence Own = Congruence::of(Int(1) << Low, readAs(Bits.One, true));
      Low < width() && includes(Grid, Own))
    Grid = Own;
  if (Grid.Modulus == 1)
    return;
  if (Grid.Modulus == 0) {
    Range =
        Range.intersectWith(between(Grid.Residue, Grid.Residue, width()).Range);
    return;
  }
  Low = std::min<unsigned>(countr_zero(uint64_t(Grid.Modulus)), width());
  APInt Mask = APInt::getLowBitsSet(width(), Low),
        Residue = wrap(Grid.Residue, width());
  Bits.One |= Residue & Mask;
  Bits.Zero |= ~Residue & Mask;

  bool IsSigned = !Range.isSignWrappedSet();
  if (!IsSigned && Range.isWrappedSet())
    return;
  Congruence Own = grid(IsSigned);
  Int Least = min(IsSigned), Most = max(IsSigned);
  Least += modulo(Own.Residue - Least, Own.Modulus);
  Most -= modulo(Most - Own.Residue, Own.Modulus);
  Range = Least > Most ? ConstantRange::getEmpty(width())
                       : ConstantRange::getNonEmpty(wrap(Least, width()),
                                                    wrap(Most + 1, width()));
}

void Number::tighten() {
  if (!Bits.hasConflict() && !Bits.isUnknown())
    Range = Range.intersectWith(
        ConstantRange::fromKnownBits(Bits, /*IsSigned=*/false));
  if (!isEmpty() && width() <= MaxLinearWidth)
    snapToGrid();
  if (!isEmpty())
    Bits = Bits.unionWith(Range.toKnownBits());
  if (isEmpty() || Bits.hasConflict()) {
    Range = ConstantRange::getEmpty(width());
    Bits.resetAll();
    Grid = {};
  } else if (Bits.isConstant() && Range.contains(Bits.One)) {
    *this = Number(APInt(Bits.One));
  }
}

Bounds Number::bounds(bool IsSigned) const {
  Int Period = Int(1) << width(), First = IsSigned ? -Period / 2 : 0;
  Bounds Own{readAs(Range.getLower(), IsSigned),
             readAs(Range.getUpper(), IsSigned) - 1};
  if (Own.Most < First)
    Own.Most += Period;
  return Own.Least > Own.Most || Range.isFullSet()
             ? Bounds{First, First + Period - 1}
             : Own;
}

Congruence Number::grid(bool IsSigned) const {
  if (IsSigned || isNonNegative() || Grid.Modulus == 1)
    return Grid;
  Int Wraparound = Int(1) << width();
  return Bits.isNegative()
             ? Congruence::of(Grid.Modulus, Grid.Residue + Wraparound)
             : Congruence::of(gcd(Wraparound, Grid.Modulus), Grid.Residue);
}

bool Number::contains(const APInt &Value) const {
  return Range.contains(Value) && !Bits.Zero.intersects(Value) &&
         Bits.One.isSubsetOf(Value) &&
         (Grid.Modulus == 1 || Grid.contains(Value.getSExtValue()));
}

bool Number::contains(const Number &Other) const {
  return Other.isEmpty() ||
         (Range.contains(Other.Range) &&
          Bits.Zero.isSubsetOf(Other.Bits.Zero) &&
          Bits.One.isSubsetOf(Other.Bits.One) && includes(Grid, Other.Grid));
}

bool Number::operator==(const Number &Other) const {
  return Range == Other.Range && Bits == Other.Bits && Grid == Other.Grid;
}

Number Number::join(const Number &Other) const {
  if (contains(Other))
    return *this;
  if (isEmpty())
    return Other;
  Int Apart = Int(Grid.Residue) - Other.Grid.Residue;
  return {Range.unionWith(Other.Range), Bits.intersectWith(Other.Bits),
          Congruence::of(gcd(Apart, gcd(Grid.Modulus, Other.Grid.Modulus)),
                         Grid.Residue)};
}

Number Number::meet(const Number &Other) const {
  if (Other.contains(*this))
    return *this;
  if (IsConstant || Other.IsConstant)
    return !IsConstant && contains(*Other.constant()) ? Other : none(width());
  Int Common = gcd(Grid.Modulus, Other.Grid.Modulus);
  if (Common > 1 && modulo(Grid.Residue - Other.Grid.Residue, Common) != 0)
    return none(width());
  return {Range.intersectWith(Other.Range), Bits.unionWith(Other.Bits),
          Grid.Modulus >= Other.Grid.Modulus ? Grid : Other.Grid};
}

/// How far it is from \p End to the nearest stop, on the circle of all values.
static APInt distanceToStop(const APInt &End, bool IsUpward,
                            ArrayRef<APInt> Stops, int64_t Stride) {
  unsigned Width = End.getBitWidth();
  auto DistanceTo = [&](const APInt &Stop) {
    return IsUpward ? Stop - End : End - Stop;
  };
  APInt Nearest = APIntOps::umin(
      DistanceTo(IsUpward ? APInt::getSignedMaxValue(Width)
                          : APInt::getSignedMinValue(Width)),
      DistanceTo(IsUpward ? APInt::getAllOnes(Width) : APInt::getZero(Width)));
  for (const APInt &Stop : Stops) {
    APInt Distance = DistanceTo(Stop);
    if (Distance.uge(Nearest))
      continue;
    // A counter with long steps passes its limit.
    APInt Beyond = Distance + (Stride - Distance.urem(Stride)) % Stride;
    Nearest = APIntOps::umin(Nearest, APIntOps::umax(Distance, Beyond));
  }
  return Nearest;
}

Number Number::widen(const Number &Next, ArrayRef<APInt> Stops) const {
  Number Both = join(Next);
  if (isEmpty() || Both == *this)
    return Both;
  // The high bits would grow one at a time.
  APInt Low = APInt::getLowBitsSet(
      width(), (Both.Bits.Zero | Both.Bits.One).countr_one());
  KnownBits Kept = Both.Bits;
  Kept.Zero &= Low;
  Kept.One &= Low;
  if (Both.Range.isFullSet())
    return {Both.Range, Kept, Both.Grid};

  APInt First = Both.Range.getLower(), Last = Both.Range.getUpper() - 1;
  APInt Down(width(), 0), Up(width(), 0);
  int64_t Stride = std::max<int64_t>(Both.Grid.Modulus, 1);
  if (First != Range.getLower())
    Down = distanceToStop(First, /*IsUpward=*/false, Stops, Stride);
  if (Last + 1 != Range.getUpper())
    Up = distanceToStop(Last, /*IsUpward=*/true, Stops, Stride);
  bool IsFull = (Last - First).uadd_sat(Down).uadd_sat(Up).isAllOnes();
  return {IsFull ? ConstantRange::getFull(width())
                 : ConstantRange(First - Down, Last + Up + 1),
          Kept, Both.Grid};
}

} // namespace hornbeam::abstract
