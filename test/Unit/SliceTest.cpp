//===- SliceTest.cpp - Many queries on one system -------------------------===//

#include "hornbeam/Horn/IR/Slice.h"
#include "Support.h"
#include "hornbeam/Horn/Check/Checker.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "hornbeam/Horn/Portfolio/Solver.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

/// Each of p1, p2, ... is one more than the one before. Clause 2k derives pk,
/// and query 2k + 1 says that it is not negative; the last says it is \p Length.
System chain(unsigned Length) {
  System S;
  Term X = intVar("x");
  for (PredicateId P = 0; P <= Length; ++P) {
    S.addPredicate(makePredicateFor("p" + std::to_string(P), X));
    S.addClause(
        P == 0 ? Clause{Atom{P, {X}}, {}, X == 0, {X}}
               : Clause{Atom{P, {X + 1}}, {{P - 1, {X}}}, boolean(true), {X}});
    S.addClause({std::nullopt,
                 {{P, {X}}},
                 P < Length ? X < 0 : X == integer(Length),
                 {X}});
  }
  return S;
}

TEST(Slice, StopsAtItsBudget) {
  System S = chain(20);
  Hypergraph Graph(S);
  Model Known = Model::constant(S, true);
  Slice Near(S, Graph, 21, 3, Known), All(S, Graph, 21, 11, Known);
  EXPECT_EQ(Near.PredicateOrigins, (std::vector<PredicateId>{7, 8, 9, 10}));
  EXPECT_FALSE(Near.IsExact || Near.UsesInvariants);
  EXPECT_TRUE(All.IsExact);
  EXPECT_EQ(All.Copies.Clauses.size(), 12U);

  Known.Formulas[7] = S.params(7)[0] >= 0;
  EXPECT_TRUE(Slice(S, Graph, 21, 3, Known).UsesInvariants);
}

TEST(Slice, TheModelsOfAllGoalsAreOneModel) {
  constexpr unsigned Length = 30;
  System S = chain(Length);
  std::vector<Goal> Goals;
  for (ClauseId Id = 1; Id < S.Clauses.size(); Id += 2)
    Goals.push_back({Id});
  Model All = Model::constant(S, true);
  size_t Partial = 0;
  solveEach(S, Goals, {}, [&](const Goal &G, const Answer &A) {
    if (&G == &Goals.back()) {
      EXPECT_TRUE(
          shows(S, llvm::cantFail(readCertificate(S, A.Text, "")), false));
      return;
    }
    ASSERT_EQ(A.Outcome, Verdict::Sat);
    auto [Near, M] = llvm::cantFail(readDefinitions(A.Text, ""));
    Partial += Near.Predicates.size() <= G.Query / 2;
    for (auto [P, Formula] : llvm::zip_equal(Near.Predicates, M.Formulas))
      All.strengthen(std::stoul(P.Name.substr(1)), Formula);
  });
  EXPECT_GT(Partial, 0U) << "no goal used the invariants of another";
  S.Clauses.pop_back();
  EXPECT_TRUE(shows(S, All, true));
}

} // namespace
