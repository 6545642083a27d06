//===- Floats.h - Sets of floats --------------------------------*- C++ -*-===//
//
// The key of a `float` or a `double` is its bits, with those after the sign
// inverted if it is negative. Keys are ordered as signed integers, from the
// negative NaNs through both zeros to the positive NaNs. So an interval of
// floats is a Number, and needs no lattice of its own.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_DOMAINS_FLOATS_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_DOMAINS_FLOATS_H

#include "Abstract/Domains/Number.h"

namespace hornbeam::abstract {

/// Other floats are only bits.
bool hasKeys(const llvm::Type &Ty);

/// From bits to keys, and back: the two are the same map.
Number reorder(const Number &Value);

/// The keys at which widening should stop.
llvm::SmallVector<llvm::APInt> floatStops(unsigned Width);

/// The result of any instruction that takes or gives a float, but for those
/// that only move it. It is not empty.
Number computeFloat(const llvm::Instruction &I, llvm::ArrayRef<Number> Args);

/// The keys of \p Left that pass \p Test against some key of \p Right.
Number passingFloats(llvm::CmpInst::Predicate Test, const Number &Left,
                     const Number &Right);

/// The `float`s that extend to one of these `double`s.
Number narrowedFloats(const Number &Doubles);

} // namespace hornbeam::abstract

#endif
