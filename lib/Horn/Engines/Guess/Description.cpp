//===- Description.cpp - What some tuples have in common ------------------===//

#include "Description.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::guess {

/// Only divisors of this are tried, as a large modulus makes queries slow.
constexpr unsigned LargestModulus = 5040;

void Description::add(const Sample &New, ArrayRef<Term> Params) {
  if (std::exchange(IsEmpty, false)) {
    Holding = New.Satisfied;
    Hull.emplace(Params, New.Values);
    for (auto [Position, Value] : llvm::enumerate(New.Values))
      if (Value.is_int() && Value.is_numeral())
        Congruences.push_back({Position, numberValue(Value).get_num(), 0});
    return;
  }

  Holding &= New.Satisfied;
  if (Hull)
    Hull->add(New.Values);
  for (Congruence &C : Congruences)
    if (mpz_class Distance =
            numberValue(New.Values[C.Position]).get_num() - C.Remainder;
        Distance != 0)
      C.Modulus = gcd(gcd(C.Modulus, Distance), LargestModulus);
  llvm::erase_if(Congruences, [](auto &C) { return C.Modulus == 1; });
}

bool Description::dropArithmetic() {
  bool HadAny = Hull.has_value();
  Hull.reset();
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
  if (Hull)
    append(Facts, Hull->equations());
  for (const Congruence &C : Congruences)
    if (C.Modulus != 0 && !Known)
      Facts.emplace_back(
          z3::mod(Params[C.Position], integer(C.Modulus)) ==
          integer((C.Remainder % C.Modulus + C.Modulus) % C.Modulus));
  return Facts;
}

} // namespace hornbeam::guess
