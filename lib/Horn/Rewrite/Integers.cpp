//===- Integers.cpp - Bit-vector clauses over integers --------------------===//

#include "BitsAndIntegers.h"
#include "TracedClause.h"
#include "hornbeam/Horn/Domains/Houdini.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

static Terms asIntegers(Terms Variables) {
  for (Term &Variable : Variables)
    if (Variable.is_bv())
      Variable = freshVariable(baseName(Variable), context().int_sort());
  return Variables;
}

/// \p Integers in the sorts of \p Like.
static Terms asBits(Terms Integers, ArrayRef<Term> Like) {
  for (auto [Value, Old] : llvm::zip_equal(Integers, Like))
    if (Old.is_bv())
      Value = z3::int2bv(Old.get_sort().bv_size(), Value);
  return Integers;
}

static TracedClause overIntegers(const TracedClause &C) {
  Terms Integers = asIntegers(C.Vars);
  Clause New = C.withTerms(bitsToIntegers(C.terms(), C.Vars, Integers));
  Terms Parts{New.Constraint};
  for (auto [Variable, Integer] : llvm::zip_equal(C.Vars, Integers))
    if (Variable.is_bv())
      Parts.push_back(isInSignedRange(Integer, Variable.get_sort().bv_size()));
  New.Constraint = conjunction(Parts);
  return C.becomes(New, asBits(Integers, C.Vars));
}

std::optional<Rewritten> toIntegers(const System &S, Deadline) {
  if (!S.hasArgument(Z3_BV_SORT) || S.hasArgument(Z3_INT_SORT) ||
      S.hasArgument(Z3_ARRAY_SORT))
    return std::nullopt;
  std::vector<TracedClause> Clauses = traceClauses(S);
  try {
    for (TracedClause &C : Clauses)
      C = overIntegers(C);
  } catch (const GiveUp &) {
    return std::nullopt;
  }
  std::vector<Predicate> New;
  New.reserve(S.Predicates.size());
  for (const Predicate &P : S.Predicates)
    New.push_back(makePredicateFor(P.Name, asIntegers(P.Params)));

  Lifting Lift;
  Lift.LiftModel = [New, Old = S.Predicates,
                    Result = assemble(New, Clauses).Result](Model M) {
    // Each sum that the checker has to take apart into bits costs dearly.
    constexpr double TrimmingSeconds = 0.5;
    M = neededPart(Result, M, Deadline().within(TrimmingSeconds));
    for (auto [Formula, From, To] : llvm::zip_equal(M.Formulas, New, Old))
      Formula = integersToBits(Formula, From.Params, To.Params);
    return M;
  };
  Lift.LiftState = [Old = S.Predicates](const Atom &A) {
    return Atom{A.Pred, asBits(A.Args, Old[A.Pred].Params)};
  };
  return assemble(New, Clauses, std::move(Lift));
}

} // namespace hornbeam
