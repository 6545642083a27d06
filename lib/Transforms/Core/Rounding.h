//===- Rounding.h - Core's intrinsics that round to an integer --*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_ROUNDING_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_ROUNDING_H

#include "llvm/ADT/FloatingPointMode.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/IR/Intrinsics.h"

namespace hornbeam::core {

inline bool isRounding(llvm::Intrinsic::ID Id) {
  namespace Intrinsic = llvm::Intrinsic;
  return llvm::is_contained({Intrinsic::floor, Intrinsic::ceil,
                             Intrinsic::trunc, Intrinsic::round,
                             Intrinsic::roundeven},
                            Id);
}

/// For one of those.
inline llvm::RoundingMode roundingOf(llvm::Intrinsic::ID Id) {
  namespace Intrinsic = llvm::Intrinsic;
  using enum llvm::RoundingMode;
  return Id == Intrinsic::floor   ? TowardNegative
         : Id == Intrinsic::ceil  ? TowardPositive
         : Id == Intrinsic::trunc ? TowardZero
         : Id == Intrinsic::round ? NearestTiesToAway
                                  : NearestTiesToEven;
}

} // namespace hornbeam::core

#endif
