//===- Logic.cpp - Bitwise operations, choices and comparisons ------------===//

#include "Execute/Bits/Expr.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace hornbeam::bits {

static bool areOpposite(Expr X, Expr Y) {
  return (X.is(Op::Not) && X[0] == Y) || (Y.is(Op::Not) && Y[0] == X);
}

/// The order of commuting operands: a constant comes last.
static void order(Expr &X, Expr &Y) {
  if (X.isConstant() || (!Y.isConstant() && X.id() > Y.id()))
    std::swap(X, Y);
}

static bool isNand(Expr X) { return X.is(Op::Not) && X[0].is(Op::And); }

Expr operator~(Expr X) {
  return X.is(Op::Not) ? X[0] : Pool::current().make(Op::Not, X.width(), {X});
}

/// X & Y, where a part of \p Y is \p X or its opposite; null if none is. These
/// rules give a branch's two ways their common condition back.
static Expr absorb(Expr X, Expr Y) {
  for (unsigned Side : {0, 1}) {
    if (Y.is(Op::And) && Y[Side] == X)
      return Y;
    if (Y.is(Op::And) && areOpposite(Y[Side], X))
      return constant(0, X.width());
    if (!isNand(Y))
      continue;
    Expr Part = Y[0][Side], Rest = Y[0][1 - Side];
    if (areOpposite(Part, X))
      return X;
    if (Part == X)
      return X & ~Rest;
    for (unsigned Own : {0, 1})
      if (isNand(X) && X[0][Own] == Part && areOpposite(X[0][1 - Own], Rest))
        return ~Part;
  }
  return {};
}

Expr operator&(Expr X, Expr Y) {
  order(X, Y);
  if (X == Y || (X->Known.Zero | Y->Known.One).isAllOnes())
    return X;
  if (Y.isZero() || areOpposite(X, Y))
    return constant(0, X.width());
  if (Y.isConstant() && Y.value().isMask())
    return resize(resize(X, Y.value().countr_one()), X.width());
  if (Expr Simpler = absorb(X, Y))
    return Simpler;
  if (Expr Simpler = absorb(Y, X))
    return Simpler;
  return Pool::current().make(Op::And, X.width(), {X, Y});
}

Expr operator|(Expr X, Expr Y) { return ~(~X & ~Y); }

Expr operator^(Expr X, Expr Y) {
  order(X, Y);
  if (X == Y)
    return constant(0, X.width());
  if (Y.isZero() || Y.isAllOnes())
    return Y.isZero() ? X : ~X;
  if (X.is(Op::Not))
    return ~(X[0] ^ Y);
  if (Y.is(Op::Not))
    return ~(X ^ Y[0]);
  return Pool::current().make(Op::Xor, X.width(), {X, Y});
}

Expr select(Expr Condition, Expr Then, Expr Else) {
  if (Condition.isConstant() || Then == Else)
    return Condition.isFalse() ? Else : Then;
  if (Condition.is(Op::Not))
    return select(Condition[0], Else, Then);
  if (Then.is(Op::Select) && Then[0] == Condition)
    return select(Condition, Then[1], Else);
  if (Else.is(Op::Select) && Else[0] == Condition)
    return select(Condition, Then, Else[2]);
  if (Then.width() == 1) {
    if (Then.isConstant() || Then == Condition)
      return Then.isFalse() ? ~Condition & Else : Condition | Else;
    if (Else.isConstant() || Else == Condition)
      return Else.isTrue() ? ~Condition | Then : Condition & Then;
  }
  return Pool::current().make(Op::Select, Then.width(),
                              {Condition, Then, Else});
}

/// \p Test of a choice that has a constant on one side, as a choice of tests;
/// null for any other. So a status code becomes the flag that it came from.
template <typename Function> static Expr testChoice(Expr X, Function Test) {
  // A long chain of choices costs as much each time.
  constexpr unsigned MaxDepth = 8;
  static unsigned Depth = 0;
  if (!X.is(Op::Select) || Depth == MaxDepth ||
      !(X[1].isConstant() || X[2].isConstant()))
    return {};
  SaveAndRestore Deeper(Depth, Depth + 1);
  Expr Then = Test(X[1]);
  return select(X[0], Then, Test(X[2]));
}

static Expr equalToConstant(Expr X, Expr Y) {
  if (X.is(Op::Not))
    return equal(X[0], ~Y);
  if (X.is(Op::Add) && X[1].isConstant())
    return equal(X[0], Y - X[1]);
  if (X.is(Op::Sub) && Y.isZero())
    return equal(X[0], X[1]);
  if (X.is(Op::Concat) && (X[0].isConstant() || X[1].isConstant())) {
    unsigned Low = X[1].width();
    Expr High = equal(X[0], slice(Y, Low, X[0].width()));
    return High & equal(X[1], slice(Y, 0, Low));
  }
  if (Expr Chosen = testChoice(X, [&](Expr Side) { return equal(Side, Y); }))
    return Chosen;
  return Pool::current().make(Op::Equal, 1, {X, Y});
}

Expr equal(Expr X, Expr Y) {
  if (X.width() == 1)
    return ~(X ^ Y);
  order(X, Y);
  if (Y.isConstant())
    return equalToConstant(X, Y);
  auto [Left, LeftAdded] = splitSum(X);
  auto [Right, RightAdded] = splitSum(Y);
  if (Left == Right)
    return flag(LeftAdded == RightAdded);
  // The bytes of two words then share their comparisons.
  if (Left.id() > Right.id()) {
    std::swap(Left, Right);
    std::swap(LeftAdded, RightAdded);
  }
  return Pool::current().make(Op::Equal, 1,
                              {Left, Right + constant(RightAdded - LeftAdded)});
}

Expr less(Expr X, Expr Y) {
  if (X == Y)
    return flag(false);
  if (X.isZero())
    return ~equal(Y, X);
  if (Y.isConstant() && Y.value().isOne())
    return equal(X, 0);
  Expr Plain = Pool::current().make(Op::Less, 1, {X, Y}), Chosen;
  if (Plain.isConstant())
    return Plain;
  if (Y.isConstant())
    Chosen = testChoice(X, [&](Expr Side) { return less(Side, Y); });
  else if (X.isConstant())
    Chosen = testChoice(Y, [&](Expr Side) { return less(X, Side); });
  return Chosen ? Chosen : Plain;
}

Expr lessSigned(Expr X, Expr Y) {
  if (X->Known.isNonNegative() && Y->Known.isNonNegative())
    return less(X, Y);
  Expr Bias = constant(APInt::getSignMask(X.width()));
  Expr Left = X + Bias;
  return less(Left, Y + Bias);
}

} // namespace hornbeam::bits
