//===- Description.cpp - What some tuples have in common ------------------===//

#include "Description.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::guess {

/// Only divisors of this are tried, as a large modulus makes queries slow.
constexpr unsigned LargestModulus = 5040;

void Description::add(const Sample &New, ArrayRef<Term> Params) {
  TermMap<mpq_class> Point;
  for (auto [Param, Value] : llvm::zip_equal(Params, New.Values))
    if (Param.is_arith() && Value.is_numeral())
      Point[Param] = numberValue(Value);

  if (std::exchange(IsEmpty, false)) {
    Holding = New.Satisfied;
    for (auto [Position, Param] : llvm::enumerate(Params)) {
      if (!Point.contains(Param))
        continue;
      Equations.push_back({{}, -Point[Param]});
      Equations.back().add(Param, 1);
      if (Param.is_int())
        Congruences.push_back({Position, Point[Param].get_num(), 0});
    }
    return;
  }

  Holding &= New.Satisfied;
  for (Congruence &C : Congruences)
    if (mpz_class Distance = Point[Params[C.Position]].get_num() - C.Remainder;
        Distance != 0)
      C.Modulus = gcd(gcd(C.Modulus, Distance), LargestModulus);
  llvm::erase_if(Congruences, [](auto &C) { return C.Modulus == 1; });

  // One broken equation is spent on mending the others.
  std::optional<LinearSum> Spent;
  std::vector<LinearSum> Kept;
  for (LinearSum &Equation : Equations) {
    mpq_class Error = Equation.Constant;
    for (const auto &[Factor, Coefficient] :
         llvm::make_second_range(Equation.Summands))
      Error += Coefficient * Point[Factor];
    if (Error != 0 && !Spent) {
      Equation.scale(1 / Error);
      Spent = std::move(Equation);
      continue;
    }
    if (Error != 0)
      Equation.add(*Spent, -Error);
    Kept.push_back(std::move(Equation));
  }
  Equations = std::move(Kept);
}

bool Description::dropArithmetic() {
  bool HadAny = !Equations.empty() || !Congruences.empty();
  Equations.clear();
  Congruences.clear();
  return HadAny;
}

Terms Description::facts(ArrayRef<Term> Params, ArrayRef<Term> Literals,
                         const Description *Known) const {
  if (IsEmpty)
    return {boolean(false)};
  Terms Facts;
  for (unsigned Literal : Holding.set_bits())
    if (!Known || !Known->implies(Literal))
      Facts.push_back(Literals[Literal]);
  for (const LinearSum &Sum : Equations) {
    LinearConstraint Equation{Sum, LinearConstraint::Relation::Equal};
    Equation.normalise();
    Facts.push_back(Equation.toTerm());
  }
  for (const Congruence &C : Congruences)
    if (C.Modulus != 0 && !Known)
      Facts.emplace_back(
          z3::mod(Params[C.Position], integer(C.Modulus)) ==
          integer((C.Remainder % C.Modulus + C.Modulus) % C.Modulus));
  return Facts;
}

} // namespace hornbeam::guess
