//===- Linear.cpp - Linear sums and constraints ---------------------------===//

#include "hornbeam/Horn/Smt/Linear.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

void LinearSum::add(const Term &Factor, const mpq_class &Coefficient) {
  auto It = Summands.try_emplace(Factor.id(), Summand{Factor, 0}).first;
  It->second.Coefficient += Coefficient;
  if (It->second.Coefficient == 0)
    Summands.erase(It);
}

void LinearSum::add(const LinearSum &Other, const mpq_class &Scale) {
  for (const Summand &S : llvm::make_second_range(Other.Summands))
    add(S.Factor, S.Coefficient * Scale);
  Constant += Other.Constant * Scale;
}

void LinearSum::scale(const mpq_class &By) {
  LinearSum Scaled;
  Scaled.add(*this, By);
  *this = std::move(Scaled);
}

mpq_class LinearSum::extract(const Term &Factor) {
  auto Node = Summands.extract(Factor.id());
  return Node ? Node.mapped().Coefficient : mpq_class(0);
}

Terms LinearSum::factors() const {
  Terms Factors;
  for (const Summand &S : llvm::make_second_range(Summands))
    Factors.push_back(S.Factor);
  return Factors;
}

bool LinearSum::isOverIntegers() const {
  return llvm::all_of(Summands,
                      [](auto &Entry) { return Entry.second.Factor.is_int(); });
}

namespace {

/// Remembers results, as terms are graphs.
class Lineariser {
public:
  const LinearSum &of(const Term &T) {
    if (auto It = Known.find(T); It != Known.end())
      return It->second;
    LinearSum Sum = compute(T);
    return Known.emplace(T, std::move(Sum)).first->second;
  }

private:
  LinearSum compute(const Term &T) {
    LinearSum Sum;
    switch (Z3_decl_kind Op = T.op()) {
    case Z3_OP_ANUM:
      Sum.Constant = numberValue(T);
      return Sum;
    case Z3_OP_TO_REAL:
      return of(T.arg(0));
    case Z3_OP_ADD:
    case Z3_OP_SUB:
    case Z3_OP_UMINUS:
      for (auto [I, Operand] : llvm::enumerate(T.operands())) {
        bool IsNegative = Op == Z3_OP_UMINUS || (Op == Z3_OP_SUB && I > 0);
        Sum.add(of(Operand), IsNegative ? -1 : 1);
      }
      return Sum;
    case Z3_OP_MUL:
      return product(T);
    case Z3_OP_DIV:
      if (const LinearSum &Divisor = of(T.arg(1));
          Divisor.Summands.empty() && Divisor.Constant != 0) {
        Sum.add(of(T.arg(0)), 1 / Divisor.Constant);
        return Sum;
      }
      [[fallthrough]];
    default:
      Sum.add(T, 1);
      return Sum;
    }
  }

  LinearSum product(const Term &T) {
    mpq_class Scale = 1;
    Terms Varying;
    for (const Term &Operand : T.operands()) {
      if (const LinearSum &Sum = of(Operand); Sum.Summands.empty())
        Scale *= Sum.Constant;
      else
        Varying.push_back(Operand);
    }
    LinearSum Sum;
    if (Varying.empty())
      Sum.Constant = Scale;
    else if (Varying.size() == 1)
      Sum.add(of(Varying.front()), Scale);
    else
      Sum.add(T, 1);
    return Sum;
  }

  TermMap<LinearSum> Known;
};

} // namespace

LinearSum LinearSum::of(const Term &T) { return Lineariser().of(T); }

Term LinearSum::toTerm(const z3::sort &Sort) const {
  Terms Parts;
  for (const auto &[Factor, Coefficient] : llvm::make_second_range(Summands)) {
    Term Part = Factor;
    if (Sort.is_real() && Factor.is_int())
      Part = z3::to_real(Factor);
    Parts.push_back(Coefficient == 1 ? Part
                                     : Term(number(Coefficient, Sort) * Part));
  }
  if (Constant != 0 || Parts.empty())
    Parts.push_back(number(Constant, Sort));
  return Parts.size() == 1 ? Parts.front() : Term(z3::sum(toVector(Parts)));
}

