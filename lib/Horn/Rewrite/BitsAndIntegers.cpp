//===- BitsAndIntegers.cpp - Terms between the two theories ---------------===//

#include "BitsAndIntegers.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

mpz_class power(unsigned Exponent) { return mpz_class(1) << Exponent; }

mpz_class floorDivide(const mpz_class &A, const mpz_class &B) {
  mpz_class Quotient;
  mpz_fdiv_q(Quotient.get_mpz_t(), A.get_mpz_t(), B.get_mpz_t());
  return Quotient;
}

[[noreturn]] void unsupported(const Term &T) {
  throw GiveUp("'" + (T.is_app() ? T.decl().name().str() : "forall") +
               "' has no counterpart in the other theory");
}

/// An integer that is congruent to a bit-vector, and its bounds.
struct Congruent {
  Term Value;
  mpz_class Low = 0, High = 0;

  static Congruent constant(const mpz_class &N) { return {integer(N), N, N}; }

  Congruent operator+(const Congruent &Other) const {
    return {Value + Other.Value, Low + Other.Low, High + Other.High};
  }
  Congruent operator*(const mpz_class &By) const {
    auto [Least, Most] = std::minmax<mpz_class>({Low * By, High * By});
    return {integer(By) * Value, Least, Most};
  }
  Congruent operator/(const mpz_class &By) const {
    mpz_class Least = floorDivide(Low, By), Most = floorDivide(High, By);
    // This is how a sign is read.
    if (Most == Least + 1)
      return {
          z3::ite(Value < integer(Most * By), integer(Least), integer(Most)),
          Least, Most};
    return {Value / integer(By), Least, Most};
  }

  /// Solvers do much better on a few cases than on `mod`.
  Congruent wrapped(unsigned Width, bool IsSigned) const {
    constexpr unsigned MaxCases = 5;
    mpz_class Modulus = power(Width);
    mpz_class Start = IsSigned ? mpz_class(-Modulus / 2) : 0;
    mpz_class First = floorDivide(Low - Start, Modulus);
    mpz_class Last = floorDivide(High - Start, Modulus);
    Congruent Result = *this + constant(-First * Modulus);
    if (First == Last)
      return Result;
    if (Last - First >= MaxCases)
      Result.Value =
          z3::mod(Value - integer(Start), integer(Modulus)) + integer(Start);
    else
      for (mpz_class Window = First + 1; Window <= Last; ++Window)
        Result.Value = z3::ite(Value >= integer(Start + Window * Modulus),
                               Value - integer(Window * Modulus), Result.Value);
    return {Result.Value, Start, Start + Modulus - 1};
  }
};

class ToIntegers {
public:
  TermMap<Congruent> Done;

  /// The operands must be done.
  Congruent translate(const Term &T) {
    if (!T.is_app())
      unsupported(T);
    if (T.is_bv())
      return arithmetic(T, T.get_sort().bv_size());
    if (T.num_args() > 0 && T.arg(0).is_bv())
      return {comparison(T)};
    Terms Operands = T.operands();
    for (Term &Operand : Operands) {
      if (Operand.is_bv())
        unsupported(T);
      Operand = Done.at(Operand).Value;
    }
    return {Operands.empty() ? T : withOperands(T, Operands)};
  }

  Congruent exact(const Term &T, bool IsSigned) const {
    return Done.at(T).wrapped(T.get_sort().bv_size(), IsSigned);
  }

private:
  Term comparison(const Term &T) const {
    bool IsSigned = !llvm::is_contained(
        {Z3_OP_ULEQ, Z3_OP_ULT, Z3_OP_UGEQ, Z3_OP_UGT}, T.op());
    if (T.num_args() != 2)
      unsupported(T);
    Term Left = exact(T.arg(0), IsSigned).Value;
    Term Right = exact(T.arg(1), IsSigned).Value;
    switch (T.op()) {
    case Z3_OP_EQ:
      return Left == Right;
    case Z3_OP_DISTINCT:
      return Left != Right;
    case Z3_OP_SLEQ:
    case Z3_OP_ULEQ:
      return Left <= Right;
    case Z3_OP_SLT:
    case Z3_OP_ULT:
      return Left < Right;
    case Z3_OP_SGEQ:
    case Z3_OP_UGEQ:
      return Left >= Right;
    case Z3_OP_SGT:
    case Z3_OP_UGT:
      return Left > Right;
    default:
      unsupported(T);
    }
  }

