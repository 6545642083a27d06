//===- FormatTest.cpp - Sharing and depth in the reader and printer -------===//

#include "Support.h"
#include "hornbeam/Horn/Format/SmtLib.h"

using namespace hornbeam;
using namespace hornbeam::test;

namespace {

/// Each level uses the one before twice, so as a tree it is exponential.
std::string nestedLets(unsigned Depth) {
  std::string Text = "(declare-fun p (Int) Bool)(assert (forall ((a Int)) ";
  for (unsigned I = 0; I < Depth; ++I)
    Text += "(let ((a (ite (> a 0) (- a 1) a))) ";
  return Text + "(p a)" + std::string(Depth, ')') + "))";
}

TEST(Format, KeepsDeepSharingThroughARoundTrip) {
  constexpr unsigned Depth = 100000;
  System S = parse(nestedLets(Depth));
  std::string Text = print(S);
  EXPECT_LT(Text.size(), 100 * Depth);
  EXPECT_EQ(dagSize(parse(Text).Clauses[0].terms()),
            dagSize(S.Clauses[0].terms()));
}

TEST(Format, AnInnerBinderDoesNotCaptureALet) {
  System S = parse("(declare-fun p (Int Int) Bool)"
                   "(assert (forall ((x Int)) (let ((a x))"
                   "  (forall ((x Int)) (p a x)))))");
  const Terms Args = S.Clauses[0].headArgs();
  EXPECT_FALSE(same(Args[0], Args[1]));
  EXPECT_TRUE(StringRef(print(S)).contains("(p x x!1)"));
}

TEST(Format, VariablesAvoidTheNamesOfPredicatesAndOperators) {
  System S = parse("(declare-fun p (Int Int) Bool)"
                   "(assert (forall ((a Int) (b Int)) (p a (mod b 2))))");
  Clause &C = S.Clauses[0];
  Terms Clashing{freshVariable("p", context().int_sort()),
                 freshVariable("mod", context().int_sort())};
  C = C.withTerms(substituteAll(C.terms(), C.Vars, Clashing));
  C.Vars = Clashing;
  EXPECT_TRUE(StringRef(print(S)).contains("(p p!1 (mod mod!1 2))"));
}

TEST(Format, ReadsUtf16WithAByteOrderMark) {
  std::string Text = "\xFF\xFE";
  for (char C : StringRef("(declare-fun p () Bool)\r\n(assert p)"))
    Text += {C, '\0'};
  EXPECT_EQ(parse(Text).Clauses.size(), 1U);
}

TEST(Format, EveryPrefixOfAClauseIsAnErrorOrIsComplete) {
  StringRef Text = "(declare-fun |p q| (Int) Bool)(assert (forall ((x Int)) "
                   "(=> (and (> x 0) (let ((y x)) (< y 9))) (|p q| x))))";
  for (size_t Length = 0; Length < Text.size(); ++Length) {
    llvm::Expected<Script> Read = readScript(Text.take_front(Length), "f");
    ASSERT_FALSE(Read) << Length;
    EXPECT_TRUE(StringRef(toString(Read.takeError())).starts_with("f:1:"));
  }
}

} // namespace
