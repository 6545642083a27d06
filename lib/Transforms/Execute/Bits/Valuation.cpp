//===- Valuation.cpp - A value for each variable --------------------------===//

#include "Execute/Bits/Valuation.h"

using namespace llvm;

namespace hornbeam::bits {

APInt Valuation::of(Expr E) {
  if (E.isConstant())
    return E.value();
  if (auto Known = Values.find(E.id()); Known != Values.end())
    return Known->second;
  if (E.is(Op::Variable))
    return {E.width(), 0};
  if (E.is(Op::Select)) {
    APInt Chosen = of(E[holds(E[0]) ? 1 : 2]);
    return Values[E.id()] = Chosen;
  }
  SmallVector<APInt, 2> Operands{of(E[0])};
  if (E[1])
    Operands.push_back(of(E[1]));
  return Values[E.id()] = apply(E->What, E.width(), Operands, E->Low);
}

} // namespace hornbeam::bits