std::optional<LinearConstraint> LinearConstraint::of(const Term &Literal) {
  bool Holds = !Literal.is_not();
  Term Comparison = Holds ? Literal : Term(Literal.arg(0));
  Z3_decl_kind Op = Comparison.op();
  bool IsEquation = Op == Z3_OP_EQ && Holds && Comparison.arg(0).is_arith();
  if (!IsEquation &&
      !llvm::is_contained({Z3_OP_LE, Z3_OP_LT, Z3_OP_GE, Z3_OP_GT}, Op))
    return std::nullopt;

  bool IsStrict = (Op == Z3_OP_LT || Op == Z3_OP_GT) == Holds;
  int Sign = (Op == Z3_OP_GE || Op == Z3_OP_GT) == Holds ? -1 : 1;
  LinearConstraint Result;
  Result.Rel = IsEquation ? Relation::Equal
               : IsStrict ? Relation::Below
                          : Relation::AtMost;
  Lineariser Sums;
  Result.Sum.add(Sums.of(Comparison.arg(0)), Sign);
  Result.Sum.add(Sums.of(Comparison.arg(1)), -Sign);
  Result.normalise();
  return Result;
}

void LinearConstraint::normalise() {
  if (Sum.Summands.empty())
    return;
  mpz_class Divisor = 0, Multiple = 1;
  for (const auto &S : llvm::make_second_range(Sum.Summands)) {
    Divisor = gcd(Divisor, S.Coefficient.get_num());
    Multiple = lcm(Multiple, S.Coefficient.get_den());
  }
  if (Divisor != 1 || Multiple != 1)
    Sum.scale(mpq_class(Multiple) / Divisor);
  if (!Sum.isOverIntegers())
    return;

  bool IsWhole = Sum.Constant.get_den() == 1;
  if (Rel == Relation::Equal) {
    if (!IsWhole)
      Sum = {{}, 1};
    return;
  }
  mpz_class Ceiling;
  mpz_cdiv_q(Ceiling.get_mpz_t(), Sum.Constant.get_num_mpz_t(),
             Sum.Constant.get_den_mpz_t());
  Sum.Constant = Ceiling + (Rel == Relation::Below && IsWhole ? 1 : 0);
  Rel = Relation::AtMost;
}

z3::sort LinearConstraint::sort() const {
  return Sum.isOverIntegers() ? context().int_sort() : context().real_sort();
}

Term LinearConstraint::toTerm() const {
  if (Sum.Summands.empty())
    return boolean(Rel == Relation::Equal   ? Sum.Constant == 0
                   : Rel == Relation::Below ? Sum.Constant < 0
                                            : Sum.Constant <= 0);
  // With a positive first coefficient, opposite bounds share their left side.
  bool Flip = Sum.Summands.begin()->second.Coefficient < 0;
  LinearSum Varying{Sum.Summands, 0};
  if (Flip)
    Varying.scale(-1);
  Term Left = Varying.toTerm(sort());
  Term Right = number(Sum.Constant * (Flip ? 1 : -1), sort());
  if (Rel == Relation::Equal)
    return Left == Right;
  if (Rel == Relation::Below)
    return Flip ? Left > Right : Left < Right;
  return Flip ? Left >= Right : Left <= Right;
}

Terms splitEquations(ArrayRef<Term> Literals) {
  Terms Split;
  for (const Term &L : Literals) {
    if (L.is_eq() && L.arg(0).is_arith())
      append(Split, {L.arg(0) <= L.arg(1), L.arg(0) >= L.arg(1)});
    else
      Split.push_back(L);
  }
  return Split;
}

} // namespace hornbeam
