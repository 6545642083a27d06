//===- RAHFTTest.cpp - Polyhedra and tree automata ------------------------===//

#include "Engines/RAHFT/InterpolantAutomaton.h"
#include "Support.h"
#include "hornbeam/Horn/Domains/PolyhedralAnalysis.h"
#include "hornbeam/Horn/Domains/Polyhedron.h"
#include <cfenv>

using namespace hornbeam;
using namespace hornbeam::rahft;
using namespace hornbeam::test;

namespace {

System counter() {
  return parse("(declare-fun p (Int Int) Bool) (assert (p 0 0))"
               "(assert (forall ((x Int) (y Int))"
               "  (=> (and (p x y) (< x 50)) (p (+ x 1) (+ y 2)))))"
               "(assert (forall ((x Int) (y Int))"
               "  (=> (and (p x y) (< x 0)) false)))");
}

TEST(Polyhedra, JoinIsTheConvexHullAndWideningKeepsThresholds) {
  Term X = intVar("x"), Y = intVar("y");
  Polyhedron First({X, Y}, {X == 0, Y == 0}), Both({X, Y}, {X == 2, Y == 4});
  Both.join(First);
  EXPECT_TRUE(isValid(conjunction(Both.constraints()) ==
                      (Y == 2 * X && X >= 0 && X <= 2)));
  Polyhedron More({X, Y}, {X == 3, Y == 6});
  More.join(Both);
  More.widen(Both, {X <= 1, X <= 9});
  EXPECT_TRUE(isValid(conjunction(More.constraints()) ==
                      (Y == 2 * X && X >= 0 && X <= 9)));
  EXPECT_EQ(std::fegetround(), FE_TONEAREST);
}

TEST(Polyhedra, ThresholdsOrNarrowingRecoverTheBoundOfALoop) {
  System S = counter();
  Term X = S.params(0)[0], Y = S.params(0)[1];
  for (bool UsesThresholds : {true, false})
    EXPECT_TRUE(isValid(analysePolyhedra(S, {UsesThresholds}).Formulas[0] ==
                        (Y == 2 * X && X >= 0 && X <= 50)));
}

TEST(Polyhedra, TooManyArgumentsGetIntervals) {
  System S = counter();
  Term X = S.params(0)[0], Y = S.params(0)[1];
  EXPECT_TRUE(isValid(analysePolyhedra(S, {true, 1}).Formulas[0] ==
                      (X >= 0 && X <= 50 && Y >= 0)));
}

TreeAutomaton allTraces(const System &S) {
  return TreeAutomaton::ofClauses(S, std::vector<bool>(S.Clauses.size(), true));
}

/// The size of the smallest trace that is left; 0 if none is.
size_t smallestWithout(const System &S, const TreeAutomaton &Removed) {
  System Rest = Difference(allTraces(S), Removed, {}).toClauses(S).Copies;
  std::optional<Expansion> Trace = allTraces(Rest).smallestTrace(Rest, {});
  return Trace ? Trace->Copies.Clauses.size() : 0;
}

TEST(TreeAutomata, InterpolantsRemoveAllTracesWhereOneTraceRemovesOne) {
  System S = counter();
  Expansion Trace = allTraces(S).smallestTrace(S, {}).value_or(Expansion());
  ASSERT_EQ(Trace.Copies.Clauses.size(), 2U);
  Model Interpolants{{Trace.Copies.params(0)[0] >= 0}};
  EXPECT_EQ(smallestWithout(S, {}), 2U);
  EXPECT_EQ(smallestWithout(S, traceAutomaton(Trace, Interpolants)), 3U);
  EXPECT_EQ(
      smallestWithout(S, interpolantAutomaton(S, {0}, Trace, Interpolants, {})),
      0U);
}

} // namespace
