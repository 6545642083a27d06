//===- Recurrence.cpp - Closed forms of iterated updates ------------------===//
//
// Once the degree of a variable is known, Newton's forward differences of its
// first few values give its closed form, with integer coefficients.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Acceleration/Recurrence.h"
#include "hornbeam/Horn/Smt/Linear.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

/// Z3 rarely decides anything of a higher degree.
constexpr unsigned MaxDegree = 4;

std::optional<Recurrence> Recurrence::solve(ArrayRef<Term> Variables,
                                            ArrayRef<Term> Update) {
  Recurrence R;
  R.Variables = Variables;
  R.Update = Update;
  R.Unsolved = toSet(Variables);
  R.States = {R.Variables};
  while (!R.Unsolved.empty()) {
    size_t Before = R.Unsolved.size();
    for (auto [Position, Variable] : llvm::enumerate(Variables)) {
      if (!R.Unsolved.contains(Variable))
        continue;
      if (std::optional<Growth> G = R.growthOfVariable(Position)) {
        R.Solved[Variable] = *G;
        R.Unsolved.erase(Variable);
      }
    }
    if (R.Unsolved.size() == Before)
      return std::nullopt;
  }
  return R;
}

std::optional<Recurrence::Growth>
Recurrence::growthOfVariable(size_t Position) const {
  const Term &Variable = Variables[Position];
  if (same(Update[Position], Variable))
    return Growth();

  Term Rest = Update[Position];
  mpq_class Factor = 0;
  if (Variable.is_arith()) {
    LinearSum Sum = LinearSum::of(Rest);
    Factor = Sum.extract(Variable);
    Rest = Sum.toTerm(Variable.get_sort());
  }
  // A sign that alternates is gone once the caller doubles the loop.
  std::optional<Growth> G = Factor == -1 ? std::nullopt : growth(Rest);
  if (!G)
    return std::nullopt;
  if (Factor == 0)
    ++G->Delay;
  else if (Factor != 1)
    G->Degree = Exponential;
  else if (G->Degree < MaxDegree)
    ++G->Degree;
  else if (G->Degree != Exponential)
    return std::nullopt;
  return G;
}

std::optional<Recurrence::Growth> Recurrence::growth(const Term &Root) const {
  TermMap<Growth> Known;
  bool Failed = false;
  postOrder(Root, [&](const Term &T) {
    Failed |= Unsolved.contains(T);
    auto It = Solved.find(T);
    Growth G = It == Solved.end() ? Growth() : It->second;
    bool IsProduct = T.op() == Z3_OP_MUL;
    unsigned Growing = 0;
    for (const Term &Operand : T.operands()) {
      Growth Part = Known.at(Operand);
      Growing += Part.Degree > 0;
      G.Delay = std::max(G.Delay, Part.Delay);
      G.Degree =
          IsProduct ? G.Degree + Part.Degree : std::max(G.Degree, Part.Degree);
    }
    bool IsPolynomial =
        IsProduct ||
        llvm::is_contained({Z3_OP_ADD, Z3_OP_SUB, Z3_OP_UMINUS, Z3_OP_TO_REAL},
                           T.op());
    Failed |= (Growing > 0 && !IsPolynomial) ||
              (Growing > 1 && IsProduct && G.Degree > MaxDegree);
    Known[T] = G;
  });
  return Failed ? std::nullopt : std::optional(Known.at(Root));
}

bool Recurrence::isTabulated() const {
  return llvm::any_of(
      Solved, [](auto &Entry) { return Entry.second.Degree == Exponential; });
}

const Terms &Recurrence::unrolled(unsigned Iterations) {
  while (States.size() <= Iterations)
    States.push_back(
        simplifyAll(substituteAll(Update, Variables, States.back())));
  return States[Iterations];
}

Term Recurrence::polynomial(size_t Position, const Term &Iterations) {
  auto [Degree, Delay] = Solved.at(Variables[Position]);
  Terms Differences;
  for (unsigned I = 0; I <= Degree; ++I)
    Differences.push_back(unrolled(Delay + I)[Position]);

  Term Result = Differences.front(), FallingPower = integer(1);
  mpz_class Factorial = 1;
  for (unsigned K = 1; K <= Degree; ++K) {
    for (unsigned I = 0; I + K <= Degree; ++I)
      Differences[I] = Differences[I + 1] - Differences[I];
    FallingPower = FallingPower * (Iterations - integer(Delay + K - 1));
    Factorial *= K;
    Term Binomial = FallingPower / integer(Factorial);
    if (Result.is_real())
      Binomial = z3::to_real(Binomial);
    Result = Result + Differences.front() * Binomial;
  }
  return Result;
}

Terms Recurrence::after(const Term &Iterations, unsigned Minimum) {
  Terms State;
  for (auto [Position, Variable] : llvm::enumerate(Variables)) {
    auto [Degree, Delay] = Solved.at(Variable);
    bool IsTable = Degree == Exponential;
    Term Value = IsTable ? unrolled(TableSize)[Position]
                         : polynomial(Position, Iterations);
    for (unsigned I = IsTable ? TableSize : Delay; I-- > Minimum;)
      Value = choice(Iterations <= integer(I), unrolled(I)[Position], Value);
    State.push_back(Value);
  }
  return simplifyAll(State);
}

} // namespace hornbeam
