//===- Integers.cpp - Machine integers in integer arithmetic --------------===//

#include "Encode/Intervals.h"

using namespace llvm;

namespace hornbeam {
namespace {

using namespace intervals;

class Integers final : public Arithmetic {
public:
  using Arithmetic::Arithmetic;

  Number narrow(const Number &N, const ConstantRange &Known) const override {
    if (N.Width == 1 || Known.isEmptySet() || Known.isFullSet())
      return N;
    Number Result = N;
    for (bool IsSigned : {false, true}) {
      if (windows(Result, IsSigned) > 1)
        continue;
      Result = wrapped(Result, IsSigned);
      APInt Low = IsSigned ? Known.getSignedMin() : Known.getUnsignedMin();
      APInt High = IsSigned ? Known.getSignedMax() : Known.getUnsignedMax();
      Result = bounded(Result.T, N.Width,
                       std::max(Result.Low, toInteger(Low, IsSigned)),
                       std::min(Result.High, toInteger(High, IsSigned)));
    }
    return Result;
  }

private:
  z3::sort wideSort(unsigned) const override { return context().int_sort(); }

  Number wideConstant(const APInt &Value) const override {
    return exactly(toInteger(Value, true), Value.getBitWidth());
  }

  Term wideCanonical(const Number &N, bool IsSigned) const override {
    return wrapped(N, IsSigned).T;
  }

  Term wideRange(const Number &N) const override {
    return N.T >= integer(N.Low) && N.T <= integer(N.High);
  }

  Number wideResize(const Number &N, unsigned Width, bool IsSigned) override {
    Number Result = Width > N.Width ? wrapped(N, IsSigned) : N;
    Result.Width = Width;
    return Result;
  }

  Term wideCompare(Comparison Test, const Number &A, const Number &B) override {
    bool IsSigned = CmpInst::isSigned(Test);
    if (Test == CmpInst::ICMP_EQ)
      IsSigned = windows(A, true) + windows(B, true) <=
                 windows(A, false) + windows(B, false);
    Number Left = wrapped(A, IsSigned), Right = wrapped(B, IsSigned);
    if (Test == CmpInst::ICMP_EQ)
      return Left.High < Right.Low || Right.High < Left.Low
                 ? boolean(false)
                 : Term(Left.T == Right.T);
    if (ICmpInst::isGE(Test) || ICmpInst::isLT(Test))
      std::swap(Left, Right);
    Term Holds = atMost(Left, Right);
    return CmpInst::isStrictPredicate(Test) ? negation(Holds) : Holds;
  }

  Checked wideExact(Opcode Op, const Number &A, const Number &B,
                    bool IsSigned) override {
    Number Full = ring(Op, wrapped(A, IsSigned), wrapped(B, IsSigned));
    Number Least = exactly(minimum(A.Width, IsSigned), A.Width);
    Number Greatest = exactly(Least.Low + powerOfTwo(A.Width) - 1, A.Width);
    return {bounded(Full.T, A.Width, std::max(Full.Low, Least.Low),
                    std::min(Full.High, Greatest.High)),
            conjunction({atMost(Least, Full), atMost(Full, Greatest)})};
  }

  Number wideBinary(Opcode Op, const Number &A, const Number &B) override {
    if (Instruction::isShift(Op))
      return shift(Op, A, wrapped(B, false));
    if (Instruction::isIntDivRem(Op))
      return division(Op, A, B);
    if (!Instruction::isBitwiseLogicOp(Op))
      return ring(Op, A, B);

    if (Op == Instruction::Xor && B.Low == -1 && B.High == -1)
      return subtract(B, A);
    Number Both = constantValue(A) ? bitwiseAnd(B, A) : bitwiseAnd(A, B);
    if (Op == Instruction::And)
      return Both;
    Number Result =
        subtract(add(A, B), scale(Both, Op == Instruction::Or ? 1 : 2));
    if (windows(A, false) > 1 || windows(B, false) > 1)
      return Result;
    // Without any wrap, the result has no more bits than its operands.
    Number Left = wrapped(A, false), Right = wrapped(B, false);
    Both = wrapped(Both, false);
    Result =
        subtract(add(Left, Right), scale(Both, Op == Instruction::Or ? 1 : 2));
    size_t Bits =
        mpz_sizeinbase(std::max(Left.High, Right.High).get_mpz_t(), 2);
    return bounded(Result.T, A.Width, 0, powerOfTwo(Bits) - 1);
  }

  Number ring(Opcode Op, const Number &A, const Number &B) {
    return Op == Instruction::Add   ? add(A, B)
           : Op == Instruction::Sub ? subtract(A, B)
                                    : product(A, B);
  }

  /// The cases of \p Selector, whose interval is small.
  Number byCases(const Number &Selector,
                 function_ref<Number(const mpz_class &)> Case) const {
    Number Result = Case(Selector.High);
    for (mpz_class Value = Selector.High - 1; Value >= Selector.Low; --Value)
      Result = select(Selector.T <= integer(Value), Case(Value), Result);
    return Result;
  }

  Number unknownIn(StringRef Name, unsigned Width, const mpz_class &Low,
                   const mpz_class &High) {
    Number N{freshVariable(Name, context().int_sort()), Width, Low, High};
    E.Code.Ranges.emplace(N.T, wideRange(N));
    E.havoc(N.T);
    return N;
  }

