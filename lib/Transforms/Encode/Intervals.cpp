//===- Intervals.cpp - Integer terms with known bounds --------------------===//

#include "Encode/Intervals.h"

namespace hornbeam::intervals {

static mpz_class floorDivide(const mpz_class &A, const mpz_class &B) {
  mpz_class Quotient;
  mpz_fdiv_q(Quotient.get_mpz_t(), A.get_mpz_t(), B.get_mpz_t());
  return Quotient;
}

static bool isZero(const Number &N) { return N.Low == 0 && N.High == 0; }

Number exactly(const mpz_class &Value, unsigned Width) {
  return {integer(Value), Width, Value, Value};
}

Number bounded(const Term &T, unsigned Width, const mpz_class &Low,
               const mpz_class &High) {
  // An empty interval arises only in code that cannot run.
  return Low >= High ? exactly(Low, Width) : Number{T, Width, Low, High};
}

Number add(const Number &A, const Number &B) {
  if (isZero(A) || isZero(B))
    return isZero(A) ? B : A;
  return bounded(A.T + B.T, A.Width, A.Low + B.Low, A.High + B.High);
}

Number subtract(const Number &A, const Number &B) {
  if (isZero(B))
    return A;
  return bounded(A.T - B.T, A.Width, A.Low - B.High, A.High - B.Low);
}

Number scale(const Number &N, const mpz_class &Factor) {
  if (Factor == 1)
    return N;
  mpz_class Low = N.Low * Factor, High = N.High * Factor;
  return bounded(integer(Factor) * N.T, N.Width, std::min(Low, High),
                 std::max(Low, High));
}

Number divide(const Number &N, const mpz_class &Divisor) {
  if (Divisor == 1)
    return N;
  mpz_class Low = floorDivide(N.Low, Divisor);
  mpz_class High = floorDivide(N.High, Divisor);
  Term Quotient = N.T / integer(Divisor);
  if (High == Low + 1)
    Quotient =
        z3::ite(N.T < integer(High * Divisor), integer(Low), integer(High));
  return bounded(Quotient, N.Width, Low, High);
}

/// The number congruent to \p N in [Start, Start + Modulus). Solvers do much
/// better on a few cases than on `mod`.
static Number reduce(const Number &N, const mpz_class &Start,
                     const mpz_class &Modulus) {
  constexpr unsigned MaxCases = 3;
  mpz_class First = floorDivide(N.Low - Start, Modulus);
  mpz_class Last = floorDivide(N.High - Start, Modulus);
  auto Shifted = [&](const mpz_class &Window) {
    return subtract(N, exactly(Window * Modulus, N.Width));
  };
  if (First == Last)
    return Shifted(First);

  Term Result = Shifted(First).T;
  if (Last - First < MaxCases) {
    for (mpz_class Window = First + 1; Window <= Last; ++Window)
      Result = z3::ite(N.T >= integer(Start + Window * Modulus),
                       Shifted(Window).T, Result);
  } else {
    Result = z3::mod(subtract(N, exactly(Start, N.Width)).T, integer(Modulus));
    if (Start != 0)
      Result = Result + integer(Start);
  }
  return bounded(Result, N.Width, Start, Start + Modulus - 1);
}

Number modulo(const Number &N, const mpz_class &Divisor) {
  return reduce(N, 0, Divisor);
}

Term atMost(const Number &A, const Number &B) {
  if (A.High <= B.Low || A.Low > B.High)
    return boolean(A.High <= B.Low);
  return A.T <= B.T;
}

Term isNegative(const Number &N) {
  return negation(atMost(exactly(0, N.Width), N));
}

mpz_class minimum(unsigned Width, bool IsSigned) {
  return IsSigned ? mpz_class(-powerOfTwo(Width - 1)) : 0;
}

mpz_class windows(const Number &N, bool IsSigned) {
  mpz_class Start = minimum(N.Width, IsSigned), Modulus = powerOfTwo(N.Width);
  return floorDivide(N.High - Start, Modulus) -
         floorDivide(N.Low - Start, Modulus) + 1;
}

Number wrapped(const Number &N, bool IsSigned) {
  return reduce(N, minimum(N.Width, IsSigned), powerOfTwo(N.Width));
}

} // namespace hornbeam::intervals
