//===- ArgumentFilter.cpp - Removing arguments from predicates ------------===//

#include "ArgumentFilter.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

ArgumentFilter::ArgumentFilter(const System &S, bool KeepAll)
    : Original(S.Predicates) {
  for (const Predicate &P : Original)
    Kept.emplace_back(P.Params.size(), KeepAll);
}

bool ArgumentFilter::keepsAll() const {
  return llvm::none_of(
      Kept, [](const auto &Mask) { return llvm::is_contained(Mask, false); });
}

Terms ArgumentFilter::filter(PredicateId P, ArrayRef<Term> Args) const {
  Terms Result;
  for (auto [Position, Arg] : llvm::enumerate(Args))
    if (keeps(P, Position))
      Result.push_back(Arg);
  return Result;
}

std::vector<Predicate> ArgumentFilter::predicates() const {
  std::vector<Predicate> Result;
  for (auto [Id, P] : llvm::enumerate(Original))
    Result.push_back(makePredicateFor(P.Name, filter(Id, P.Params)));
  return Result;
}

Clause ArgumentFilter::filter(Clause C) const {
  if (C.Head)
    C.Head->Args = filter(C.Head->Pred, C.Head->Args);
  for (Atom &A : C.Body)
    A.Args = filter(A.Pred, A.Args);
  return C;
}

Model ArgumentFilter::widen(const Model &M) const {
  Model Result;
  for (auto [Id, P] : llvm::enumerate(predicates()))
    Result.Formulas.push_back(
        substitute(M.Formulas[Id], P.Params, filter(Id, Original[Id].Params)));
  return Result;
}

Atom ArgumentFilter::widen(const Atom &A) const {
  Atom Result{A.Pred, {}};
  auto Next = A.Args.begin();
  for (auto [Position, Param] : llvm::enumerate(Original[A.Pred].Params))
    Result.Args.push_back(keeps(A.Pred, Position)
                              ? *Next++
                              : freshVariable("some", Param.get_sort()));
  return Result;
}

} // namespace hornbeam
