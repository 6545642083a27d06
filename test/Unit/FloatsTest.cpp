//===- FloatsTest.cpp - Floating point on bits against APFloat ------------===//

#include "Execute/Bits/Floats.h"
#include "Execute/Bits/Valuation.h"
#include "llvm/ADT/APSInt.h"
#include "llvm/ADT/StringExtras.h"
#include <cmath>
#include <gtest/gtest.h>
#include <random>

using namespace hornbeam::bits;
using namespace llvm;

namespace {

constexpr RoundingMode Nearest = RoundingMode::NearestTiesToEven;

/// Builds each operation once on variables, and evaluates it on many numbers.
class FloatsTest : public testing::TestWithParam<const fltSemantics *> {
protected:
  using Expectation = function_ref<APFloat(APFloat, APFloat, APFloat)>;

  /// Zeros, infinities, subnormal numbers, ties and near misses are all likely.
  APFloat number() {
    unsigned Fraction = APFloat::semanticsPrecision(Format) - 1;
    uint64_t Top = maxUIntN(Width - Fraction - 1);
    uint64_t Exponent = std::array{Random(), Random() % 3, Top - Random() % 3,
                                   Top / 2 + Random() % 5 - 2,
                                   Top / 2 + Random() % 70}[Random() % 5] &
                        Top;
    uint64_t Digits =
        std::array{Random(), uint64_t(0), ~(Random() % 4),
                   Random() << Random() % Fraction, Random() % 4}[Random() % 5];
    APFloat Result(Format, APInt(Width, Exponent << Fraction |
                                            (Digits & maxUIntN(Fraction))));
    return Random() % 2 ? Result : neg(Result);
  }

  void forManyNumbers(
      function_ref<void(Valuation &, APFloat, APFloat, APFloat)> Test) {
    for (unsigned Trial = 0; Trial < 3000 && !HasFailure(); ++Trial) {
      APFloat A = number(), B = number(), C = number();
      Valuation Choice;
      std::string Shown;
      for (const auto &[Variable, Value] : {std::pair(X, A), {Y, B}, {Z, C}}) {
        Choice.set(Variable, Value.bitcastToAPInt());
        Shown += toString(Value.bitcastToAPInt(), 16, false) + ' ';
      }
      SCOPED_TRACE(Shown);
      Test(Choice, A, B, C);
    }
  }

  void expectSame(Expr Built, Expectation Expect) {
    forManyNumbers([&](Valuation &Choice, const auto &A, const auto &B,
                       const auto &C) {
      APFloat Wanted = Expect(A, B, C);
      APFloat Got(Wanted.getSemantics(), Choice.of(Built));
      EXPECT_TRUE(Wanted.isNaN() ? Got.isNaN() : Got.bitwiseIsEqual(Wanted));
    });
  }

  const fltSemantics &Format = *GetParam();
  const unsigned Width = APFloat::semanticsSizeInBits(Format);
  Pool Terms;
  Floats Own{Format};
  Expr X = variable(Width), Y = variable(Width), Z = variable(Width);
  std::mt19937_64 Random;
};

APFloat converted(APFloat Value, const fltSemantics &To) {
  bool IsInexact = false;
  Value.convert(To, Nearest, &IsInexact);
  return Value;
}

TEST_P(FloatsTest, Arithmetic) {
  expectSame(Own.add(X, Y), [](auto &&A, auto &&B, auto &&) { return A + B; });
  expectSame(Own.subtract(X, Y),
             [](auto &&A, auto &&B, auto &&) { return A - B; });
  expectSame(Own.multiply(X, Y),
             [](auto &&A, auto &&B, auto &&) { return A * B; });
  expectSame(Own.divide(X, Y),
             [](auto &&A, auto &&B, auto &&) { return A / B; });
  expectSame(Own.multiplyAdd(X, Y, Z), [](auto A, auto &&B, auto &&C) {
    A.fusedMultiplyAdd(B, C, Nearest);
    return A;
  });
  // A double has enough digits for a second rounding to do no harm.
  expectSame(Own.squareRoot(X), [&](auto &&A, auto &&, auto &&) {
    return converted(APFloat(std::sqrt(A.convertToDouble())), Format);
  });
}

TEST_P(FloatsTest, Comparisons) {
  Expr Equal = Own.equal(X, Y), Less = Own.less(X, Y);
  forManyNumbers([&](Valuation &Choice, auto &&A, auto &&B, auto &&) {
    EXPECT_EQ(Choice.holds(Equal), A == B);
    EXPECT_EQ(Choice.holds(Less), A < B);
  });
}

TEST_P(FloatsTest, Rounding) {
  for (RoundingMode Mode :
       {Nearest, RoundingMode::NearestTiesToAway, RoundingMode::TowardZero,
        RoundingMode::TowardPositive, RoundingMode::TowardNegative})
    expectSame(Own.roundToIntegral(X, Mode), [&](auto A, auto &&, auto &&) {
      A.roundToIntegral(Mode);
      return A;
    });
}

TEST_P(FloatsTest, Conversions) {
  for (const fltSemantics *To :
       {&APFloat::IEEEhalf(), &APFloat::IEEEsingle(), &APFloat::IEEEquad()})
    expectSame(Own.convert(X, Floats(*To)),
               [&](auto &&A, auto &&, auto &&) { return converted(A, *To); });
  for (unsigned Bits : {1, 8, 64})
    for (bool IsSigned : {false, true}) {
      expectSame(Own.fromInteger(resizeSigned(X, Bits), IsSigned),
                 [&](auto A, auto &&, auto &&) {
                   A.convertFromAPInt(A.bitcastToAPInt().sextOrTrunc(Bits),
                                      IsSigned, Nearest);
                   return A;
                 });
      Expr Whole = Own.toInteger(X, Bits);
      forManyNumbers([&](Valuation &Choice, auto &&A, auto &&, auto &&) {
        APSInt Wanted(Bits, !IsSigned);
        bool IsExact = false;
        if (A.convertToInteger(Wanted, RoundingMode::TowardZero, &IsExact) !=
            APFloat::opInvalidOp)
          EXPECT_EQ(Choice.of(Whole), APInt(Wanted));
      });
    }
}

INSTANTIATE_TEST_SUITE_P(Formats, FloatsTest,
                         testing::Values(&APFloat::IEEEhalf(),
                                         &APFloat::IEEEsingle(),
                                         &APFloat::IEEEdouble()));

} // namespace
