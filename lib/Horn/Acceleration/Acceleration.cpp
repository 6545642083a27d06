//===- Acceleration.cpp - Many iterations in one step ---------------------===//
//
// The loop is brought into the form "while Guard: Pre := Update". The update
// gets a closed form, and each literal of the guard a quantifier-free condition
// under which it holds in every iteration.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Acceleration/Acceleration.h"
#include "hornbeam/Horn/Acceleration/Recurrence.h"
#include "hornbeam/Horn/Smt/Equalities.h"
#include "hornbeam/Horn/Smt/Linear.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

using Relation = LinearConstraint::Relation;

/// A loop whose choices are all in Parameters.
struct GuardedUpdate {
  Terms Guard, Update, LocalValues, Parameters;

  void collectParameters(const Loop &L) {
    TermSet State = toSet(L.Pre);
    Parameters = variablesOf(concat({Guard, Update, LocalValues}));
    llvm::erase_if(Parameters, [&](auto &T) { return State.contains(T); });
  }

  void replace(ArrayRef<Term> From, ArrayRef<Term> To) {
    Guard = conjuncts(simplify(substitute(conjunction(Guard), From, To)));
    Update = simplifyAll(substituteAll(Update, From, To));
    LocalValues = substituteAll(LocalValues, From, To);
  }
};

GuardedUpdate determinise(const Loop &L) {
  SolvedForm Solved = solveEqualities(conjunction(L.Literals),
                                      toSet(concat({L.Post, L.Locals})));
  GuardedUpdate Result{
      conjuncts(Solved.Rest), Solved.apply(L.Post), Solved.apply(L.Locals), {}};
  Result.collectParameters(L);
  return Result;
}

/// The bound on \p Parameter that \p Sample comes closest to, among those that
/// depend on \p Changing. Null if there is none.
Term nearestMovingBound(const Term &Parameter, ArrayRef<Term> Guard,
                        const TermSet &Changing, const Assignment &Sample) {
  Term Best;
  mpq_class BestDistance;
  for (const Term &Literal : Guard) {
    std::optional<LinearConstraint> Row = LinearConstraint::of(Literal);
    if (!Row || !Row->Sum.isOverIntegers())
      continue;
    mpq_class Coefficient = Row->Sum.extract(Parameter);
    Term Rest = Row->Sum.toTerm(context().int_sort());
    if (Coefficient == 0 || !mentions(Rest, Changing) ||
        mentions(Rest, {Parameter}))
      continue;
    Term Bound = simplify(sgn(Coefficient) *
                          (-Rest / integer(abs(Coefficient.get_num()))));
    mpq_class Distance = abs(numberValue(Sample.value(Bound - Parameter)));
    if (Best.isNull() || Distance < BestDistance) {
      Best = Bound;
      BestDistance = Distance;
    }
  }
  return Best;
}

/// A choice that is bounded by the changing state often cannot stay the same.
/// Makes such choices follow their bound, and returns whether there was one.
bool followBounds(GuardedUpdate &G, const Loop &L, const Assignment &Sample) {
  TermSet Changing;
  for (auto [Variable, Next] : llvm::zip_equal(L.Pre, G.Update))
    if (!same(Variable, Next))
      Changing.insert(Variable);
  bool Changed = false;
  for (const Term &Parameter : G.Parameters) {
    Term Bound = nearestMovingBound(Parameter, G.Guard, Changing, Sample);
    if (!Bound.isNull()) {
      G.replace(Parameter, Bound);
      Changed = true;
    }
  }
  G.collectParameters(L);
  return Changed;
}

class GuardAccelerator {
public:
  GuardAccelerator(const Loop &L, const GuardedUpdate &G, Recurrence &R,
                   const Term &Count, Session &Solver)
      : Pre(L.Pre), G(G), R(R), Count(Count), Last(R.after(Count - 1)),
        Solver(Solver) {}

  /// A condition under which the guard holds before each of Count iterations.
  std::optional<Term> run() {
    Terms Open, Conditions;
    for (const Term &Literal : G.Guard)
      append(Open,
             byConvexity(Literal) ? Terms{Literal} : splitEquations(Literal));
    // Exact techniques go first. Each settled literal can help with the rest.
    using Technique = std::optional<Term> (GuardAccelerator::*)(const Term &);
    constexpr std::array<Technique, 4> Techniques = {
        &GuardAccelerator::byConvexity, &GuardAccelerator::byMonotonicity,
        &GuardAccelerator::byEventualMonotonicity,
        &GuardAccelerator::byFixedQuotients};
    for (size_t Next = 0; !Open.empty();) {
      if (Next == Techniques.size())
        return std::nullopt;
      size_t Before = Open.size();
      llvm::erase_if(Open, [&](const Term &Literal) {
        std::optional<Term> Condition = (this->*Techniques[Next])(Literal);
        if (Condition) {
          Conditions.push_back(*Condition);
          Settled.push_back(Literal);
        }
        return Condition.has_value();
      });
      Next = Open.size() < Before ? 0 : Next + 1;
    }
    return conjunction(Conditions);
  }

private:
  Term next(const Term &T) const { return substitute(T, Pre, G.Update); }
  Term last(const Term &T) const { return substitute(T, Pre, Last); }
  bool follows(const Term &Premise, const Term &Conclusion) {
    return Solver.proves(
        implication(conjunction(concat({Settled, Premise})), Conclusion));
  }

