//===- IntegersTest.cpp - Between bit-vectors and integers ----------------===//

#include "Rewrite/BitsAndIntegers.h"
#include "Support.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

constexpr int Width = 4, Half = 1 << (Width - 1);

/// Both terms have the same signed value, for all values of the variables.
void expectSame(const Term &Bits, const Term &Integer, ArrayRef<Term> Vectors,
                ArrayRef<Term> Integers) {
  for (int A = -Half; A < Half; ++A)
    for (int B = -Half; B < Half; ++B) {
      Term Left =
          substitute(Bits, Vectors,
                     {context().bv_val(A, Width), context().bv_val(B, Width)});
      if (Left.is_bv())
        Left = z3::bv2int(Left, true);
      Term Right = substitute(Integer, Integers, {integer(A), integer(B)});
      ASSERT_TRUE(same(simplify(Left), simplify(Right)))
          << Bits << " on " << A << ", " << B;
    }
}

TEST(Integers, StandForBitVectors) {
  Term A = context().bv_const("a", Width), B = context().bv_const("b", Width);
  Terms Integers{intVar("x"), intVar("y")};
  for (const Term &T :
       Terms{A + B + 7, A - B, -A, ~A, 5 * A + B, A * -3, z3::ult(A, B + 1),
             A <= B - 2, z3::uge(A, B), A + B == 3, A.extract(3, 3),
             (A + B).extract(2, 1), z3::concat(A, B), z3::zext(A + B, 2),
             z3::sext(A + B, 2), z3::udiv(A, 3), z3::urem(A + B, 5),
             z3::ite(A > B, A + 4, B)})
    expectSame(T, bitsToIntegers(T, {A, B}, Integers)[0], {A, B}, Integers);
  EXPECT_THROW(bitsToIntegers(Term(A * B), {A, B}, Integers), GiveUp);
}

TEST(Integers, ComeBackWithoutOverflow) {
  Term X = intVar("x"), Y = intVar("y");
  Terms Vectors{context().bv_const("a", Width), context().bv_const("b", Width)};
  for (const Term &T :
       Terms{X + Y + 8 <= 0, X - Y > 14, -X >= 8, -8 * X + 9 * Y < 100,
             X * Y == 64, z3::mod(X + Y, 3) == 2, (X - Y) / 4 == -2,
             z3::ite(X < Y, X + 100, Y) > 95})
    expectSame(integersToBits(T, {X, Y}, Vectors), T, Vectors, {X, Y});
}

} // namespace