  Congruent arithmetic(const Term &T, unsigned Width) const {
    Terms Args = T.operands();
    Congruent Result = Congruent::constant(0);
    switch (T.op()) {
    case Z3_OP_BNUM: {
      mpz_class N = numberValue(T).get_num();
      return Congruent::constant(N < power(Width - 1) ? N : N - power(Width));
    }
    case Z3_OP_BADD:
      for (const Term &Arg : Args)
        Result = Result + Done.at(Arg);
      return Result;
    case Z3_OP_BSUB:
      return Done.at(Args[0]) + Done.at(Args[1]) * -1;
    case Z3_OP_BNEG:
    case Z3_OP_BNOT:
      return Done.at(Args[0]) * -1 +
             Congruent::constant(T.op() == Z3_OP_BNOT ? -1 : 0);
    case Z3_OP_BMUL:
      if (Args.size() != 2 || !(Args[0].is_numeral() || Args[1].is_numeral()))
        unsupported(T);
      return Done.at(Args[Args[0].is_numeral()]) *
             Done.at(Args[!Args[0].is_numeral()]).Low;
    case Z3_OP_ITE: {
      const Congruent &Then = Done.at(Args[1]), &Else = Done.at(Args[2]);
      return {z3::ite(Done.at(Args[0]).Value, Then.Value, Else.Value),
              std::min(Then.Low, Else.Low), std::max(Then.High, Else.High)};
    }
    case Z3_OP_EXTRACT:
      return T.lo() == 0 ? Done.at(Args[0])
                         : exact(Args[0], true) / power(T.lo());
    case Z3_OP_CONCAT:
      Result = Done.at(Args[0]);
      for (const Term &Lower : llvm::drop_begin(Args))
        Result =
            Result * power(Lower.get_sort().bv_size()) + exact(Lower, false);
      return Result;
    case Z3_OP_SIGN_EXT:
    case Z3_OP_ZERO_EXT:
      return exact(Args[0], T.op() == Z3_OP_SIGN_EXT);
    case Z3_OP_BUDIV:
    case Z3_OP_BUDIV_I:
    case Z3_OP_BUREM:
    case Z3_OP_BUREM_I: {
      mpz_class By = Args[1].is_numeral() ? numberValue(Args[1]).get_num() : 0;
      if (By == 0)
        unsupported(T);
      Congruent Whole = exact(Args[0], false);
      if (T.op() == Z3_OP_BUDIV || T.op() == Z3_OP_BUDIV_I)
        return Whole / By;
      return {z3::mod(Whole.Value, integer(By)), 0, By - 1};
    }
    default:
      unsupported(T);
    }
  }
};

/// Each integer becomes a signed bit-vector that is wide enough for it.
class ToBits {
public:
  TermMap<Term> Done;

  Term translate(const Term &T) const {
    if (!T.is_app())
      unsupported(T);
    Terms Args = T.operands();
    for (Term &Arg : Args)
      Arg = Done.at(Arg);
    if (T.is_int())
      return arithmetic(T, Args);
    if (Args.empty() || !T.arg(0).is_int())
      return Args.empty() ? T : withOperands(T, Args);
    widen(Args, 0);
    switch (T.op()) {
    case Z3_OP_EQ:
      return Args[0] == Args[1];
    case Z3_OP_LE:
      return Args[0] <= Args[1];
    case Z3_OP_LT:
      return Args[0] < Args[1];
    case Z3_OP_GE:
      return Args[0] >= Args[1];
    case Z3_OP_GT:
      return Args[0] > Args[1];
    default:
      unsupported(T);
    }
  }

private:
  static unsigned width(const Term &T) { return T.get_sort().bv_size(); }

