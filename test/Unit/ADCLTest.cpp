//===- ADCLTest.cpp - Deep refutations, and redundancy --------------------===//

#include "hornbeam/Horn/Engines/ADCL.h"
#include "Engines/ADCL/Language.h"
#include "Support.h"
#include "hornbeam/Horn/Rewrite/Rewrite.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

System withVariables(const std::string &Rules) {
  return parse("(declare-var x Int) (declare-var y Int) (declare-var z Int)" +
               Rules);
}

/// Also after each rewrite, since loops must survive the way back.
void expectShortRefutation(const System &S, size_t MaxSteps) {
  Certificate Proof = createADCL()->solve(S, {});
  ASSERT_TRUE(shows(S, Proof, false));
  EXPECT_LE(std::get<Derivation>(Proof).Steps.size(), MaxSteps);
  for (const auto &[Name, Pass, KeepsVerdict] : namedRewrites())
    if (auto R = KeepsVerdict ? Pass(S, {}) : std::nullopt)
      EXPECT_TRUE(
          shows(S, R->TranslateBack(createADCL()->solve(R->Result, {})), false))
          << Name.str();
}

TEST(ADCL, CrossesTwoPhases) {
  expectShortRefutation(withVariables(R"(
    (declare-rel p (Int Int)) (rule (p 0 0))
    (rule (=> (p x y) (p (+ x 1) (ite (< x 70000000) y (+ y 2)))))
    (query (and (p x y) (= y 60000000))))"),
                        8);
}

TEST(ADCL, NestsLearnedClauses) {
  expectShortRefutation(withVariables(R"(
    (declare-rel outer (Int Int)) (declare-rel inner (Int Int Int))
    (rule (outer 0 0))
    (rule (=> (outer x z) (inner x 0 z)))
    (rule (=> (and (inner x y z) (< y 10000)) (inner x (+ y 1) (+ z 1))))
    (rule (=> (and (inner x y z) (>= y 10000)) (outer (+ x 1) z)))
    (query (and (outer x z) (= z 100000000))))"),
                        30);
}

TEST(ADCL, DoublesALoopWhoseStateAlternates) {
  expectShortRefutation(withVariables(R"(
    (declare-rel p (Int Bool)) (declare-var b Bool) (rule (p 0 false))
    (rule (=> (p x b) (p (ite b (+ x 3) x) (not b))))
    (query (and (p x b) (= x 300000000))))"),
                        12);
}

TEST(ADCL, FollowsACounterThatWraps) {
  expectShortRefutation(withVariables(R"(
    (declare-rel p (Int Int)) (rule (p 0 0))
    (rule (=> (p x y) (p (mod (+ x 1) 100000) (+ y 1))))
    (query (and (p x y) (= x 7) (> y 150000))))"),
                        30);
}

TEST(ADCL, ASlicedArgumentNeedsNoClosedForm) {
  System S = withVariables(R"(
    (declare-rel p (Int Int)) (rule (p 0 2))
    (rule (=> (p x y) (p (+ x 1) (* y y))))
    (query (and (p x y) (= x 100000000))))");
  Rewritten R = sliceArguments(S, {}).value();
  EXPECT_TRUE(
      shows(S, R.TranslateBack(createADCL()->solve(R.Result, {})), false));
}

TEST(ADCL, BuildsAModelWhenTheSearchIsExhausted) {
  System S = withVariables(R"(
    (declare-rel p (Int Int)) (rule (p 0 5000))
    (rule (=> (and (p x y) (< x 10000)) (p (+ x 1) (ite (< x 5000) y (+ y 1)))))
    (query (and (p x y) (= x 10000) (distinct y x))))");
  EXPECT_TRUE(shows(S, createADCL()->solve(S, {}), true));
}

TEST(ADCL, NeedsRewritesForANonLinearSystem) {
  System S = withVariables(R"(
    (declare-rel p (Int)) (declare-rel next (Int Int))
    (rule (p 0)) (rule (next x (+ x 2)))
    (rule (=> (and (p x) (next x y)) (p y)))
    (query (and (p x) (= x 200000000))))");
  EXPECT_THROW(createADCL()->solve(S, {}), GiveUp);
  Rewritten R = inlinePredicates(S, {}).value();
  EXPECT_TRUE(
      shows(S, R.TranslateBack(createADCL()->solve(R.Result, {})), false));
}

adcl::Language word(std::initializer_list<adcl::Language> Parts) {
  adcl::Language Result;
  for (const adcl::Language &Part : Parts)
    Result.append(Part);
  return Result;
}

TEST(ADCL, RedundancyIsInclusionOfLanguages) {
  adcl::Language A(0), B(1);
  adcl::Language Nested = word({A.repeated(), B}).repeated();
  EXPECT_TRUE(A.repeated().includes(word({A, A.repeated()})));
  EXPECT_FALSE(word({A, A.repeated()}).includes(A.repeated()));
  EXPECT_TRUE(Nested.includes(word({A, B}).repeated()));
  EXPECT_TRUE(Nested.includes(word({A, A, B, A, B})));
  EXPECT_FALSE(Nested.includes(word({A, B, A})));
  EXPECT_FALSE(Nested.includes(word({A, B.repeated()})));
}

} // namespace
