//===- Arithmetic.cpp - Sums, products, quotients and shifts --------------===//

#include "Execute/Bits/Expr.h"

using namespace llvm;

namespace hornbeam::bits {

static Expr make(Op What, Expr X, Expr Y) {
  return Pool::current().make(What, X.width(), {X, Y});
}

std::pair<Expr, APInt> splitSum(Expr X) {
  if (X.isConstant())
    return {{}, X.value()};
  if (X.is(Op::Add) && X[1].isConstant())
    return {X[0], X[1].value()};
  return {X, APInt(X.width(), 0)};
}

/// The inverse of splitSum.
static Expr joinSum(Expr X, const APInt &Added) {
  if (!X)
    return constant(Added);
  auto [Rest, Own] = splitSum(X);
  Own += Added;
  if (!Rest)
    return constant(Own);
  if (Rest.is(Op::Select) && Rest[1].isConstant() && Rest[2].isConstant()) {
    Expr Then = constant(Rest[1].value() + Own);
    return select(Rest[0], Then, constant(Rest[2].value() + Own));
  }
  return Own.isZero() ? Rest : make(Op::Add, Rest, constant(Own));
}

static Expr addParts(Expr X, Expr Y) {
  if (!X || !Y)
    return X ? X : Y;
  if (X.id() > Y.id())
    std::swap(X, Y);
  if (Y.is(Op::Sub) && Y[1] == X)
    return Y[0];
  return make(Op::Add, X, Y);
}

Expr operator+(Expr X, Expr Y) {
  auto [Left, LeftAdded] = splitSum(X);
  auto [Right, RightAdded] = splitSum(Y);
  return joinSum(addParts(Left, Right), LeftAdded + RightAdded);
}

static Expr subtractParts(Expr X, Expr Y) {
  if (!Y || X == Y)
    return Y ? Expr() : X;
  if (!X)
    return make(Op::Sub, constant(0, Y.width()), Y);
  if (X.is(Op::Add) && (X[0] == Y || X[1] == Y))
    return X[X[0] == Y];
  if (Y.is(Op::Sub) && Y[0] == X)
    return Y[1];
  return make(Op::Sub, X, Y);
}

Expr operator-(Expr X, Expr Y) {
  auto [Left, LeftAdded] = splitSum(X);
  auto [Right, RightAdded] = splitSum(Y);
  return joinSum(subtractParts(Left, Right), LeftAdded - RightAdded);
}

/// A product and the test whether it fits get the same order, and so share
/// their circuit.
static void orderFactors(Expr &X, Expr &Y) {
  if (X.isConstant() || (!Y.isConstant() && X.id() > Y.id()))
    std::swap(X, Y);
}

static bool isChoiceOfConstants(Expr X) {
  return X.is(Op::Select) && X[1].isConstant() && X[2].isConstant();
}

/// \p Combine on each side of a factor that is one of two constants; null if
/// neither is.
static Expr distribute(Expr X, Expr Y, Expr (*Combine)(Expr, Expr)) {
  if (isChoiceOfConstants(Y))
    std::swap(X, Y);
  if (!isChoiceOfConstants(X))
    return {};
  Expr Then = Combine(X[1], Y);
  return select(X[0], Then, Combine(X[2], Y));
}

Expr operator*(Expr X, Expr Y) {
  orderFactors(X, Y);
  if (Expr Chosen = distribute(X, Y, operator*))
    return Chosen;
  if (!Y.isConstant() || X.isConstant())
    return make(Op::Mul, X, Y);
  const APInt &Factor = Y.value();
  // The offsets of neighbouring elements then differ by a constant.
  if (auto [Rest, Added] = splitSum(X); !Added.isZero())
    return joinSum(Rest * Y, Added * Factor);
  if (Factor.isPowerOf2())
    return shiftLeft(X, constant(Factor.logBase2(), X.width()));
  if ((-Factor).popcount() < Factor.popcount())
    return -(X * constant(-Factor));
  return make(Op::Mul, X, Y);
}

Expr mulFits(Expr X, Expr Y) {
  orderFactors(X, Y);
  if (Expr Chosen = distribute(X, Y, mulFits))
    return Chosen;
  if (Y.isConstant() && !Y.isZero())
    return atMost(X, constant(APInt::getAllOnes(X.width()).udiv(Y.value())));
  return Pool::current().make(Op::MulFits, 1, {X, Y});
}

Expr divide(Expr X, Expr Y) {
  if (Y.isConstant() && Y.value().isPowerOf2())
    return shiftRight(X, constant(Y.value().logBase2(), X.width()));
  return make(Op::Divide, X, Y);
}

Expr remainder(Expr X, Expr Y) {
  if (Y.isConstant() && Y.value().isPowerOf2())
    return X & constant(Y.value() - 1);
  return make(Op::Remainder, X, Y);
}

Expr shiftLeft(Expr X, Expr Count) {
  if (!Count.isConstant())
    return make(Op::ShiftLeft, X, Count);
  unsigned Width = X.width(), By = Count.value().getLimitedValue(Width);
  if (By == 0 || By == Width)
    return By == 0 ? X : constant(0, Width);
  Expr Kept = slice(X, 0, Width - By);
  return concat(Kept, constant(0, By));
}

Expr shiftRight(Expr X, Expr Count) {
  if (!Count.isConstant())
    return make(Op::ShiftRight, X, Count);
  unsigned Width = X.width(), By = Count.value().getLimitedValue(Width);
  return By == Width ? constant(0, Width)
                     : resize(slice(X, By, Width - By), Width);
}

Expr shiftSigned(Expr X, Expr Count) {
  if (!Count.isConstant())
    return make(Op::ShiftSigned, X, Count);
  unsigned Width = X.width(), By = Count.value().getLimitedValue(Width - 1);
  return resizeSigned(slice(X, By, Width - By), Width);
}

} // namespace hornbeam::bits
