//===- Number.h - A set of machine integers ---------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_DOMAINS_NUMBER_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_DOMAINS_NUMBER_H

#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Instruction.h"
#include "llvm/Support/KnownBits.h"

namespace hornbeam::abstract {

/// It holds the signed and the unsigned reading of up to 64 bits, and sums of
/// their multiples.
using Int = __int128_t;
constexpr unsigned MaxLinearWidth = 64;

Int readAs(const llvm::APInt &Bits, bool IsSigned);
/// \p Value modulo two to the \p Width.
llvm::APInt wrap(Int Value, unsigned Width);
inline Int magnitude(Int X) { return X < 0 ? -X : X; }
Int gcd(Int X, Int Y);
/// These two round down. The divisor is positive.
Int floorDivide(Int X, Int Divisor);
inline Int modulo(Int X, Int Divisor) {
  return X - floorDivide(X, Divisor) * Divisor;
}

struct Bounds {
  Int Least, Most;
};

/// The integers that are Residue plus a multiple of Modulus, which may be zero.
struct Congruence {
  int64_t Modulus = 1, Residue = 0;

  /// All integers, if the modulus is too large to keep.
  static Congruence of(Int Modulus, Int Residue);
  bool contains(Int X) const;
  bool operator==(const Congruence &) const = default;
};

/// The values that lie in an interval, have some known bits, and read as signed
/// are in a congruence. Each of the three is tightened by the others.
class Number {
public:
  explicit Number(const llvm::APInt &Value);
  explicit Number(const llvm::ConstantRange &Range);
  Number(llvm::ConstantRange Range, llvm::KnownBits Bits, Congruence Grid = {});
  static Number any(unsigned Width);
  static Number none(unsigned Width);
  /// What the integers from \p Least to \p Most wrap to.
  static Number between(Int Least, Int Most, unsigned Width);

  unsigned width() const { return Range.getBitWidth(); }
  bool isEmpty() const { return Range.isEmptySet(); }
  bool isAny() const {
    return Range.isFullSet() && Bits.isUnknown() && Grid.Modulus == 1;
  }
  /// Null unless it has one value.
  const llvm::APInt *constant() const {
    return IsConstant ? &Range.getLower() : nullptr;
  }
  bool is(uint64_t Value) const {
    return IsConstant && Range.getLower() == Value;
  }
  bool isNonNegative() const { return Bits.isNonNegative(); }

  const llvm::ConstantRange &range() const { return Range; }
  const llvm::KnownBits &bits() const { return Bits; }
  /// These four are for at most MaxLinearWidth bits.
  Bounds bounds(bool IsSigned) const;
  Int min(bool IsSigned) const { return bounds(IsSigned).Least; }
  Int max(bool IsSigned) const { return bounds(IsSigned).Most; }
  Congruence grid(bool IsSigned) const;

  bool contains(const llvm::APInt &Value) const;
  bool contains(const Number &Other) const;
  Number join(const Number &Other) const;
  Number meet(const Number &Other) const;
  /// The join, with each end that has moved taken on to the next of \p Stops or
  /// the next limit of the type. Repeated, it ends.
  Number widen(const Number &Next,
               llvm::ArrayRef<llvm::APInt> Stops = {}) const;
  bool operator==(const Number &Other) const;

private:
  void tighten();
  void snapToGrid();

  llvm::ConstantRange Range;
  llvm::KnownBits Bits;
  Congruence Grid;
  bool IsConstant = false;
};

// Arithmetic.cpp. None of these gives an empty set.

/// Core never divides by zero. With \p FitsSigned, it is known not to overflow.
Number binary(llvm::Instruction::BinaryOps Op, const Number &Left,
              const Number &Right, bool FitsSigned = false);
/// Truncates or extends it.
Number resize(const Number &Value, unsigned Width, bool IsSigned);
Number intrinsic(llvm::Intrinsic::ID Id, llvm::ArrayRef<Number> Args);
/// Whether the result needs no wraparound, as a flag.
Number fits(llvm::Instruction::BinaryOps Op, bool IsSigned, const Number &Left,
            const Number &Right);

/// The values of \p Left that pass \p Test against some value of \p Right.
Number passing(llvm::CmpInst::Predicate Test, const Number &Left,
               const Number &Right);
Number compare(llvm::CmpInst::Predicate Test, const Number &Left,
               const Number &Right);
Number flagOf(bool MayBeFalse, bool MayBeTrue);

} // namespace hornbeam::abstract

#endif
