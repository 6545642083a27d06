//===- Floats.cpp - IEEE 754 arithmetic on bits ---------------------------===//

#include "Execute/Bits/Floats.h"

using namespace llvm;

namespace hornbeam::bits {

using Number = Floats::Number;

/// Room for the exponent of any product or quotient, in any format.
constexpr unsigned ExponentWidth = 18;

static Expr exponent(int Value) { return constant(Value, ExponentWidth); }
static Expr magnitude(Expr X) { return slice(X, 0, X.width() - 1); }
static Expr isNonZero(Expr X) { return ~equal(X, 0); }

/// Adds zeros below it.
static Expr padTo(Expr Digits, unsigned Width) {
  return Width <= Digits.width()
             ? Digits
             : concat(Digits, constant(0, Width - Digits.width()));
}

/// Shifts the digits up until the highest is 1.
static Number normalise(Number N) {
  unsigned Width = N.Digits.width();
  for (unsigned Step = bit_floor(Width - 1); Step > 0; Step /= 2) {
    Expr HasRoom = equal(slice(N.Digits, Width - Step, Step), 0);
    N.Digits =
        select(HasRoom, shiftLeft(N.Digits, constant(Step, Width)), N.Digits);
    N.Exponent = select(HasRoom, N.Exponent + -int64_t(Step), N.Exponent);
  }
  return N;
}

/// The lowest digit is set if any that is dropped was.
static Expr shiftSticky(Expr Digits, Expr Count) {
  unsigned Width = std::max(Digits.width(), ExponentWidth);
  Expr Wide = resize(Digits, Width), By = resize(Count, Width);
  Expr Kept = shiftRight(Wide, By);
  Expr Dropped = Wide & ~shiftLeft(constant(-1, Width), By);
  return resize(Kept | resize(isNonZero(Dropped), Width), Digits.width());
}

Expr Number::isZero() const {
  return ~IsNaN & ~IsInfinite & bits::equal(Digits, 0);
}

Floats::Floats(const fltSemantics &Format)
    : Precision(APFloat::semanticsPrecision(Format)),
      ExponentBits(APFloat::semanticsSizeInBits(Format) - Precision),
      Bias(APFloat::semanticsMaxExponent(Format)) {}

Expr Floats::isNaN(Expr X) const {
  return bits::equal(slice(X, Precision - 1, ExponentBits), -1) &
         isNonZero(slice(X, 0, Precision - 1));
}

Number Floats::unpack(Expr X) const {
  Expr Field = slice(X, Precision - 1, ExponentBits),
       IsNormal = isNonZero(Field);
  return normalise(
      {isNaN(X), bits::equal(Field, -1) & ~isNaN(X), signOf(X),
       select(IsNormal, resize(Field, ExponentWidth), exponent(1)) + -Bias,
       concat(IsNormal, slice(X, 0, Precision - 1))});
}

Expr Floats::round(const Number &N) const {
  unsigned Width = Precision + ExponentBits - 1;
  Expr Least = exponent(1 - Bias), IsTiny = lessSigned(N.Exponent, Least);
  Expr Digits = shiftSticky(padTo(N.Digits, Precision + 2),
                            select(IsTiny, Least - N.Exponent, exponent(0)));
  unsigned Extra = Digits.width() - Precision;
  Expr RoundsUp =
      slice(Digits, Extra - 1, 1) &
      (slice(Digits, Extra, 1) | isNonZero(slice(Digits, 0, Extra - 1)));
  // The leading digit adds one to the exponent's field, and so does a carry.
  Expr Field =
      resize(select(IsTiny, exponent(0), N.Exponent - Least), ExponentBits);
  Expr Finite = padTo(Field, Width) +
                resize(slice(Digits, Extra, Precision), Width) +
                resize(RoundsUp, Width);

  Expr Overflows = N.IsInfinite | lessSigned(exponent(Bias), N.Exponent);
  Expr Ordinary = select(
      N.isZero(), constant(0, Width),
      select(Overflows, padTo(constant(-1, ExponentBits), Width), Finite));
  Expr AnyNaN = concat(concat(variable(1), constant(-1, ExponentBits + 1)),
                       variable(Precision - 2));
  return select(N.IsNaN, AnyNaN, concat(N.Sign, Ordinary));
}

static Expr areZeros(Expr X, Expr Y) {
  return equal(magnitude(X), 0) & equal(magnitude(Y), 0);
}

Expr Floats::equal(Expr X, Expr Y) const {
  return ~isNaN(X) & ~isNaN(Y) & (bits::equal(X, Y) | areZeros(X, Y));
}

Expr Floats::less(Expr X, Expr Y) const {
  Expr Left = magnitude(X), Right = magnitude(Y);
  return ~isNaN(X) & ~isNaN(Y) & ~areZeros(X, Y) &
         select(signOf(X), ~signOf(Y) | bits::less(Right, Left),
                ~signOf(Y) & bits::less(Left, Right));
}

Expr Floats::withSign(Expr X, Expr Sign) { return concat(Sign, magnitude(X)); }

/// For numbers with equally many digits.
static Number sum(const Number &A, const Number &B) {
  Expr IsFirstLarger =
      B.isZero() | (~A.isZero() & select(equal(A.Exponent, B.Exponent),
                                         atMost(B.Digits, A.Digits),
                                         lessSigned(B.Exponent, A.Exponent)));
  // One digit for the carry, and three to round by.
  auto Widen = [](Expr Digits) {
    return resize(padTo(Digits, Digits.width() + 3), Digits.width() + 4);
  };
  Expr Exponent = select(IsFirstLarger, A.Exponent, B.Exponent);
  Expr Large = Widen(select(IsFirstLarger, A.Digits, B.Digits));
  Expr Small =
      shiftSticky(Widen(select(IsFirstLarger, B.Digits, A.Digits)),
                  Exponent - select(IsFirstLarger, B.Exponent, A.Exponent));
  Expr Subtracts = A.Sign ^ B.Sign;
  Expr Digits = Large + select(Subtracts, -Small, Small);
  Expr FiniteSign = select(equal(Digits, 0), A.Sign & B.Sign,
                           select(IsFirstLarger, A.Sign, B.Sign));
  return normalise(
      {A.IsNaN | B.IsNaN | (A.IsInfinite & B.IsInfinite & Subtracts),
       A.IsInfinite | B.IsInfinite,
       select(A.IsInfinite, A.Sign, select(B.IsInfinite, B.Sign, FiniteSign)),
       Exponent + 1, Digits});
}

/// For a result whose highest digit, or else the next, is 1.
static Number normaliseOnce(Number N) {
  Expr IsNormal = signOf(N.Digits);
  N.Digits = select(IsNormal, N.Digits,
                    shiftLeft(N.Digits, constant(1, N.Digits.width())));
  N.Exponent = select(IsNormal, N.Exponent, N.Exponent + -1);
  return N;
}

static Number product(const Number &A, const Number &B) {
  unsigned Width = 2 * A.Digits.width();
  return normaliseOnce({A.IsNaN | B.IsNaN | (A.IsInfinite & B.isZero()) |
                            (B.IsInfinite & A.isZero()),
                        A.IsInfinite | B.IsInfinite, A.Sign ^ B.Sign,
                        A.Exponent + B.Exponent + 1,
                        resize(A.Digits, Width) * resize(B.Digits, Width)});
}

Expr Floats::add(Expr X, Expr Y) const {
  return round(sum(unpack(X), unpack(Y)));
}

Expr Floats::subtract(Expr X, Expr Y) const {
  return add(X, withSign(Y, ~signOf(Y)));
}

Expr Floats::multiply(Expr X, Expr Y) const {
  return round(product(unpack(X), unpack(Y)));
}

Expr Floats::multiplyAdd(Expr X, Expr Y, Expr Z) const {
  Number Addend = unpack(Z);
  Addend.Digits = padTo(Addend.Digits, 2 * Precision);
  return round(sum(product(unpack(X), unpack(Y)), Addend));
}

Expr Floats::divide(Expr X, Expr Y) const {
  Number A = unpack(X), B = unpack(Y);
  unsigned Places = Precision + 2, Width = Precision + Places;
  Expr Dividend = padTo(A.Digits, Width), Divisor = resize(B.Digits, Width);
  Expr Digits = concat(resize(bits::divide(Dividend, Divisor), Places + 1),
                       isNonZero(remainder(Dividend, Divisor)));
  return round(normaliseOnce(
      {A.IsNaN | B.IsNaN | (A.IsInfinite & B.IsInfinite) |
           (A.isZero() & B.isZero()),
       A.IsInfinite | B.isZero(), A.Sign ^ B.Sign, A.Exponent - B.Exponent,
       select(B.IsInfinite, constant(0, Digits.width()), Digits)}));
}

Expr Floats::squareRoot(Expr X) const {
  Number A = unpack(X);
  unsigned Places = Precision + 1, Width = 2 * Places;
  // With an even exponent, the digits are a number from 1 to 4.
  Expr Rest = padTo(A.Digits, Width);
  Rest = select(slice(A.Exponent, 0, 1), Rest,
                shiftRight(Rest, constant(1, Width)));
  Expr Root = constant(0, Width);
  for (unsigned Place = Places; Place-- > 0;) {
    Expr Square = constant(APInt::getOneBitSet(Width, 2 * Place));
    Expr Step = Root | Square, Fits = atMost(Step, Rest);
    Rest = select(Fits, Rest - Step, Rest);
    Root = shiftRight(Root, constant(1, Width)) |
           select(Fits, Square, constant(0, Width));
  }
  return round({A.IsNaN | (A.Sign & ~A.isZero()), A.IsInfinite, A.Sign,
                shiftSigned(A.Exponent, exponent(1)),
                concat(resize(Root, Places), isNonZero(Rest))});
}

Expr Floats::roundToIntegral(Expr X, RoundingMode Mode) const {
  Number A = unpack(X);
  Expr Fractional = exponent(Precision - 1) - A.Exponent;
  // The whole part, and then the digit for a half and that for less.
  Expr Digits = shiftSticky(padTo(A.Digits, Precision + 2), Fractional);
  Expr Half = slice(Digits, 1, 1), Less = slice(Digits, 0, 1);
  Expr GoesAway = flag(false);
  if (Mode == RoundingMode::NearestTiesToEven)
    GoesAway = Half & (Less | slice(Digits, 2, 1));
  else if (Mode == RoundingMode::NearestTiesToAway)
    GoesAway = Half;
  else if (Mode != RoundingMode::TowardZero)
    GoesAway = (Half | Less) &
               (Mode == RoundingMode::TowardNegative ? A.Sign : ~A.Sign);
  Expr Whole = slice(Digits, 2, Precision) + resize(GoesAway, Precision);
  Expr IsWhole = ~lessSigned(exponent(0), Fractional);
  A.Digits = select(IsWhole, A.Digits, Whole);
  A.Exponent = select(IsWhole, A.Exponent, exponent(Precision - 1));
  return round(normalise(A));
}

Expr Floats::convert(Expr X, const Floats &To) const {
  return To.round(unpack(X));
}

Expr Floats::fromInteger(Expr N, bool IsSigned) const {
  Expr Sign = IsSigned ? signOf(N) : flag(false);
  return round(normalise({flag(false), flag(false), Sign,
                          exponent(N.width() - 1), select(Sign, -N, N)}));
}

Expr Floats::toInteger(Expr X, unsigned Width) const {
  Number A = unpack(X);
  unsigned Wide = std::max({Width, Precision, ExponentWidth});
  Expr Whole = shiftRight(padTo(A.Digits, Wide),
                          resize(exponent(Wide - 1) - A.Exponent, Wide));
  return resize(select(A.Sign, -Whole, Whole), Width);
}

} // namespace hornbeam::bits
