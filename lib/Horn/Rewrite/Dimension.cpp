//===- Dimension.cpp - Derivations by tree dimension ----------------------===//

#include "hornbeam/Horn/Rewrite/Dimension.h"
#include "TracedClause.h"
#include "hornbeam/Horn/Smt/Projection.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

class DimensionSplit {
public:
  explicit DimensionSplit(const System &S) : S(S) {}

  /// Adds dimension \p D or, if \p IsOpenEnded, all dimensions from D up.
  void addLevel(unsigned D, bool IsOpenEnded, bool WithQueries) {
    std::string Digits = std::to_string(D);
    for (const std::string &Suffix : {(IsOpenEnded ? ">=" : "=") + Digits,
                                      IsOpenEnded ? "*" : "<=" + Digits})
      for (PredicateId P = 0; P < S.Predicates.size(); ++P)
        Result.copyPredicate(S, P, Suffix);
    for (PredicateId P = 0; P < S.Predicates.size(); ++P) {
      Result.include(atMost(P, D), exactly(P, D));
      if (D > 0)
        Result.include(atMost(P, D), atMost(P, D - 1));
    }
    for (auto [Id, C] : llvm::enumerate(S.Clauses))
      if (C.Head || WithQueries)
        addClause(Id, D, IsOpenEnded);
  }

  Expansion Result;

private:
  PredicateId exactly(PredicateId P, unsigned D) const {
    return 2 * D * S.Predicates.size() + P;
  }
  PredicateId atMost(PredicateId P, unsigned D) const {
    return exactly(P, D) + S.Predicates.size();
  }

  void addClause(ClauseId Id, unsigned D, bool IsOpenEnded) {
    const Clause &C = S.Clauses[Id];
    size_t Size = C.Body.size();
    // The atoms at First and Second have dimension Own; the rest at most
    // Others.
    auto Add = [&](size_t First, size_t Second, unsigned Own, unsigned Others) {
      std::vector<PredicateId> Body;
      for (auto [I, A] : llvm::enumerate(C.Body))
        Body.push_back(I == First || I == Second ? exactly(A.Pred, Own)
                                                 : atMost(A.Pred, Others));
      Result.copyClause(S, Id, C.Head ? exactly(C.Head->Pred, D) : 0, Body);
    };
    if (D == 0) {
      if (Size <= 1)
        Add(0, 0, 0, 0);
      return;
    }
    for (size_t First = 0; First < Size; ++First) {
      Add(First, First, D, IsOpenEnded ? D : D - 1);
      for (size_t Second = 0; Second < First; ++Second)
        Add(First, Second, D - 1, D - 1);
    }
  }

  const System &S;
};

} // namespace

Expansion atMostDimension(const System &S, unsigned K) {
  DimensionSplit Split(S);
  for (unsigned D = 0; D <= K; ++D)
    Split.addLevel(D, false, true);
  return std::move(Split.Result);
}

Expansion moreThanDimension(const System &S, unsigned K) {
  DimensionSplit Split(S);
  for (unsigned D = 0; D <= K + 1; ++D)
    Split.addLevel(D, D > K, D > K);
  return std::move(Split.Result);
}

/// The largest of \p Children, plus 1 if two have it.
static Term dimensionAbove(ArrayRef<Term> Children) {
  Term Largest = integer(0), IsShared = boolean(false);
  for (auto [I, Child] : llvm::enumerate(Children)) {
    if (I > 0)
      IsShared = Child == Largest || (IsShared && Child < Largest);
    Largest = I == 0 ? Child : choice(Child > Largest, Child, Largest);
  }
  return choice(IsShared, Largest + 1, Largest);
}

std::optional<Rewritten> instrumentDimension(const System &S, Deadline) {
  std::vector<Predicate> Predicates;
  Predicates.reserve(S.Predicates.size());
  for (const Predicate &P : S.Predicates)
    Predicates.push_back(
        makePredicateFor(P.Name, concat({P.Params, integer(0)})));
  std::vector<TracedClause> Clauses = traceClauses(S);
  for (TracedClause &C : Clauses) {
    Clause New = C;
    Terms Children;
    for (Atom &A : New.Body) {
      Children.push_back(freshVariable("dimension", context().int_sort()));
      A.Args.push_back(Children.back());
    }
    if (New.Head)
      New.Head->Args.push_back(dimensionAbove(Children));
    C = C.becomes(New, C.Vars);
  }

  Lifting Lift;
  Lift.LiftModel = [Original = S.Predicates](Model M) {
    for (auto [Formula, P] : llvm::zip_equal(M.Formulas, Original))
      Formula = eliminate(Formula, toSet(P.Params), {});
    return M;
  };
  Lift.LiftState = [](Atom A) {
    A.Args.pop_back();
    return A;
  };
  return assemble(std::move(Predicates), Clauses, std::move(Lift));
}

} // namespace hornbeam
