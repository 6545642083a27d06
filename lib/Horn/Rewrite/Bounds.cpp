//===- Bounds.cpp - Replacing large bounds by parameters ------------------===//
//
// On a loop that runs to 100000, an engine learns that it has not ended after
// one iteration, nor after two, and so on. With the bound as a parameter that
// may also be small, it has to find the reason that holds for every bound.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Rewrite/Rewrite.h"
#include "llvm/ADT/STLExtras.h"
#include <set>

namespace hornbeam {
namespace {

constexpr int MinBound = 32, MaxDistance = 2;
constexpr size_t MaxParameters = 3;

/// Such a constant is the limit of a machine type, not of a loop.
bool isTypeLimit(const mpz_class &Size) {
  constexpr size_t MinBits = 15;
  for (int Distance = 0; Distance <= MaxDistance; ++Distance)
    if (mpz_class Near = Size + Distance;
        mpz_popcount(Near.get_mpz_t()) == 1 && Near >= 1 << MinBits)
      return true;
  return false;
}

/// Replaces the constants that are compared or added, but no coefficient.
Terms replaceConstants(ArrayRef<Term> Roots,
                       function_ref<Term(const Term &)> Replace) {
  auto Visit = [&](Terms List) {
    for (Term &T : List)
      if (T.is_numeral() && T.is_int())
        T = Replace(T);
    return List;
  };
  return Visit(transform(Roots, [&](const Term &T) {
    bool TakesBound =
        llvm::is_contained({Z3_OP_LE, Z3_OP_LT, Z3_OP_GE, Z3_OP_GT, Z3_OP_EQ,
                            Z3_OP_ADD, Z3_OP_SUB},
                           T.op());
    return TakesBound ? withOperands(T, Visit(T.operands())) : T;
  }));
}

/// The large constants in inequalities, least first, one of each near group.
std::vector<mpz_class> findBounds(const System &S) {
  std::set<mpz_class> Sizes;
  for (const Clause &C : S.Clauses)
    postOrder(C.Constraint, [&](const Term &T) {
      if (llvm::is_contained({Z3_OP_LE, Z3_OP_LT, Z3_OP_GE, Z3_OP_GT}, T.op()))
        for (const Term &Side : T.operands())
          if (Side.is_numeral() && Side.is_int())
            Sizes.insert(abs(numberValue(Side).get_num()));
    });
  std::vector<mpz_class> Bounds;
  for (const mpz_class &Size : llvm::reverse(Sizes))
    if (Size >= MinBound && !isTypeLimit(Size) &&
        (Bounds.empty() || Bounds.front() - Size > MaxDistance))
      Bounds.insert(Bounds.begin(), Size);
  return ArrayRef(Bounds).take_back(MaxParameters);
}

} // namespace

std::optional<Rewritten> generaliseBounds(const System &S, Deadline) {
  std::vector<mpz_class> Bounds = findBounds(S);
  if (Bounds.empty())
    return std::nullopt;
  Terms Parameters, Values, Order;
  for (const mpz_class &Bound : Bounds) {
    Term Previous = Parameters.empty() ? integer(0) : Parameters.back();
    Parameters.push_back(freshVariable("bound", context().int_sort()));
    Values.push_back(integer(Bound));
    Order.emplace_back(Previous < Parameters.back());
  }
  Order.emplace_back(Parameters.back() <= Values.back());

  auto Generalise = [&](const Term &Constant) -> Term {
    mpz_class Value = numberValue(Constant).get_num();
    for (auto [Bound, Parameter] : llvm::zip_equal(Bounds, Parameters))
      if (abs(abs(Value) - Bound) <= MaxDistance)
        return sgn(Value) * (Parameter + integer(abs(Value) - Bound));
    return Constant;
  };
  System Result;
  for (const Predicate &P : S.Predicates)
    Result.addPredicate(
        makePredicateFor(P.Name, concat({P.Params, Parameters})));
  for (const Clause &Old : S.Clauses) {
    Clause C = Old.withTerms(replaceConstants(Old.terms(), Generalise));
    C.Constraint = conjunction(concat({C.Constraint, Order}));
    append(C.Vars, Parameters);
    for (Atom &A : C.Body)
      append(A.Args, Parameters);
    if (C.Head)
      append(C.Head->Args, Parameters);
    Result.addClause(std::move(C));
  }

  auto Back = [Wide = Result.Predicates, Values](const Certificate &Proof) {
    if (!std::holds_alternative<Model>(Proof))
      throw GiveUp("the clauses fail for other bounds");
    Model M = std::get<Model>(Proof);
    for (auto [P, Formula] : llvm::zip_equal(Wide, M.Formulas))
      Formula = simplify(substitute(
          Formula, ArrayRef(P.Params).take_back(Values.size()), Values));
    return Certificate(M);
  };
  return Rewritten{std::move(Result), Back};
}

} // namespace hornbeam
