//===- AffineHull.cpp - Equations that points satisfy ---------------------===//

#include "hornbeam/Horn/Domains/AffineHull.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

AffineHull::AffineHull(ArrayRef<Term> Variables, ArrayRef<Term> Point)
    : Variables(Variables) {
  for (auto [Variable, Value] : llvm::zip_equal(Variables, Point))
    if (Variable.is_arith() && Value.is_numeral()) {
      Sums.push_back({{}, -numberValue(Value)});
      Sums.back().add(Variable, 1);
    }
}

void AffineHull::add(ArrayRef<Term> Point) {
  if (Sums.empty())
    return;
  TermMap<mpq_class> Values;
  for (auto [Variable, Value] : llvm::zip_equal(Variables, Point))
    if (Variable.is_arith() && Value.is_numeral())
      Values[Variable] = numberValue(Value);

  // One broken equation is spent on mending the others.
  std::optional<LinearSum> Spent;
  std::vector<LinearSum> Kept;
  for (LinearSum &Sum : Sums) {
    mpq_class Error = Sum.Constant;
    for (const auto &[Factor, Coefficient] :
         llvm::make_second_range(Sum.Summands))
      Error += Coefficient * Values[Factor];
    if (Error != 0 && !Spent) {
      Sum.scale(1 / Error);
      Spent = std::move(Sum);
      continue;
    }
    if (Error != 0)
      Sum.add(*Spent, -Error);
    Kept.push_back(std::move(Sum));
  }
  Sums = std::move(Kept);
}

Terms AffineHull::equations() const {
  Terms Equations;
  for (const LinearSum &Sum : Sums) {
    LinearConstraint Equation{Sum, LinearConstraint::Relation::Equal};
    Equation.normalise();
    Equations.push_back(Equation.toTerm());
  }
  return Equations;
}

} // namespace hornbeam
