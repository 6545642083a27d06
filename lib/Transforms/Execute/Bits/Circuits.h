//===- Circuits.h - Expressions as circuits of gates ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_CIRCUITS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_CIRCUITS_H

#include "Execute/Bits/Expr.h"
#include "Execute/Bits/Gates.h"

namespace hornbeam::bits {

class Circuits {
public:
  explicit Circuits(Gates &G) : G(G) {}

  /// The lowest bit comes first.
  using Word = llvm::SmallVector<Wire, 64>;
  /// Builds what is missing of its circuit.
  Word wiresOf(Expr E);
  Wire wireOf(Expr Flag) { return wiresOf(Flag).front(); }

  bool has(Expr E) const { return E.id() < Starts.size() && Starts[E.id()]; }
  /// The variables that have wires.
  llvm::ArrayRef<Expr> variables() const { return Variables; }
  llvm::ArrayRef<Wire> builtWires(Expr E) const {
    return llvm::ArrayRef(Wires).slice(Starts[E.id()], E.width());
  }

private:
  using Bits = llvm::ArrayRef<Wire>;
  Word settledWires(Expr E) const;
  /// Its operands have been built.
  Word build(Expr E);
  /// It has one more bit, for the carry.
  Word add(Bits X, Bits Y, Wire Carry);
  Word choose(Wire Condition, Bits Then, Bits Else);
  Wire less(Bits X, Bits Y);
  Word multiply(Bits X, Bits Y);
  Wire mulFits(Word X, Word Y);
  std::pair<Word, Word> divide(Bits X, Bits Y);
  Word shiftRight(Word X, Bits Count, Wire Filler);

  Gates &G;
  /// By expression: where its wires start, or 0.
  std::vector<uint32_t> Starts;
  std::vector<Wire> Wires{0};
  std::vector<Expr> Variables;
};

} // namespace hornbeam::bits

#endif
