//===- AccelerationTest.cpp - Accelerated loops against unrolled ones -----===//

#include "hornbeam/Horn/Acceleration/Acceleration.h"
#include "Support.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

class Acceleration : public testing::Test {
protected:
  std::optional<AcceleratedLoop> close(const Term &Body) {
    Iteration = Body;
    Loop L{{X, Y, B}, {NextX, NextY, NextB}, {Choice}, conjuncts(Body)};
    Session Sample, Scratch;
    Sample.add(Body);
    EXPECT_TRUE(Sample.isSat());
    return accelerate(L, Sample.assignment(), Scratch);
  }

  /// The relation of \p Count iterations, with Choice fixed throughout.
  Term unrolled(unsigned Count) const {
    Terms Post{NextX, NextY, NextB}, State{X, Y, B}, Steps, Hidden;
    for (unsigned I = 1; I <= Count; ++I) {
      Terms Next = I == Count ? Post : freshCopies(Post);
      Steps.push_back(substitute(Iteration, concat({{X, Y, B}, Post}),
                                 concat({State, Next})));
      append(Hidden, I == Count ? Terms() : Next);
      State = Next;
    }
    Term All = conjunction(Steps);
    return Hidden.empty() ? All : Term(z3::exists(toVector(Hidden), All));
  }

  /// Compares with unrolling, for each small count.
  void expectCovers(const Term &Body, bool Exactly = true) {
    AcceleratedLoop Closed = close(Body).value();
    for (unsigned Count = 1; Count <= 5; ++Count) {
      Term Fast = substitute(Closed.Formula, Closed.Count, integer(Count));
      z3::solver Solver =
          (z3::tactic(context(), "qe") & z3::tactic(context(), "smt"))
              .mk_solver();
      Solver.add(Exactly ? Fast != unrolled(Count) : Fast && !unrolled(Count));
      EXPECT_EQ(Solver.check(), z3::unsat) << Count << ": " << Closed.Formula;
      EXPECT_FALSE(isValid(!Fast)) << Count;
    }
  }

  Term X = intVar("x"), Y = intVar("y"), B = context().bool_const("b");
  Term NextX = intVar("x'"), NextY = intVar("y'"),
       NextB = context().bool_const("b'");
  Term Choice = intVar("choice"), Iteration;
  Term KeepsB = NextB == B, KeepsRest = NextY == Y && KeepsB;
};

TEST_F(Acceleration, Counter) {
  expectCovers(X < Y && NextX == X + 3 && KeepsRest);
}

TEST_F(Acceleration, PolynomialWithAMonotonicGuard) {
  expectCovers(X > 0 && Y < 100 && NextX == X + 1 && NextY == Y + X && KeepsB);
}

TEST_F(Acceleration, EventuallyDecreasingGuard) {
  expectCovers(Y > 0 && NextX == X - 1 && NextY == Y + X && KeepsB);
}

TEST_F(Acceleration, EventuallyIncreasingGuardIsCoveredInPart) {
  expectCovers(Y > 0 && NextX == X + 1 && NextY == Y + X && KeepsB, false);
}

TEST_F(Acceleration, Exponential) {
  expectCovers(X > 0 && X < 1000000 && NextX == 2 * X + 1 && KeepsRest);
}

TEST_F(Acceleration, OverwrittenVariablesLagBehind) {
  expectCovers(Y < 50 && NextY == X && NextX == X + 2 &&
               NextB == (X > 0 || X <= 0));
}

TEST_F(Acceleration, BooleanState) {
  expectCovers(B && X < 10 && NextB && NextX == X + 1 && NextY == Y);
}

TEST_F(Acceleration, InvariantRemainder) {
  expectCovers(z3::mod(X, 2) == 0 && NextX == X + 2 && KeepsRest);
}

TEST_F(Acceleration, QuotientInAGuard) {
  expectCovers(X / 1000 == Y && NextX == X + 1 && KeepsRest);
}

TEST_F(Acceleration, RemainderThatStaysInOneQuotient) {
  expectCovers(z3::mod(X, 100) > 3 && NextX == X + 1 && KeepsRest, false);
}

TEST_F(Acceleration, AChoiceFollowsItsBound) {
  AcceleratedLoop Closed = close(NextX > X && NextX < 100 && KeepsRest).value();
  EXPECT_FALSE(isValid(!(Closed.Formula && Closed.Count == 50)));
  EXPECT_TRUE(isValid(z3::implies(Closed.Formula, NextX < 100)));
}

TEST_F(Acceleration, RefusesWhatHasNoClosedForm) {
  EXPECT_FALSE(close(NextX == X + Y && NextY == X && KeepsB));
  EXPECT_FALSE(close(NextX == X * X && KeepsRest));
}

TEST_F(Acceleration, RefusesALoopThatCannotRunTwice) {
  EXPECT_FALSE(close(X == 0 && NextX == 1 && KeepsRest));
}

} // namespace
