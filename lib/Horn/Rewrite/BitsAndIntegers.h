//===- BitsAndIntegers.h - Terms between the two theories -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_REWRITE_BITSANDINTEGERS_H
#define HORNBEAM_LIB_HORN_REWRITE_BITSANDINTEGERS_H

#include "hornbeam/Horn/IR/Term.h"

namespace hornbeam {

/// The integer that stands for a bit-vector is its signed value.
Term isInSignedRange(const Term &Integer, unsigned Width);

/// \p Roots with \p Integers in place of the bit-vectors in \p Variables.
/// Throws GiveUp on an operation that is not linear.
Terms bitsToIntegers(ArrayRef<Term> Roots, ArrayRef<Term> Variables,
                     ArrayRef<Term> Integers);

/// The other direction, in bit-vectors so wide that nothing overflows.
Term integersToBits(const Term &Formula, ArrayRef<Term> Integers,
                    ArrayRef<Term> Variables);

} // namespace hornbeam

#endif
