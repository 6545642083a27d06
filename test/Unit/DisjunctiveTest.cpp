//===- DisjunctiveTest.cpp - Disjunctive interpolants ---------------------===//

#include "hornbeam/Horn/Interpolation/Disjunctive.h"
#include "Support.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

struct Disjunctive : testing::Test {
  Term X = intVar("x"), Y = intVar("y"), Z = intVar("z");
  Term Root = freshVariable("root", context().bool_sort());
  Term A = freshVariable("a", context().bool_sort());
  Term B = freshVariable("b", context().bool_sort());
};

TEST_F(Disjunctive, OneQueryCoversBothAlternatives) {
  Term Left = X == Y + 1 && Y >= 0, Right = X == Z - 1 && Z <= 0;
  Terms Found = std::get<Terms>(
      disjunctiveInterpolants({{Root, (A || B) && X == 0, 0, {}},
                               {A, Left, 0, {}},
                               {B, Right, 0, {}}}));
  EXPECT_TRUE(isValid(z3::implies(Left, Found[1])));
  EXPECT_TRUE(isValid(z3::implies(Right, Found[2])));
  EXPECT_TRUE(isValid(!((Found[1] || Found[2]) && X == 0)));
  for (const Term &Interpolant : {Found[1], Found[2]})
    EXPECT_TRUE(same(substitute(Interpolant, {Y, Z}, {X, X}), Interpolant));
}

TEST_F(Disjunctive, NestedPositionsGiveASequence) {
  Terms Found =
      std::get<Terms>(disjunctiveInterpolants({{Root, A && Y < 0, 0, {}},
                                               {A, B && Y == X + 1, 0, {}},
                                               {B, X == 0, 1, {}}}));
  EXPECT_TRUE(isValid(z3::implies(X == 0, Found[2])));
  EXPECT_TRUE(isValid(z3::implies(Found[2] && Y == X + 1, Found[1])));
  EXPECT_TRUE(isValid(!(Found[1] && Y < 0)));
}

TEST_F(Disjunctive, OneFeasibleAlternativeGivesAnAssignment) {
  auto Result = disjunctiveInterpolants({{Root, (A || B) && X == 3, 0, {}},
                                         {A, X < 0, 0, {}},
                                         {B, X == Y + 1, 0, {}}});
  EXPECT_TRUE(same(std::get<Assignment>(Result).values({Y})[0], integer(2)));
}

TEST_F(Disjunctive, APreferredTermIsUsedIfItSuffices) {
  Terms Found = std::get<Terms>(
      disjunctiveInterpolants({{Root, A && X == 7 && Y == 9, 0, {}},
                               {A, X == 0 && Y == 0, 0, {{X - Y}}}}));
  EXPECT_TRUE(isValid(z3::implies(X == Y, Found[1])));
}

TEST_F(Disjunctive, SolvesBodyDisjointSystems) {
  auto Clauses = [](const std::string &Bad) {
    return parse("(declare-fun p (Int) Bool) (declare-fun q (Int) Bool)"
                 "(assert (p 1)) (assert (p 4)) (assert (q 10)) (assert (q 20))"
                 "(assert (forall ((x Int) (y Int))"
                 "  (=> (and (p x) (q y) (= (+ x y) " +
                 Bad + ")) false)))");
  };
  System Safe = Clauses("22"), Unsafe = Clauses("24");
  ASSERT_TRUE(isBodyDisjoint(Safe));
  EXPECT_TRUE(shows(Safe, solveBodyDisjoint(Safe), true));
  EXPECT_TRUE(shows(Unsafe, solveBodyDisjoint(Unsafe), false));
  Safe.Clauses.push_back(Safe.Clauses.back());
  EXPECT_FALSE(isBodyDisjoint(Safe));
}

} // namespace