  /// A bound on a linear function of the iteration holds between its ends.
  std::optional<Term> byConvexity(const Term &Literal) {
    std::optional<LinearConstraint> Row = LinearConstraint::of(Literal);
    auto Growth = R.growth(Row ? Row->Sum.toTerm(Row->sort()) : Literal);
    if (!Growth || Growth->Degree > 1)
      return std::nullopt;
    Terms Ends{Literal, Growth->Degree == 1 ? last(Literal) : boolean(true)};
    for (unsigned I = 1; I <= Growth->Delay; ++I)
      Ends.push_back(implication(Count > integer(I),
                                 substitute(Literal, Pre, R.unrolled(I))));
    return conjunction(Ends);
  }

  std::optional<Term> byMonotonicity(const Term &Literal) {
    if (follows(Literal, next(Literal)))
      return Literal;
    if (follows(next(Literal), Literal))
      return last(Literal);
    return std::nullopt;
  }

  /// For `Sum <= 0`: once Sum rises it keeps rising, so it peaks at an end; or
  /// once it falls it keeps falling, which covers runs that start by falling.
  std::optional<Term> byEventualMonotonicity(const Term &Literal) {
    std::optional<LinearConstraint> Row = LinearConstraint::of(Literal);
    if (!Row || Row->Rel == Relation::Equal)
      return std::nullopt;
    Term Sum = Row->Sum.toTerm(Row->sort());
    Term Rises = Sum <= next(Sum), Falls = Sum >= next(Sum);
    if (follows(Rises, next(Rises)))
      return Literal && last(Literal);
    if (follows(Falls, next(Falls)))
      return Literal && Falls;
    return std::nullopt;
  }

  /// Covers the runs in which no `div` or `mod` moves to another quotient.
  std::optional<Term> byFixedQuotients(const Term &Literal) {
    Terms Quotients, Values, Required;
    Term Linear = transform(Literal, [&](const Term &T) -> Term {
      if ((T.op() != Z3_OP_MOD && T.op() != Z3_OP_IDIV) ||
          !T.arg(1).is_numeral() || numberValue(T.arg(1)) <= 0)
        return T;
      Term Quotient = freshVariable("q", context().int_sort());
      Term Remainder = T.arg(0) - T.arg(1) * Quotient;
      Values.push_back(substitute(T.arg(0) / T.arg(1), Quotients, Values));
      Quotients.push_back(Quotient);
      append(Required, {Remainder >= 0, Remainder < T.arg(1)});
      return T.op() == Z3_OP_MOD ? Remainder : Quotient;
    })[0];
    Required.push_back(Linear);
    for (Term &Part : Required) {
      std::optional<Term> Condition = byConvexity(Part);
      if (!Condition)
        return std::nullopt;
      Part = *Condition;
    }
    return substitute(conjunction(Required), Quotients, Values);
  }

  const Terms &Pre;
  const GuardedUpdate &G;
  Recurrence &R;
  Term Count;
  Terms Last, Settled;
  Session &Solver;
};

std::optional<AcceleratedLoop> close(const Loop &L, GuardedUpdate G,
                                     Session &Solver) {
  // Some parameters are variables of Post, which gets a new meaning.
  Terms Parameters = freshCopies(G.Parameters);
  G.replace(G.Parameters, Parameters);
  std::optional<Recurrence> R = Recurrence::solve(L.Pre, G.Update);
  if (!R)
    return std::nullopt;
  Term Guard = conjunction(G.Guard);
  if (Solver.proves(!(Guard && substitute(Guard, L.Pre, G.Update))))
    return std::nullopt;

  AcceleratedLoop Result;
  Result.Count = freshVariable("n", context().int_sort());
  std::optional<Term> Holds =
      GuardAccelerator(L, G, *R, Result.Count, Solver).run();
  if (!Holds)
    return std::nullopt;
  Result.Formula = simplify(conjunction(
      {Result.Count >= 1,
       R->isTabulated() ? Term(Result.Count <= integer(Recurrence::TableSize))
                        : boolean(true),
       *Holds, equalities(L.Post, R->after(Result.Count, 1))}));
  if (Solver.proves(implication(Result.Formula, Result.Count == 1)))
    return std::nullopt;

  Result.Parameters = std::move(Parameters);
  Result.Index = freshVariable("i", context().int_sort());
  Result.PreAt = R->after(Result.Index);
  Result.PostAt = substituteAll(G.Update, L.Pre, Result.PreAt);
  Result.LocalsAt = substituteAll(G.LocalValues, L.Pre, Result.PreAt);
  return Result;
}

} // namespace

std::optional<AcceleratedLoop>
accelerate(const Loop &L, const Assignment &Sample, Session &Solver) {
  GuardedUpdate G = determinise(L);
  if (std::optional<AcceleratedLoop> Result = close(L, G, Solver))
    return Result;
  return followBounds(G, L, Sample) ? close(L, G, Solver) : std::nullopt;
}

} // namespace hornbeam
