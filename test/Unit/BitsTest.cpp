//===- BitsTest.cpp - Expressions and circuits against APInt --------------===//

#include "Execute/Bits/Solver.h"
#include <gtest/gtest.h>
#include <random>

using namespace hornbeam::bits;
using llvm::APInt;

namespace {

/// An expression, and its value as computed without any of the rewrites.
struct Sample {
  Expr E;
  APInt Value;
};

class Generator {
public:
  Generator(unsigned Seed, unsigned Width) : Random(Seed), Width(Width) {
    for (unsigned I = 0; I < 3; ++I) {
      Variables.push_back({variable(Width), number()});
      APInt Fixed = number();
      Words.push_back({constant(Fixed), Fixed});
      Words.push_back(Variables.back());
    }
    Flags.push_back(comparison());
  }

  /// Built from recent ones, so that rules for equal parts get their turn.
  Sample next() {
    bool IsFlag = Random() % 3 == 0;
    Sample New = !IsFlag ? word() : Random() % 2 ? comparison() : logic(Flags);
    (IsFlag ? Flags : Words).push_back(New);
    return New;
  }

  std::vector<Sample> Variables;

private:
  APInt number() {
    APInt Any = APInt(64, Random()).sextOrTrunc(Width);
    APInt Small = APInt(64, Random() % 5 - 2).sextOrTrunc(Width);
    return std::array{Any, Small, Small.shl(Random() % Width)}[Random() % 3];
  }

  Sample pick(const std::vector<Sample> &From) {
    size_t Reach =
        Random() % 2 ? From.size() : std::min<size_t>(From.size(), 3);
    return From[From.size() - 1 - Random() % Reach];
  }

  Sample logic(const std::vector<Sample> &From) {
    auto [X, A] = pick(From);
    auto [Y, B] = pick(From);
    auto [Condition, Holds] = pick(Flags);
    switch (Random() % 5) {
    case 0:
      return {~X, ~A};
    case 1:
      return {X & Y, A & B};
    case 2:
      return {X | Y, A | B};
    case 3:
      return {X ^ Y, A ^ B};
    default:
      return {select(Condition, X, Y), Holds.isOne() ? A : B};
    }
  }

  Sample comparison() {
    auto [X, A] = pick(Words);
    auto [Y, B] = pick(Words);
    switch (Random() % 4) {
    case 0:
      return {equal(X, Y), APInt(1, A == B)};
    case 1:
      return {less(X, Y), APInt(1, A.ult(B))};
    case 2:
      return {lessSigned(X, Y), APInt(1, A.slt(B))};
    default:
      return {mulFits(X, Y),
              APInt(1, (A.zext(2 * Width) * B.zext(2 * Width)).isIntN(Width))};
    }
  }

  Sample word() {
    auto [X, A] = pick(Words);
    auto [Y, B] = pick(Words);
    unsigned Low = 1 + Random() % (Width - 1), High = Width - Low;
    switch (Random() % 16) {
    case 0:
      return {X + Y, A + B};
    case 1:
      return {X - Y, A - B};
    case 2:
      return {X * Y, A * B};
    case 3:
      return {divide(X, Y), B.isZero() ? ~B : A.udiv(B)};
    case 4:
      return {remainder(X, Y), B.isZero() ? A : A.urem(B)};
    case 5:
      return {shiftLeft(X, Y), A.shl(B)};
    case 6:
      return {shiftRight(X, Y), A.lshr(B)};
    case 7:
      return {shiftSigned(X, Y), A.ashr(B)};
    case 8:
      return {concat(slice(X, Low, High), slice(Y, 0, Low)),
              A.extractBits(High, Low).concat(B.trunc(Low))};
    case 9:
      return {resizeSigned(slice(X, Low, High), Width), A.ashr(Low)};
    case 10:
      return {resize(resize(X, Low), Width), A.trunc(Low).zext(Width)};
    default:
      return logic(Words);
    }
  }

  std::mt19937_64 Random;
  unsigned Width;
  std::vector<Sample> Words, Flags;
};

TEST(Bits, RewritesKeepValues) {
  for (unsigned Seed = 0; Seed < 20000; ++Seed) {
    Pool Terms;
    Generator Source(Seed, std::array{2, 3, 8, 64, 70}[Seed % 5]);
    Valuation Choice;
    for (const Sample &Variable : Source.Variables)
      Choice.set(Variable.E, Variable.Value);
    for (unsigned Step = 0; Step < 30; ++Step) {
      auto [E, Value] = Source.next();
      ASSERT_EQ(Choice.of(E), Value) << "seed " << Seed << ", step " << Step;
      ASSERT_TRUE(E->Range.contains(Value)) << "seed " << Seed;
      ASSERT_TRUE(E->Known.One.isSubsetOf(Value) &&
                  !E->Known.Zero.intersects(Value))
          << "seed " << Seed;
    }
  }
}

TEST(Bits, CircuitsComputeValues) {
  for (unsigned Seed = 0; Seed < 1500; ++Seed) {
    Pool Terms;
    Generator Source(Seed, Seed % 50 == 0 ? 64 : 2 + Seed % 7);
    Solver Sat;
    std::vector<Expr> Choice;
    Choice.reserve(Source.Variables.size() + 1);
    for (const Sample &Variable : Source.Variables)
      Choice.push_back(equal(Variable.E, constant(Variable.Value)));
    // Gates on a variable that is fixed take their shortcuts.
    if (Seed % 2)
      Sat.assume(flag(true), Choice.front());
    for (unsigned Step = 0; Step < 20; ++Step) {
      auto [E, Value] = Source.next();
      Choice.push_back(equal(E, constant(Value)));
      ASSERT_EQ(Sat.check(Choice, -1), Answer::Possible) << "seed " << Seed;
      ASSERT_EQ(Sat.example().of(E), Value) << "seed " << Seed;
      Choice.back() = ~Choice.back();
      ASSERT_EQ(Sat.check(Choice, -1), Answer::Impossible) << "seed " << Seed;
      Choice.pop_back();
    }
  }
}

TEST(Bits, BlamesOnlyTheFlagsThatClash) {
  Pool Terms;
  Expr X = variable(8), Y = variable(8);
  std::vector Flags{equal(Y, 1), less(X, constant(3, 8)), equal(X, 7)};
  Solver Sat;
  ASSERT_EQ(Sat.check(Flags, -1), Answer::Impossible);
  EXPECT_FALSE(Sat.isToBlame(Flags[0]));
  EXPECT_TRUE(Sat.isToBlame(Flags[1]) && Sat.isToBlame(Flags[2]));
}

} // namespace