  Number product(const Number &A, const Number &B) {
    constexpr unsigned MaxCases = 4;
    if (B.High - B.Low > A.High - A.Low)
      return product(B, A);
    if (B.High - B.Low < MaxCases)
      return byCases(B, [&](const mpz_class &K) { return scale(A, K); });

    auto [Low, High] = std::minmax<mpz_class>(
        {A.Low * B.Low, A.Low * B.High, A.High * B.Low, A.High * B.High});
    if (E.Mode.Numbers == Theory::NonLinear)
      return bounded(A.T * B.T, A.Width, Low, High);
    E.approximate(Event::Kind::Product, "a product or quotient of variables");
    Number Result = unknownIn("product", A.Width, Low, High);
    // Exact for factors of 0 and 1; otherwise only its sign and a least size.
    for (const auto &[X, Y] : {std::pair(A.T, B.T), std::pair(B.T, A.T)})
      E.constrain(conjunction({z3::implies(X == 0, Result.T == 0),
                               z3::implies(X == 1, Result.T == Y),
                               z3::implies(X > 0 && Y > 0, Result.T >= Y),
                               z3::implies(X > 0 && Y < 0, Result.T <= Y),
                               z3::implies(X < 0 && Y < 0, Result.T >= -Y)}));
    return Result;
  }

  Number division(Opcode Op, const Number &A, const Number &B) {
    bool IsSigned = Op == Instruction::SDiv || Op == Instruction::SRem;
    bool WantsQuotient = Op == Instruction::SDiv || Op == Instruction::UDiv;
    Number Divisor = wrapped(B, IsSigned);
    if (Divisor.Low != Divisor.High)
      return variableDivision(wrapped(A, IsSigned), Divisor, WantsQuotient);
    mpz_class Size = abs(Divisor.Low);
    if (Size == 0)
      return A;
    if (Op == Instruction::URem && mpz_popcount(Size.get_mpz_t()) == 1)
      return modulo(A, Size);

    // C rounds towards zero, so a negative dividend is mirrored.
    auto Apply = [&](const Number &N) {
      Number NotNegative = bounded(N.T, N.Width, std::max<mpz_class>(N.Low, 0),
                                   std::max<mpz_class>(N.High, 0));
      return WantsQuotient ? scale(divide(NotNegative, Size), sgn(Divisor.Low))
                           : modulo(NotNegative, Size);
    };
    Number Dividend = wrapped(A, IsSigned);
    return select(isNegative(Dividend), scale(Apply(scale(Dividend, -1)), -1),
                  Apply(Dividend));
  }

  /// Through a product, since Spacer gives up on `div` and `mod` by a variable.
  Number variableDivision(const Number &A, const Number &B,
                          bool WantsQuotient) {
    mpz_class Size = std::max<mpz_class>(-A.Low, A.High);
    bool IsNatural = A.Low >= 0 && B.Low >= 0;
    Number Quotient =
        unknownIn("quotient", A.Width, IsNatural ? 0 : mpz_class(-Size), Size);
    Number Remainder =
        unknownIn("remainder", A.Width, std::min<mpz_class>(A.Low, 0),
                  std::max<mpz_class>(A.High, 0));
    Term R = Remainder.T, Bound = choice(isNegative(B), -B.T, B.T);
    Term Defines =
        conjunction({A.T == product(Quotient, B).T + R,
                     choice(isNegative(A), R <= 0 && -R < Bound && R >= A.T,
                            R >= 0 && R < Bound && R <= A.T)});
    E.constrain(implication(B.T != 0, Defines));
    return WantsQuotient ? Quotient : Remainder;
  }

  Number shift(Opcode Op, const Number &A, const Number &Amount) {
    mpz_class Longest = A.Width - 1;
    Number Defined = bounded(Amount.T, A.Width, std::min(Amount.Low, Longest),
                             std::min(Amount.High, Longest));
    E.Result.SuitsBits |= Defined.Low != Defined.High;
    Number Value =
        Op == Instruction::Shl ? A : wrapped(A, Op == Instruction::AShr);
    return byCases(Defined, [&](const mpz_class &Bits) {
      mpz_class Factor = powerOfTwo(Bits.get_ui());
      return Op == Instruction::Shl ? scale(Value, Factor)
                                    : divide(Value, Factor);
    });
  }

  /// Each run of ones in the mask is a difference of two remainders.
  Number mask(const Number &N, const APInt &Mask) {
    Number Result = exactly(0, N.Width);
    unsigned Runs = 0;
    for (APInt Rest = Mask; !Rest.isZero(); ++Runs) {
      unsigned Low = Rest.countr_zero();
      unsigned High = Low + Rest.lshr(Low).countr_one();
      Rest.clearLowBits(High);
      Number Upper = divide(N, powerOfTwo(Low));
      if (High < N.Width)
        Upper = modulo(Upper, powerOfTwo(High - Low));
      Result = add(Result, scale(Upper, powerOfTwo(Low)));
    }
    E.Result.SuitsBits |= Runs > 2;
    return Result;
  }

  Number bitwiseAnd(const Number &A, const Number &B) {
    constexpr unsigned MaxCases = 4;
    if (B.High - B.Low < MaxCases)
      return byCases(
          B, [&](const mpz_class &K) { return mask(A, toBits(K, A.Width)); });
    if (A.High - A.Low < MaxCases)
      return bitwiseAnd(B, A);

    E.approximate(Event::Kind::Bits, "a bitwise operation on two variables");
    Number Left = wrapped(A, false), Right = wrapped(B, false);
    Number Both = unknownIn("and", A.Width, 0, std::min(Left.High, Right.High));
    E.constrain(
        conjunction({Both.T <= Left.T, Both.T <= Right.T,
                     Left.T + Right.T - Both.T < integer(powerOfTwo(A.Width)),
                     z3::implies(Left.T == Right.T, Both.T == Left.T)}));
    return Both;
  }
};

} // namespace

std::unique_ptr<Arithmetic> createIntegers(Emitter &E) {
  return std::make_unique<Integers>(E);
}

} // namespace hornbeam
