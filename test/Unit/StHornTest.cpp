//===- StHornTest.cpp - Select, Amend and what the sub-solver is given ----===//

#include "hornbeam/Horn/Engines/StHorn.h"
#include "Support.h"
#include "hornbeam/Horn/Domains/Houdini.h"
#include "hornbeam/Horn/Engines/CDD.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

using Ids = std::vector<ClauseId>;

System example() {
  return parse(R"(
    (declare-rel p (Int)) (declare-rel q (Int)) (declare-rel r (Int))
    (declare-var x Int) (declare-var y Int)
    (rule (p 0))
    (rule (=> (p x) (p (+ x 2))))
    (rule (=> (p x) (q (+ x 1))))
    (rule (=> (p x) (r x)))
    (rule (=> (and (r x) (q y)) (q (+ x y))))
    (query (and (q x) (<= x 0))))");
}

TEST(StHorn, SelectsShortestHyperpathsFirst) {
  System S = example();
  std::vector<bool> Chosen(S.Clauses.size());
  for (const Ids &Expected : {Ids{0, 2, 5}, Ids{1}, Ids{3, 4}}) {
    EXPECT_EQ(sthorn::select(S, Chosen), Expected);
    for (ClauseId Id : Expected)
      Chosen[Id] = true;
  }
}

TEST(StHorn, AmendsConjunctByConjunct) {
  System S = example();
  Term X = S.params(0)[0];
  Model M{{X >= 0 && X <= 0, X >= 1 && X <= 1, boolean(true)}};
  amend(S, {true, true, true, false, false, true}, {1}, M);
  EXPECT_TRUE(same(M.Formulas[0], X >= 0));
  EXPECT_TRUE(same(M.Formulas[1], X >= 1));
}

/// Solves with CDD, and keeps what it was asked.
struct Recorder : Engine {
  struct Call {
    System Clauses;
    std::optional<Model> Invariants;
  };
  Recorder(std::vector<Call> &Calls, bool IsNative)
      : Calls(Calls), IsNative(IsNative) {}

  Certificate solve(const System &S, const EngineContext &Context) override {
    Calls.push_back({S, Context.Invariants});
    return createCDD()->solve(S, {});
  }
  bool usesInvariants() const override { return IsNative; }

  std::vector<Call> &Calls;
  bool IsNative;
};

TEST(StHorn, HandsOverAnInterpretationThatSatisfiesTheRules) {
  System S = example();
  std::vector<Recorder::Call> Calls;
  EXPECT_TRUE(shows(
      S, createStHorn(std::make_unique<Recorder>(Calls, true))->solve(S, {}),
      true));
  std::vector<size_t> Subsets;
  for (const auto &[Subset, Invariants] : Calls) {
    if (!Invariants) // An attempt to extend the interpretation.
      continue;
    Subsets.push_back(Subset.Clauses.size());
    for (const Clause &C : Subset.Clauses)
      EXPECT_TRUE(C.isQuery() || isValid(!Invariants->violation(Subset, C)));
  }
  EXPECT_EQ(Subsets, (std::vector<size_t>{3, 4, 6}));
  // The extension to r succeeded, so nothing had to be dropped.
  EXPECT_TRUE(isValid(z3::implies(Calls.back().Invariants.value().Formulas[2],
                                  S.params(2)[0] >= 0)));
}

TEST(StHorn, UsesGhostsForAnEngineThatTakesNoLemmas) {
  System S = example();
  std::vector<Recorder::Call> Calls;
  EXPECT_TRUE(shows(
      S, createStHorn(std::make_unique<Recorder>(Calls, false))->solve(S, {}),
      true));
  EXPECT_TRUE(isValid(!Calls.back().Clauses.Clauses.back().Constraint));
}

} // namespace
