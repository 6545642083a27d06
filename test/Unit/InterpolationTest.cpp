//===- InterpolationTest.cpp - Interpolants, and how general they are -----===//

#include "hornbeam/Horn/Interpolation/Interpolation.h"
#include "Support.h"
#include "hornbeam/Horn/Interpolation/Farkas.h"
#include <random>

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

class Interpolation : public testing::Test {
protected:
  /// Checks the three conditions, and returns the interpolant.
  static Term between(const Term &A, const Term &B) {
    Term I = interpolate(A, B, {}).value_or(boolean(false));
    EXPECT_TRUE(isValid(z3::implies(A, I))) << I;
    EXPECT_TRUE(isValid(!(I && B))) << I;
    for (const Term &Variable : variablesOf(I))
      EXPECT_TRUE(mentions(A, {Variable}) && mentions(B, {Variable})) << I;
    return I;
  }

  Term X = intVar("x"), Y = intVar("y"), Z = intVar("z"), W = intVar("w");
};

TEST_F(Interpolation, RelatesVariablesInsteadOfListingValues) {
  Term I = between(X == 3 && Y == 3, Z == X + 1 && W == Y + 1 && Z != W);
  EXPECT_TRUE(isValid(I == (X == Y))) << I;
}

TEST_F(Interpolation, CoversManyPointsWithOneBound) {
  Terms Points;
  for (int Value = 0; Value < 50; ++Value)
    Points.emplace_back(X == Value && Y == 2 * Value);
  Term I = between(disjunction(Points), X + Y < 0);
  EXPECT_TRUE(isValid(I == (X + Y >= 0))) << I;
}

TEST_F(Interpolation, FindsDivisibility) {
  Term I = between(X == 2 * Y, X == 2 * Z + 1);
  EXPECT_TRUE(isValid(I == (z3::mod(X, 2) == 0))) << I;
}

TEST_F(Interpolation, KeepsStrictnessOverTheReals) {
  Term A = context().real_const("a"), B = context().real_const("b"),
       C = context().real_const("c");
  EXPECT_TRUE(isValid(between(A < B && B <= C, C <= A) == (A < C)));
  EXPECT_TRUE(isValid(between(A <= B && B <= C, C < A) == (A <= C)));
}

TEST_F(Interpolation, MixesBooleansAndArithmetic) {
  Term Flag = context().bool_const("flag");
  between(X == z3::ite(Flag, Y * 2, Y + 7) && Y >= 1,
          (Flag && X < 2) || (!Flag && X < 8));
}

TEST_F(Interpolation, HasNoneForConsistentFormulas) {
  EXPECT_FALSE(interpolate(X == 2 * Y, X == 3 * Z, {}));
}

TEST_F(Interpolation, HoldsOnRandomFormulas) {
  std::mt19937 Random(1);
  auto Small = [&] { return static_cast<int>(Random() % 7) - 3; };
  auto Formula = [&](const Term &Local) {
    Terms Cubes;
    for (unsigned Cube = 0; Cube < 2; ++Cube) {
      Terms Atoms;
      for (unsigned I = 0; I < 4; ++I) {
        Term Sum = integer(Small());
        for (const Term &Variable : {X, Y, Local})
          Sum = Sum + Small() * Variable;
        Atoms.emplace_back(Random() % 4 ? Sum <= 0 : Sum == 0);
      }
      Cubes.push_back(conjunction(Atoms));
    }
    return disjunction(Cubes);
  };
  unsigned Inconsistent = 0;
  for (unsigned Round = 0; Round < 200; ++Round) {
    Term A = Formula(Z), B = Formula(W);
    if (isValid(!(A && B))) {
      between(A, B);
      ++Inconsistent;
    }
  }
  EXPECT_GT(Inconsistent, 30U);
}

TEST_F(Interpolation, FarkasMultipliersSumToAContradiction) {
  std::vector<LinearConstraint> Rows;
  for (const Term &T : Terms{X == 2 * Y, Y >= 3, Z <= 100, X + Z <= 5, Z >= 0})
    Rows.push_back(LinearConstraint::of(T).value());
  std::vector<mpq_class> Multipliers = farkasMultipliers(Rows).value();
  LinearSum Sum;
  for (size_t I = 0; I < Rows.size(); ++I) {
    EXPECT_TRUE(I == 0 || Multipliers[I] >= 0);
    Sum.add(Rows[I].Sum, Multipliers[I]);
  }
  EXPECT_TRUE(Sum.Summands.empty());
  EXPECT_GT(Sum.Constant, 0);
  EXPECT_EQ(Multipliers[2], 0);
  Rows.pop_back();
  EXPECT_FALSE(farkasMultipliers(Rows));
}

} // namespace
