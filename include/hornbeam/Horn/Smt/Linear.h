//===- Linear.h - Linear sums and constraints -------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_SMT_LINEAR_H
#define HORNBEAM_HORN_SMT_LINEAR_H

#include "hornbeam/Horn/IR/Term.h"
#include <map>
#include <optional>

namespace hornbeam {

/// A constant plus multiples of factors. A factor is any arithmetic term that
/// is not itself linear: a variable, but also a product or a `select`.
struct LinearSum {
  struct Summand {
    Term Factor;
    mpq_class Coefficient;
  };
  /// By the factor's Z3 id, which makes the order reproducible.
  std::map<unsigned, Summand> Summands;
  mpq_class Constant;

  static LinearSum of(const Term &T);
  void add(const Term &Factor, const mpq_class &Coefficient);
  void add(const LinearSum &Other, const mpq_class &Scale);
  void scale(const mpq_class &By);
  /// Removes \p Factor and returns the coefficient that it had.
  mpq_class extract(const Term &Factor);

  Terms factors() const;
  /// Whether every factor has sort Int.
  bool isOverIntegers() const;
  Term toTerm(const z3::sort &Sort) const;
};

/// `Sum <= 0`, `Sum < 0` or `Sum = 0`.
struct LinearConstraint {
  enum class Relation : uint8_t { AtMost, Below, Equal };
  LinearSum Sum;
  Relation Rel = Relation::AtMost;

  /// The normal form of a comparison or its negation. A disequation has none.
  static std::optional<LinearConstraint> of(const Term &Literal);
  /// Makes the coefficients coprime integers. Over the integers, also rounds
  /// the constant and removes strictness.
  void normalise();
  z3::sort sort() const;
  Term toTerm() const;
};

/// With two inequalities in place of each equation between numbers.
Terms splitEquations(ArrayRef<Term> Literals);

} // namespace hornbeam

#endif
