//===- Valuation.h - A value for each variable ------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_VALUATION_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_VALUATION_H

#include "Execute/Bits/Expr.h"
#include "llvm/ADT/DenseMap.h"

namespace hornbeam::bits {

class Valuation {
public:
  /// A variable that is not set is zero.
  void set(Expr Variable, const llvm::APInt &Value) {
    Values[Variable.id()] = Value;
  }
  llvm::APInt of(Expr E);
  bool holds(Expr Flag) { return of(Flag).isOne(); }

private:
  llvm::DenseMap<uint32_t, llvm::APInt> Values;
};

} // namespace hornbeam::bits

#endif
