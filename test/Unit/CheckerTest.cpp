//===- CheckerTest.cpp - Loops in derivations, and open models ------------===//

#include "Support.h"
#include "hornbeam/Horn/Format/SmtLib.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

const char *const Counter = R"(
  (declare-fun p (Int Int) Bool)
  (assert (p 0 1))
  (assert (forall ((x Int) (y Int))
    (=> (and (p x y) (< x 1000000000000)) (p (+ x 1) (* y y y)))))
  (assert (forall ((x Int) (y Int)) (=> (and (p x y) (>= x 1000000000000)) false))))";

const char *const Proof = R"(
  (derivation :version 1
    (declare-const i Int) (declare-const a Int) (declare-const b Int)
    (step 0 (p 0 1) :clause 0)
    (enter 1 (p i a) :from (0) :index i :count 1000000000000)
    (step 2 (p (+ i 1) (* a a a)) :clause 1 :from (1) :with ((x i) (y a)))
    (leave 3 (p 1000000000000 b) :from (1 2))
    (step 4 false :clause 2 :from (3) :with ((x 1000000000000) (y b)))))";

/// Checks Proof with each occurrence of \p Old replaced.
std::string checkWith(StringRef Old, StringRef New) {
  std::string Text = Proof;
  EXPECT_TRUE(StringRef(Text).contains(Old)) << Old.str();
  for (size_t At = 0; (At = Text.find(Old, At)) != std::string::npos;
       At += New.size())
    Text.replace(At, Old.size(), New);
  System S = parse(Counter);
  return check(S, llvm::cantFail(readCertificate(S, Text, "proof"))).Reason;
}

TEST(Checker, AcceptsATrillionIterationsByInduction) {
  EXPECT_EQ(checkWith("step", "step"), "");
}

TEST(Checker, RejectsOneIterationTooMany) {
  EXPECT_EQ(checkWith("1000000000000", "1000000000001"),
            "step 2: the clause does not derive the fact from its premises");
}

TEST(Checker, RejectsAWrongFirstOrLastState) {
  EXPECT_EQ(checkWith("(p i a)", "(p (+ i 1) a)"),
            "step 1: the premise is not the state after no iteration");
  EXPECT_EQ(checkWith(":count 1000000000000", ":count 7"),
            "step 3: the fact is not the loop's last state");
}

TEST(Checker, RejectsANegativeCount) {
  EXPECT_EQ(checkWith(":count 1000000000000", ":count (- 1)"),
            "step 1: the count can be negative");
}

TEST(Checker, RejectsAnIterationThatStandsStill) {
  EXPECT_EQ(checkWith(":from (1 2)", ":from (1 1)"),
            "step 3: the iteration does not reach the next state");
}

TEST(Checker, KeepsTheHypothesisInsideItsLoop) {
  EXPECT_EQ(checkWith(":from (3)", ":from (2)"),
            "step 4: a premise is not an earlier fact in scope");
  EXPECT_EQ(checkWith("(y b)", "(y a)"),
            "step 4: it uses a symbol that is not in scope");
}

TEST(Checker, LetsNoOneChooseAnUntrackedValue) {
  EXPECT_EQ(checkWith("(p 1000000000000 b)", "(p 1000000000000 5)"),
            "step 3: an untracked argument is not a new symbol");
}

TEST(Checker, RejectsAModelThatMentionsAClauseVariable) {
  System S = parse(Counter);
  Model M{{S.params(0)[0] == S.Clauses[1].Vars[0]}};
  EXPECT_EQ(check(S, M).Reason,
            "predicate 0: its definition is not a formula over its parameters");
}

TEST(Checker, DoesNotPickAValueForDivisionByZero) {
  System S = parse("(assert (=> (= (div 1 0) 0) false))");
  Derivation D;
  D.apply(S.Clauses[0], 0, {}, {});
  EXPECT_FALSE(check(S, D).isValid());
  EXPECT_FALSE(check(S, Model()).isValid());
}

} // namespace
