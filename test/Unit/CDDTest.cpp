//===- CDDTest.cpp - Expansion and solving --------------------------------===//

#include "hornbeam/Horn/Engines/CDD.h"
#include "RandomSystem.h"
#include "Support.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/Support/FormatVariadic.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

/// The paper's example, which doubles an absolute value.
System dblAbs(const char *Bad) {
  return parse(llvm::formatv(R"(
    (declare-rel dbl (Int Int)) (declare-rel main (Int Int))
    (declare-rel L4 (Int Int)) (declare-rel L6 (Int Int))
    (declare-rel L8 (Int Int)) (declare-rel L9 (Int Int))
    (declare-var n Int) (declare-var a Int) (declare-var r Int)
    (rule (dbl n (* 2 n)))
    (rule (L4 n 0))
    (rule (=> (and (L4 n a) (>= n 0)) (L6 n a)))
    (rule (=> (and (L4 n a) (< n 0)) (L8 n a)))
    (rule (=> (L6 n a) (L9 n n)))
    (rule (=> (L8 n a) (L9 n (- n))))
    (rule (=> (and (L9 n a) (dbl a r)) (main n r)))
    (query (and (main n r) {0})))",
                             Bad)
                   .str());
}

/// \p Count branches in a row. Both arms of each call one shared procedure.
System branches(unsigned Count, unsigned Least) {
  std::string Text =
      "(declare-rel f (Int Int)) (declare-rel L0 (Int))"
      "(declare-var x Int) (declare-var y Int) (declare-var c Int)"
      "(rule (f x (+ x 1))) (rule (L0 0))";
  for (unsigned I = 0; I < Count; ++I)
    Text += llvm::formatv(
        "(declare-rel L{1} (Int))"
        "(rule (=> (and (L{0} x) (> c 0) (f x y)) (L{1} y)))"
        "(rule (=> (and (L{0} x) (<= c 0) (f x y)) (L{1} (+ y c c))))",
        I, I + 1);
  return parse(
      Text +
      llvm::formatv("(query (and (L{0} x) (>= x {1})))", Count, Least).str());
}

/// The predicates in an expansion where each is used once.
mpz_class treeSize(const System &S) {
  Hypergraph Graph(S);
  std::vector<mpz_class> Sizes(S.Predicates.size(), 1);
  for (PredicateId P : Graph.order())
    for (ClauseId Id : Graph.definitions(P))
      for (const Atom &A : S.Clauses[Id].Body)
        Sizes[P] += Sizes[A.Pred];
  return Sizes[Graph.order().back()];
}

TEST(CDD, ThePapersExampleNeedsNoCopy) {
  System S = dblAbs("(< r 0)");
  EXPECT_TRUE(cdd::isCDD(S));
  EXPECT_EQ(cdd::expand(S).Copies.Predicates.size(), 6U);
  EXPECT_EQ(treeSize(S), 7);
  EXPECT_TRUE(shows(S, cdd::solveCDD(S), true));
}

TEST(CDD, RefutesAWrongClaimAboutThePapersExample) {
  System S = dblAbs("(< n 0) (= r 14)");
  EXPECT_TRUE(shows(S, cdd::solveCDD(S), false));
}

TEST(CDD, GrowsLinearlyWhereATreeDoubles) {
  for (unsigned Count : {2, 10, 50, 100}) {
    System S = branches(Count, 0);
    EXPECT_FALSE(cdd::isCDD(S));
    Expansion E = cdd::expand(S);
    EXPECT_TRUE(cdd::isCDD(E.Copies));
    EXPECT_EQ(E.Copies.Predicates.size(), 2 * Count + 1);
    EXPECT_EQ(treeSize(S), (mpz_class(1) << (Count + 2)) - 3);
  }
}

TEST(CDD, SolvesAHundredBranches) {
  System Safe = branches(100, 101), Unsafe = branches(100, 100);
  EXPECT_TRUE(shows(Safe, cdd::solveRecursionFree(Safe), true));
  EXPECT_TRUE(shows(Unsafe, cdd::solveRecursionFree(Unsafe), false));
}

TEST(CDD, ASiblingCountsAmongItsOwnDependencies) {
  System S = parse("(declare-rel p (Int)) (declare-rel q (Int))"
                   "(declare-var x Int) (declare-var y Int)"
                   "(rule (=> (<= 0 x 1) (p x))) (rule (=> (p x) (q x)))"
                   "(query (and (p x) (q y) (distinct x y)))");
  EXPECT_FALSE(cdd::isCDD(S));
  EXPECT_TRUE(shows(S, cdd::solveRecursionFree(S), false));
}

TEST(CDD, ExpandsAnyRecursionFreeSystem) {
  unsigned Expanded = 0;
  for (unsigned Seed = 1; Seed < 600; Seed += 2) {
    System S = randomSystem(Seed);
    if (Hypergraph(S).isRecursive())
      continue;
    Expanded += !cdd::isCDD(S);
    EXPECT_TRUE(cdd::isCDD(cdd::expand(S).Copies)) << Seed;
  }
  EXPECT_GT(Expanded, 5U);
}

TEST(CDD, UnwindsUntilTheSolutionIsInductive) {
  System S = parse("(declare-rel f (Int Int))"
                   "(declare-var n Int) (declare-var a Int) (declare-var b Int)"
                   "(rule (=> (> n 100) (f n (- n 10))))"
                   "(rule (=> (and (<= n 100) (f (+ n 11) a) (f a b)) (f n b)))"
                   "(query (and (f n a) (<= n 101) (distinct a 91)))");
  EXPECT_TRUE(shows(S, createCDD()->solve(S, {}), true));
}

} // namespace
