//===- Interpret.cpp - Models for inlined predicates ----------------------===//

#include "Interpret.h"
#include "hornbeam/Horn/Interpolation/Interpolation.h"
#include "hornbeam/Horn/Smt/Equalities.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

/// What the definitions derive: Formula, for some value of Locals.
struct Strongest {
  Term Formula;
  Terms Locals;

  Term applied(ArrayRef<Term> Params, ArrayRef<Term> Args) const {
    return substitute(Formula, concat({Params, Locals}),
                      concat({Args, freshCopies(Locals)}));
  }
};

Strongest strongest(const System &S, const EliminatedPredicate &E,
                    const Model &M) {
  const Terms &Params = S.params(E.Pred);
  Terms Cases;
  for (const Clause &C : E.Definitions) {
    Clause Copy = bindClause(C, C.headArgs(), Params).Copy;
    Cases.push_back(solveEqualities(M.body(S, Copy), toSet(Copy.Vars)).Rest);
  }
  Strongest Result{disjunction(Cases), variablesOf(Cases)};
  TermSet Kept = toSet(Params);
  llvm::erase_if(Result.Locals, [&](auto &T) { return Kept.contains(T); });
  return Result;
}

/// \p Formula for some value of \p Locals, if splitting a few disjunctions
/// shows equations for them all. Merged clauses define their variables in that
/// way.
std::optional<Term> eliminatedByCases(const Term &Formula,
                                      const TermSet &Locals,
                                      unsigned &SplitsLeft) {
  Term Solved = solveEqualities(Formula, Locals).Rest;
  if (!mentions(Solved, Locals))
    return Solved;
  Terms Parts = conjuncts(Solved);
  Term *Split = nullptr;
  for (Term &Part : Parts)
    if (Part.is_or() && mentions(Part, Locals) &&
        (!Split || dagSize(Part) < dagSize(*Split)))
      Split = &Part;
  if (!Split || SplitsLeft == 0)
    return std::nullopt;
  --SplitsLeft;
  Terms Cases = Split->operands();
  for (Term &Case : Cases) {
    *Split = Case;
    std::optional<Term> Result =
        eliminatedByCases(conjunction(Parts), Locals, SplitsLeft);
    if (!Result)
      return std::nullopt;
    Case = *Result;
  }
  return disjunction(Cases);
}

/// All that the uses allow, if that needs no quantifier.
std::optional<Term> weakest(const System &S, const EliminatedPredicate &E,
                            const Model &M) {
  const Terms &Params = S.params(E.Pred);
  Terms Allowed;
  for (const Clause &Use : E.Uses) {
    auto IsOwn = [&](const Atom &A) { return A.Pred == E.Pred; };
    if (llvm::count_if(Use.Body, IsOwn) != 1)
      return std::nullopt;
    Clause Rest =
        bindClause(Use, llvm::find_if(Use.Body, IsOwn)->Args, Params).Copy;
    llvm::erase_if(Rest.Body, IsOwn);
    TermSet Locals = toSet(Rest.Vars);
    Allowed.push_back(
        negation(solveEqualities(M.violation(S, Rest), Locals).Rest));
    if (mentions(Allowed.back(), Locals))
      return std::nullopt;
  }
  return conjunction(Allowed);
}

/// Interpolates each occurrence in turn. Later ones in the same body stand for
/// the definitions meanwhile, and earlier ones for the result so far.
Term interpolant(const System &S, const EliminatedPredicate &E, const Model &M,
                 const Strongest &Defined, Deadline Limit) {
  const Terms &Params = S.params(E.Pred);
  Term Result = boolean(true);
  for (const Clause &Use : E.Uses) {
    Clause Rest = Use;
    llvm::erase_if(Rest.Body, [&](auto &A) { return A.Pred == E.Pred; });
    for (auto [Position, Current] : llvm::enumerate(Use.Body)) {
      if (Current.Pred != E.Pred)
        continue;
      Terms Parts{M.violation(S, Rest), equalities(Params, Current.Args)};
      for (auto [Other, A] : llvm::enumerate(Use.Body))
        if (A.Pred == E.Pred)
          Parts.push_back(Other <= Position ? substitute(Result, Params, A.Args)
                                            : Defined.applied(Params, A.Args));
      std::optional<Term> Part =
          interpolate(Defined.Formula, conjunction(Parts), Limit);
      if (!Part)
        throw GiveUp("the model violates an inlined clause");
      Result = conjunction({Result, *Part});
    }
  }
  return Result;
}

} // namespace

Term interpret(const System &S, const EliminatedPredicate &E, const Model &M) {

  Strongest Defined = strongest(S, E, M);
  if (Defined.Locals.empty())
    return Defined.Formula;
  if (std::optional<Term> Allowed = weakest(S, E, M))
    return *Allowed;
  // An interpolant is the smallest, but may have exponentially many cases.
  for (double Seconds : {0.03, 0.5}) {
    try {
      return interpolant(S, E, M, Defined, Deadline().within(Seconds));
    } catch (const GiveUp &) {
      unsigned Splits = 8;
      if (auto Exact =
              eliminatedByCases(Defined.Formula, toSet(Defined.Locals), Splits))
        return *Exact;
    }
  }
  return z3::exists(toVector(Defined.Locals), Defined.Formula);
}

} // namespace hornbeam
