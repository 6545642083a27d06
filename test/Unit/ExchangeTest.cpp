//===- ExchangeTest.cpp - Engines that help each other --------------------===//

#include "hornbeam/Horn/Engines/Exchange.h"
#include "Support.h"
#include "hornbeam/Horn/Check/Checker.h"
#include "hornbeam/Horn/Engines/ADCL.h"
#include "hornbeam/Horn/Engines/Induction.h"
#include "hornbeam/Horn/Engines/Spacer.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

/// Gives an engine some invariants once, and keeps those that it shares.
struct Listener : Exchange {
  void share(const Model &New) override { Shared.push_back(New.Formulas[0]); }
  void share(const Transition &) override { ++Loops; }
  std::optional<Model> receiveInvariants() override {
    return std::exchange(Given, std::nullopt);
  }
  std::vector<const Transition *> receiveLoops() override { return {}; }

  std::optional<Model> Given;
  Terms Shared;
  unsigned Loops = 0;
};

/// The first query is excluded at once. The second is too deep for IC3.
System multiples() {
  return parse(
      R"((declare-rel p (Int Int)) (declare-var x Int) (declare-var y Int)
    (rule (p 0 0))
    (rule (=> (p x y) (p (+ x 1) (+ y 7))))
    (rule (=> (p x y) (>= x 0)))
    (query (and (p x y) (= y 7000000))))");
}

// Only an engine that has taken the false invariant can find a model.
TEST(Exchange, InvariantsReachRunningEnginesAndAreNotTrusted) {
  System S = multiples();
  for (const auto &Solver :
       {createSpacer(), createKInduction(), createPDKind()}) {
    Listener Peers;
    Peers.Given = Model{{S.params(0)[1] <= 1000}};
    Certificate Proof =
        Solver->solve(S, {Deadline().within(10), 0, {}, nullptr, &Peers});
    EXPECT_TRUE(std::holds_alternative<Model>(Proof));
    EXPECT_EQ(check(S, Proof).Status, CheckResult::Kind::Invalid);
  }
}

TEST(Exchange, SpacerSharesWhatItFindsInductive) {
  System S = multiples();
  Listener Peers;
  EXPECT_THROW(createSpacer()->solve(
                   S, {Deadline().within(0.5), 0, {}, nullptr, &Peers}),
               GiveUp);
  Model Shared{{conjunction(Peers.Shared)}};
  EXPECT_FALSE(Shared.Formulas[0].is_true());
  for (const Clause &C : S.Clauses)
    EXPECT_TRUE(C.isQuery() || isValid(negation(Shared.violation(S, C))));
}

TEST(Exchange, ADCLSharesItsAcceleratedClauses) {
  System S =
      parse(R"((declare-rel p (Int Int)) (declare-var x Int) (declare-var y Int)
    (rule (p 0 0))
    (rule (=> (and (p x y) (< x 1000)) (p (+ x 1) y)))
    (rule (=> (and (p x y) (>= x 1000)) (p 0 (+ y 1))))
    (query (and (p x y) (= y 5000))))");
  Listener Peers;
  EXPECT_TRUE(
      shows(S, createADCL()->solve(S, {{}, 0, {}, nullptr, &Peers}), false));
  EXPECT_GE(Peers.Loops, 2U);
}

} // namespace
