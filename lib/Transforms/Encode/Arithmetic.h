//===- Arithmetic.h - Machine integers as terms -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_ARITHMETIC_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_ARITHMETIC_H

#include "Encode/Emitter.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/InstrTypes.h"

namespace hornbeam {

/// A machine integer. With a width of 1, its term is a formula.
///
/// In integer arithmetic the term is only congruent to the value, modulo
/// 2^Width, and lies in [Low, High]. It is wrapped when an operation needs the
/// value itself, and only if that interval shows that it can be out of range.
struct Number {
  Term T;
  unsigned Width = 0;
  mpz_class Low, High;
};

using Opcode = llvm::Instruction::BinaryOps;
using Comparison = llvm::CmpInst::Predicate;

/// LLVM's integer operations in one theory. An operation whose result is
/// undefined, as a division by zero is, gives some value.
class Arithmetic {
public:
  explicit Arithmetic(Emitter &E) : E(E) {}
  virtual ~Arithmetic() = default;

  static Number flag(const Term &Formula) { return {Formula, 1, 0, 1}; }
  z3::sort sort(unsigned Width) const;
  Number constant(const llvm::APInt &Value) const;
  Number constant(int64_t Value, unsigned Width) const;
  static std::optional<llvm::APInt> constantValue(const Number &N);

  /// Variables and memory hold a number in its signed or its unsigned range.
  Term canonical(const Number &N, bool IsSigned) const;
  Number fromCanonical(const Term &T, unsigned Width, bool IsSigned) const;
  /// That the term lies in its interval.
  Term range(const Number &N) const;

  /// A new variable in canonical form, without a value yet.
  Number variable(StringRef Name, unsigned Width, bool IsSigned);
  Number arbitrary(StringRef Name, unsigned Width, bool IsSigned);
  /// Assigns \p N to a new variable, unless it is a constant.
  Number define(StringRef Name, Number N, bool KeepsRange = true);

  Number binary(Opcode Op, const Number &A, const Number &B);
  Term compare(Comparison Test, const Number &A, const Number &B);
  Term equal(const Number &A, const Number &B) {
    return compare(Comparison::ICMP_EQ, A, B);
  }
  Term isZero(const Number &N) { return equal(N, constant(0, N.Width)); }
  /// Extends or truncates.
  Number resize(const Number &N, unsigned Width, bool IsSigned);
  Number select(const Term &Condition, const Number &A, const Number &B) const;
  Number extract(const Number &N, unsigned LowBit, unsigned Width);
  Number concat(const Number &High, const Number &Low);

  struct Checked {
    /// Meaningless unless Fits holds.
    Number Value;
    Term Fits;
  };
  /// Add, Sub or Mul without wraparound.
  Checked exact(Opcode Op, const Number &A, const Number &B, bool IsSigned);
  /// \p N, which is known to lie in \p Known.
  virtual Number narrow(const Number &N,
                        const llvm::ConstantRange &Known) const;

protected:
  // These see no width of 1, and no operation on constants alone.
  virtual z3::sort wideSort(unsigned Width) const = 0;
  virtual Number wideConstant(const llvm::APInt &Value) const = 0;
  virtual Term wideCanonical(const Number &N, bool IsSigned) const = 0;
  virtual Term wideRange(const Number &N) const = 0;
  virtual Number wideBinary(Opcode Op, const Number &A, const Number &B) = 0;
  virtual Term wideCompare(Comparison Test, const Number &A,
                           const Number &B) = 0;
  virtual Number wideResize(const Number &N, unsigned Width, bool IsSigned) = 0;
  virtual Checked wideExact(Opcode Op, const Number &A, const Number &B,
                            bool IsSigned) = 0;

  Emitter &E;
};

std::unique_ptr<Arithmetic> createIntegers(Emitter &E);
std::unique_ptr<Arithmetic> createBitVectors(Emitter &E);

} // namespace hornbeam

#endif