  static void widen(llvm::MutableArrayRef<Term> Args, unsigned Extra) {
    unsigned Widest = 0;
    for (const Term &Arg : Args)
      Widest = std::max(Widest, width(Arg));
    for (Term &Arg : Args)
      Arg = z3::sext(Arg, Widest + Extra - width(Arg));
  }

  static Term arithmetic(const Term &T, Terms &Args) {
    if (T.is_numeral()) {
      mpz_class N = numberValue(T).get_num();
      unsigned Width = mpz_sizeinbase(N.get_mpz_t(), 2) + 1;
      return number(N < 0 ? N + power(Width) : N, context().bv_sort(Width));
    }
    if (T.is_ite()) {
      widen(llvm::MutableArrayRef(Args).drop_front(), 0);
      return z3::ite(Args[0], Args[1], Args[2]);
    }
    if (T.op() == Z3_OP_UMINUS) {
      widen(Args, 1);
      return -Args[0];
    }
    if (Args.empty())
      unsupported(T);
    Term Result = Args.front();
    for (const Term &Next : llvm::drop_begin(Args))
      Result = binary(T, {Result, Next});
    return Result;
  }

  static Term binary(const Term &T, Terms Args) {
    bool Multiplies = T.op() == Z3_OP_MUL;
    widen(Args, Multiplies ? std::min(width(Args[0]), width(Args[1])) : 1);
    if (T.op() == Z3_OP_ADD || T.op() == Z3_OP_SUB || Multiplies)
      return Multiplies            ? Args[0] * Args[1]
             : T.op() == Z3_OP_ADD ? Args[0] + Args[1]
                                   : Args[0] - Args[1];
    if ((T.op() != Z3_OP_MOD && T.op() != Z3_OP_IDIV) ||
        !T.arg(1).is_numeral() || numberValue(T.arg(1)) <= 0)
      unsupported(T);
    Term Remainder = z3::smod(Args[0], Args[1]);
    return T.op() == Z3_OP_MOD ? Remainder
                               : Term((Args[0] - Remainder) / Args[1]);
  }
};

} // namespace

Term isInSignedRange(const Term &Integer, unsigned Width) {
  return Integer >= integer(-power(Width - 1)) &&
         Integer < integer(power(Width - 1));
}

Terms bitsToIntegers(ArrayRef<Term> Roots, ArrayRef<Term> Variables,
                     ArrayRef<Term> Integers) {
  ToIntegers Translator;
  for (auto [Variable, Integer] : llvm::zip_equal(Variables, Integers))
    if (Variable.is_bv()) {
      mpz_class Half = power(Variable.get_sort().bv_size() - 1);
      Translator.Done[Variable] = {Integer, -Half, Half - 1};
    }
  postOrder(Roots, [&](const Term &T) {
    if (!Translator.Done.contains(T))
      Translator.Done.emplace(T, Translator.translate(T));
  });
  Terms Result;
  for (const Term &Root : Roots)
    Result.push_back(Root.is_bv() ? Translator.exact(Root, true).Value
                                  : Translator.Done.at(Root).Value);
  return simplifyAll(Result);
}

Term integersToBits(const Term &Formula, ArrayRef<Term> Integers,
                    ArrayRef<Term> Variables) {
  ToBits Translator;
  for (auto [Integer, Variable] : llvm::zip_equal(Integers, Variables))
    Translator.Done[Integer] = Variable;
  postOrder(Formula, [&](const Term &T) {
    if (!Translator.Done.contains(T))
      Translator.Done.emplace(T, Translator.translate(T));
  });
  return Translator.Done.at(Formula);
}

} // namespace hornbeam
