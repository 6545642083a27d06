//===- Slices.cpp - Taking words apart, and putting them together ---------===//

#include "Execute/Bits/Expr.h"

namespace hornbeam::bits {

Expr slice(Expr X, unsigned Low, unsigned Width) {
  if (Width == X.width())
    return X;
  if (X.is(Op::Slice))
    return slice(X[0], X->Low + Low, Width);
  if (X.is(Op::SignExtend) && Low < X[0].width())
    return resizeSigned(slice(X[0], Low, X[0].width() - Low), Width);
  if (X.is(Op::Concat)) {
    unsigned Seam = X[1].width();
    if (Low >= Seam)
      return slice(X[0], Low - Seam, Width);
    if (Low + Width <= Seam)
      return slice(X[1], Low, Width);
    Expr High = slice(X[0], 0, Low + Width - Seam);
    return concat(High, slice(X[1], Low, Seam - Low));
  }
  if (X.is(Op::Select) && X[1].isConstant() && X[2].isConstant()) {
    Expr Then = slice(X[1], Low, Width);
    return select(X[0], Then, slice(X[2], Low, Width));
  }
  return Pool::current().make(Op::Slice, Width, {X}, Low);
}

/// The word that \p High and \p Low are neighbouring parts of; null if there is
/// none. A part whose bits are all known has become a constant.
static Expr rejoin(Expr High, Expr Low) {
  unsigned Width = High.width() + Low.width();
  if (Low.is(Op::Slice) && Low->Low + Width <= Low[0].width() &&
      slice(Low[0], Low->Low + Low.width(), High.width()) == High)
    return slice(Low[0], Low->Low, Width);
  if (High.is(Op::Slice) && High->Low >= Low.width() &&
      slice(High[0], High->Low - Low.width(), Low.width()) == Low)
    return slice(High[0], High->Low - Low.width(), Width);
  return {};
}

Expr concat(Expr High, Expr Low) {
  if (Expr Whole = rejoin(High, Low))
    return Whole;
  if (High.isConstant() && Low.is(Op::Concat) && Low[0].isConstant())
    return concat(concat(High, Low[0]), Low[1]);
  return Pool::current().make(Op::Concat, High.width() + Low.width(),
                              {High, Low});
}

Expr resize(Expr X, unsigned Width) {
  return Width <= X.width() ? slice(X, 0, Width)
                            : concat(constant(0, Width - X.width()), X);
}

Expr resizeSigned(Expr X, unsigned Width) {
  if (Width <= X.width() || X->Known.isNonNegative())
    return resize(X, Width);
  return Pool::current().make(Op::SignExtend, Width,
                              {X.is(Op::SignExtend) ? X[0] : X});
}

} // namespace hornbeam::bits
