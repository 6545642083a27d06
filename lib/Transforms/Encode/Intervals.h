//===- Intervals.h - Integer terms with known bounds ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_INTERVALS_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_INTERVALS_H

#include "Encode/Arithmetic.h"

/// Arithmetic on a Number's term and interval, as mathematical integers.
namespace hornbeam::intervals {

Number exactly(const mpz_class &Value, unsigned Width);
/// With the given interval; a constant if that has one member.
Number bounded(const Term &T, unsigned Width, const mpz_class &Low,
               const mpz_class &High);

Number add(const Number &A, const Number &B);
Number subtract(const Number &A, const Number &B);
Number scale(const Number &N, const mpz_class &Factor);
/// These round down, and take a positive divisor.
Number divide(const Number &N, const mpz_class &Divisor);
Number modulo(const Number &N, const mpz_class &Divisor);

Term atMost(const Number &A, const Number &B);
Term isNegative(const Number &N);

/// The least value of a type.
mpz_class minimum(unsigned Width, bool IsSigned);
/// How many multiples of 2^Width wrapping \p N must tell apart.
mpz_class windows(const Number &N, bool IsSigned);
/// The congruent number in the type's range.
Number wrapped(const Number &N, bool IsSigned);

} // namespace hornbeam::intervals

#endif
