//===- InstancesTest.cpp - Instances in place of quantifiers --------------===//

#include "hornbeam/Horn/IR/Instances.h"
#include "Support.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

class Instances : public testing::Test {
protected:
  static bool isRefuted(const Term &Formula) {
    Term Ground = instantiate(Formula);
    EXPECT_FALSE(hasQuantifier(Ground));
    return isValid(!Ground);
  }

  Term at(const Term &Index) const { return z3::select(Array, Index); }

  Term J = intVar("j"), K = intVar("k"), Base = intVar("base");
  Term Array = context().constant(
      "a", context().array_sort(context().int_sort(), context().int_sort()));
  /// Every fourth cell from the base on is zero.
  Term Zeroed = z3::forall(J, z3::implies(J >= 0, at(Base + 4 * J) == 0));
};

TEST_F(Instances, SolveAnIndexForTheBoundVariable) {
  EXPECT_TRUE(isRefuted(Zeroed && K == Base + 8 && at(K) == 1));
}

TEST_F(Instances, SayNothingOfOtherCells) {
  EXPECT_FALSE(isRefuted(Zeroed && K == Base + 9 && at(K) == 1));
  EXPECT_FALSE(isRefuted(Zeroed && K == Base - 4 && at(K) == 1));
}

TEST_F(Instances, FollowNegationsAndPremises) {
  Term Nonzero = z3::exists(J, at(J) != 0);
  EXPECT_TRUE(isRefuted(!Nonzero && at(K) == 1));
  EXPECT_FALSE(isRefuted(Nonzero && at(K) == 0));
  EXPECT_TRUE(isRefuted(z3::implies(Nonzero, K < 0) && at(K) == 1 && K == 3));
  EXPECT_FALSE(isRefuted(!Zeroed && at(Base) == 0));
}

TEST_F(Instances, DoNotAssumeOneSideOfADisjunction) {
  EXPECT_FALSE(isRefuted((Zeroed || K == 0) && at(Base) == 1));
}

TEST_F(Instances, LetAWitnessDependOnTheOuterVariable) {
  Term Unbounded = z3::forall(J, z3::exists(K, at(K) > at(J)));
  EXPECT_FALSE(isRefuted(Unbounded && at(Base) == 0));
}

} // namespace
