//===- Expansion.cpp - Systems made of copies of another ------------------===//

#include "hornbeam/Horn/IR/Expansion.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

PredicateId Expansion::copyPredicate(const System &Original, PredicateId P,
                                     StringRef Suffix) {
  PredicateOrigins.push_back(P);
  Predicate Copy = Original.Predicates[P];
  Copy.Name += Suffix.empty() ? "#" + std::to_string(Copies.Predicates.size())
                              : Suffix.str();
  return Copies.addPredicate(std::move(Copy));
}

ClauseId Expansion::copyClause(const System &Original, ClauseId Id,
                               PredicateId Head, ArrayRef<PredicateId> Body) {
  Clause Copy = Original.Clauses[Id];
  if (Copy.Head)
    Copy.Head->Pred = Head;
  for (auto [A, Pred] : llvm::zip_equal(Copy.Body, Body))
    A.Pred = Pred;
  ClauseOrigins.emplace_back(Id);
  return Copies.addClause(std::move(Copy));
}

void Expansion::include(PredicateId Whole, PredicateId Part) {
  Terms Args = freshCopies(Copies.params(Whole));
  ClauseOrigins.emplace_back();
  Copies.addClause({Atom{Whole, Args}, {{Part, Args}}, boolean(true), Args});
}

ClauseId Expansion::assume(PredicateId P, const Term &Formula) {
  Terms Args = freshCopies(Copies.params(P));
  ClauseOrigins.emplace_back();
  return Copies.addClause(
      {Atom{P, Args}, {}, substitute(Formula, Copies.params(P), Args), Args});
}

Model Expansion::collapse(const System &Original, const Model &M) const {
  Model Result = Model::constant(Original, true);
  for (auto [Origin, Formula] : llvm::zip_equal(PredicateOrigins, M.Formulas))
    Result.strengthen(Origin, Formula);
  return Result;
}

Model Expansion::unite(const System &Original, const Model &M) const {
  // A copy that only includes others adds nothing, and may be too weak.
  std::vector<bool> HasOwnTuples(PredicateOrigins.size());
  for (auto [C, Origin] : llvm::zip_equal(Copies.Clauses, ClauseOrigins))
    if (C.Head && (Origin || C.Body.empty()))
      HasOwnTuples[C.Head->Pred] = true;
  std::vector<Terms> Parts(Original.Predicates.size());
  for (auto [Copy, Formula] : llvm::enumerate(M.Formulas))
    if (HasOwnTuples[Copy])
      Parts[PredicateOrigins[Copy]].push_back(Formula);
  Model Result;
  for (const Terms &Cases : Parts)
    Result.Formulas.push_back(disjunction(Cases));
  return Result;
}

std::vector<PredicateId> Expansion::assumptionsIn(const Derivation &D) const {
  std::vector<PredicateId> Assumed;
  for (auto [Id, Current] : llvm::enumerate(D.Steps))
    if (Current.Premises.empty() && !ClauseOrigins[Current.Applied])
      Assumed.push_back(D.fact(Id).Pred);
  return Assumed;
}

Derivation Expansion::collapse(const Derivation &D) const {
  Derivation Result;
  std::vector<StepId> NewIds;
  for (Step Current : D.Steps) {
    for (StepId &Premise : Current.Premises)
      Premise = NewIds.at(Premise);
    if (Current.Rule == Step::Kind::Apply) {
      std::optional<ClauseId> Origin = ClauseOrigins[Current.Applied];
      if (!Origin && Current.Premises.empty())
        throw GiveUp("the derivation rests on an assumption");
      if (!Origin) {
        NewIds.push_back(Current.Premises.front());
        continue;
      }
      Current.Applied = *Origin;
    }
    if (Current.Fact)
      Current.Fact->Pred = PredicateOrigins[Current.Fact->Pred];
    NewIds.push_back(Result.Steps.size());
    Result.Steps.push_back(std::move(Current));
  }
  return Result;
}

std::vector<std::vector<unsigned>>
combinations(ArrayRef<ArrayRef<unsigned>> Choices) {
  constexpr size_t MaxCombinations = 1000000;
  std::vector<std::vector<unsigned>> Result{{}};
  for (ArrayRef<unsigned> Alternatives : Choices) {
    if (Result.size() * Alternatives.size() > MaxCombinations)
      throw GiveUp("a clause has too many combinations of premises");
    std::vector<std::vector<unsigned>> Longer;
    for (const std::vector<unsigned> &Prefix : Result)
      for (unsigned Next : Alternatives)
        Longer.emplace_back(Prefix).push_back(Next);
    Result = std::move(Longer);
  }
  return Result;
}

} // namespace hornbeam
