//===- ExchangeTest.cpp - Engines that help each other --------------------===//

#include "Portfolio/Board.h"
#include "Support.h"
#include "hornbeam/Horn/Check/Checker.h"
#include "hornbeam/Horn/Engines/ABMC.h"
#include "hornbeam/Horn/Engines/ADCL.h"
#include "hornbeam/Horn/Engines/Induction.h"
#include "hornbeam/Horn/Engines/Spacer.h"
#include "hornbeam/Support/Process.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

/// A board never gives a process its own posts.
void postFromChild(Board &Posts, const System &S,
                   function_ref<void(Exchange &)> Work) {
  auto Child = llvm::cantFail(Process::fork([&](int) {
    BoardExchange Peers(Posts, S);
    Work(Peers);
  }));
  Child->readAll();
  ASSERT_EQ(Child->status(), 0);
}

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
  Board Posts;
  postFromChild(Posts, S, [&](Exchange &Peers) {
    Peers.share(Model{{S.params(0)[1] <= 1000}});
  });
  for (const auto &Solver :
       {createSpacer(), createKInduction(), createPDKind()}) {
    BoardExchange Peers(Posts, S);
    Certificate Proof =
        Solver->solve(S, {Deadline().within(10), 0, {}, nullptr, &Peers});
    EXPECT_TRUE(std::holds_alternative<Model>(Proof));
    EXPECT_EQ(check(S, Proof).Status, CheckResult::Kind::Invalid);
  }
}

TEST(Exchange, SpacerSharesWhatItFindsInductive) {
  System S = multiples();
  Board Posts;
  postFromChild(Posts, S, [&](Exchange &Peers) {
    EXPECT_THROW(createSpacer()->solve(
                     S, {Deadline().within(0.5), 0, {}, nullptr, &Peers}),
                 GiveUp);
  });
  std::optional<Model> Shared = BoardExchange(Posts, S).receiveInvariants();
  ASSERT_TRUE(Shared);
  for (const Clause &C : S.Clauses)
    EXPECT_TRUE(C.isQuery() || isValid(negation(Shared->violation(S, C))));
}

TEST(Exchange, OtherClausesHearNothing) {
  System S = multiples(), Other = S;
  Other.Clauses.pop_back();
  Board Posts;
  postFromChild(Posts, S, [&](Exchange &Peers) {
    Peers.share(Model{{S.params(0)[0] >= 0}});
  });
  EXPECT_FALSE(BoardExchange(Posts, Other).receiveInvariants());
  EXPECT_TRUE(BoardExchange(Posts, S).receiveInvariants());
}

TEST(Exchange, AnAcceleratedClauseKeepsItsDerivation) {
  System S =
      parse(R"((declare-rel p (Int Int)) (declare-var x Int) (declare-var y Int)
    (rule (p 0 0))
    (rule (=> (and (p x y) (< x 1000)) (p (+ x 1) y)))
    (rule (=> (and (p x y) (>= x 1000)) (p 0 (+ y 1))))
    (query (and (p x y) (= y 5000))))");
  Board Posts;
  postFromChild(Posts, S, [&](Exchange &Peers) {
    createADCL()->solve(S, {{}, 0, {}, nullptr, &Peers});
  });
  EXPECT_GE(BoardExchange(Posts, S).receiveLoops().size(), 2U);
  BoardExchange Peers(Posts, S);
  EXPECT_TRUE(shows(
      S,
      createABMC()->solve(S, {Deadline().within(60), 0, {}, nullptr, &Peers}),
      false));
}

} // namespace
