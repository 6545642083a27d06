//===- Description.h - What some tuples have in common ----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_GUESS_DESCRIPTION_H
#define HORNBEAM_LIB_HORN_ENGINES_GUESS_DESCRIPTION_H

#include "hornbeam/Horn/Domains/AffineHull.h"
#include "llvm/ADT/BitVector.h"

namespace hornbeam::guess {

/// A tuple, and which of its predicate's literals it satisfies.
struct Sample {
  Terms Values;
  llvm::BitVector Satisfied;
};

/// The literals and the affine equations that hold of all samples so far, and a
/// congruence for each integer. It can weaken only finitely often.
class Description {
public:
  void add(const Sample &New, ArrayRef<Term> Params);
  /// Gives up the equations and congruences.
  bool dropArithmetic();

  bool implies(size_t Literal) const { return IsEmpty || Holding[Literal]; }
  /// Leaves out the literals that \p Known has.
  Terms facts(ArrayRef<Term> Params, ArrayRef<Term> Literals,
              const Description *Known) const;

private:
  struct Congruence {
    size_t Position;
    mpz_class Remainder, Modulus;
  };

  bool IsEmpty = true;
  llvm::BitVector Holding;
  std::optional<AffineHull> Hull;
  std::vector<Congruence> Congruences;
};

} // namespace hornbeam::guess

#endif
