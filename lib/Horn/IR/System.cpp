//===- System.cpp - Constrained Horn clauses ------------------------------===//

#include "hornbeam/Horn/IR/System.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

Predicate makePredicate(StringRef Name, ArrayRef<z3::sort> Sorts) {
  Predicate P{Name.str(), {}};
  for (const z3::sort &Sort : Sorts) {
    std::string Param = "x" + std::to_string(P.Params.size()) + "|param";
    P.Params.emplace_back(context().constant(Param.c_str(), Sort));
  }
  return P;
}

Predicate makePredicateFor(StringRef Name, ArrayRef<Term> Args) {
  std::vector<z3::sort> Sorts;
  for (const Term &Arg : Args)
    Sorts.push_back(Arg.get_sort());
  return makePredicate(Name, Sorts);
}

Terms Clause::bodyArgs() const {
  Terms Args;
  for (const Atom &A : Body)
    append(Args, A.Args);
  return Args;
}

Terms Clause::terms() const {
  return concat({Constraint, headArgs(), bodyArgs()});
}

Clause Clause::withTerms(ArrayRef<Term> Replacements) const {
  Clause Result = *this;
  const Term *Next = Replacements.begin();
  Result.Constraint = *Next++;
  auto Fill = [&](Atom &A) {
    for (Term &Arg : A.Args)
      Arg = *Next++;
  };
  if (Result.Head)
    Fill(*Result.Head);
  llvm::for_each(Result.Body, Fill);
  return Result;
}

Instance bindClause(const Clause &C, ArrayRef<Term> Patterns,
                    ArrayRef<Term> Targets) {
  TermMap<Term> Bound;
  for (auto [Pattern, Target] : llvm::zip_equal(Patterns, Targets))
    if (Pattern.isVariable())
      Bound.emplace(Pattern, Target);

  Terms Values, Fresh;
  for (const Term &Var : C.Vars) {
    auto It = Bound.find(Var);
    if (It == Bound.end())
      Fresh.push_back(freshCopy(Var));
    Values.push_back(It == Bound.end() ? Fresh.back() : It->second);
  }

  Terms Renamed = substituteAll(concat({C.terms(), Patterns}), C.Vars, Values);
  Clause Copy = C.withTerms(Renamed);
  Copy.Constraint = conjunction(
      {Copy.Constraint,
       equalities(Targets, ArrayRef(Renamed).take_back(Patterns.size()))});
  Copy.Vars = std::move(Fresh);
  return {std::move(Copy), std::move(Values)};
}

PredicateId System::addPredicate(Predicate P) {
  Predicates.push_back(std::move(P));
  return Predicates.size() - 1;
}

ClauseId System::addClause(Clause C) {
  Clauses.push_back(std::move(C));
  return Clauses.size() - 1;
}

bool System::hasArgument(Z3_sort_kind Kind) const {
  return llvm::any_of(Predicates, [&](const Predicate &P) {
    return llvm::any_of(P.Params, [&](const Term &Param) {
      return Param.get_sort().sort_kind() == Kind;
    });
  });
}

bool System::isLinear() const {
  return llvm::all_of(Clauses,
                      [](const Clause &C) { return C.Body.size() <= 1; });
}

} // namespace hornbeam
