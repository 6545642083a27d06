//===- Floats.h - IEEE 754 arithmetic on bits -------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_FLOATS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_FLOATS_H

#include "Execute/Bits/Expr.h"
#include "llvm/ADT/APFloat.h"

namespace hornbeam::bits {

/// The operations of a format whose leading bit is implicit. They round to the
/// nearest, and a NaN that they give has any sign and payload.
class Floats {
public:
  explicit Floats(const llvm::fltSemantics &Format);

  Expr isNaN(Expr X) const;
  /// Both are false for a NaN.
  Expr equal(Expr X, Expr Y) const;
  Expr less(Expr X, Expr Y) const;

  static Expr withSign(Expr X, Expr Sign);
  Expr add(Expr X, Expr Y) const;
  Expr subtract(Expr X, Expr Y) const;
  Expr multiply(Expr X, Expr Y) const;
  Expr multiplyAdd(Expr X, Expr Y, Expr Z) const;
  Expr divide(Expr X, Expr Y) const;
  Expr squareRoot(Expr X) const;
  Expr roundToIntegral(Expr X, llvm::RoundingMode Mode) const;

  Expr convert(Expr X, const Floats &To) const;
  Expr fromInteger(Expr N, bool IsSigned) const;
  /// For a number whose whole part fits.
  Expr toInteger(Expr X, unsigned Width) const;

  /// A number with any precision and exponent. It is Digits times a power of
  /// two, such that the highest digit, which is 1, is worth 2^Exponent.
  struct Number {
    Expr IsNaN, IsInfinite, Sign, Exponent, Digits;
    Expr isZero() const;
  };

private:
  Number unpack(Expr X) const;
  /// The lowest digit may stand for all that were dropped below it.
  Expr round(const Number &N) const;

  unsigned Precision, ExponentBits;
  int Bias;
};

} // namespace hornbeam::bits

#endif
