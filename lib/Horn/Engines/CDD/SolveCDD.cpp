//===- SolveCDD.cpp - Solving by binary interpolation ---------------------===//

#include "hornbeam/Horn/Engines/CDD.h"
#include "hornbeam/Horn/Interpolation/Interpolation.h"
#include "hornbeam/Horn/Smt/Unrolling.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::cdd {
namespace {

class Solver : Unrolling {
public:
  Solver(const System &S, Deadline Limit, const Session &Empty)
      : Unrolling(S, Limit), Limit(Limit), All(Empty),
        IsOpen(freshCopies(Used)), Solution(S.Predicates.size()) {
    for (const Term &Condition : Applies) {
      Selected.push_back(freshVariable("selected", context().bool_sort()));
      All.add(implication(Selected.back(), Condition));
    }
    All.add(anySelected(Graph.queries()));
    for (PredicateId P : Graph.order())
      All.add(
          implication(Used[P] && IsOpen[P], anySelected(Graph.definitions(P))));
  }

  Certificate run() {
    if (All.isSat(IsOpen))
      return derivation(All.assignment());
    Model M = Model::constant(S, true);
    for (PredicateId P : Graph.order()) {
      All.add(!IsOpen[P]);
      std::optional<Term> Interpolant = interpolate(pre(P), post(P), Limit);
      if (!Interpolant)
        throw GiveUp("the SMT solver contradicted itself");
      Solution[P] = *Interpolant;
      M.Formulas[P] = substitute(*Interpolant, Args[P], S.params(P));
    }
    return M;
  }

  std::optional<Derivation> refute() {
    All.add(conjunction(IsOpen));
    return All.isSat() ? std::optional(derivation(All.assignment()))
                       : std::nullopt;
  }

private:
  Term anySelected(ArrayRef<ClauseId> Clauses) const {
    Terms Cases;
    for (ClauseId Id : Clauses)
      Cases.push_back(Selected[Id]);
    return disjunction(Cases);
  }

  Term ctr(PredicateId P) const {
    return Solution[P].isNull() ? anyOf(Graph.definitions(P)) : Solution[P];
  }

  /// The Cex of everything that \p Clauses depend on, down to the predicates
  /// that are solved already, and leaving out those in \p Seen.
  Term cexBelow(std::vector<ClauseId> Clauses, std::vector<bool> Seen) const {
    Terms Parts;
    for (size_t Next = 0; Next < Clauses.size(); ++Next)
      for (const Atom &A : S.Clauses[Clauses[Next]].Body) {
        if (Seen[A.Pred])
          continue;
        Seen[A.Pred] = true;
        Parts.push_back(implication(Used[A.Pred], ctr(A.Pred)));
        if (Solution[A.Pred].isNull())
          llvm::append_range(Clauses, Graph.definitions(A.Pred));
      }
    return conjunction(Parts);
  }

  Term pre(PredicateId P) const {
    return conjunction({ctr(P), cexBelow(Graph.definitions(P),
                                         std::vector<bool>(Used.size()))});
  }

  /// The rest of any derivation of `false` that passes through \p P. Each of
  /// P's dependents keeps only the clauses that lead to P; with the others, a
  /// derivation could avoid P, or use predicates that nothing constrains.
  AssertedFormula post(PredicateId P) {
    std::vector<bool> IsOnPath(Used.size()), LeadsToP(S.Clauses.size());
    std::vector<PredicateId> Path{P};
    IsOnPath[P] = true;
    for (size_t Next = 0; Next < Path.size(); ++Next)
      for (ClauseId Id : Graph.uses(Path[Next])) {
        LeadsToP[Id] = true;
        const std::optional<Atom> &Head = S.Clauses[Id].Head;
        if (Head && Graph.isRelevant(Head->Pred) && !IsOnPath[Head->Pred]) {
          IsOnPath[Head->Pred] = true;
          Path.push_back(Head->Pred);
        }
      }

    Terms Assumptions;
    for (PredicateId Q : Graph.order())
      if (Q != P && Solution[Q].isNull())
        Assumptions.push_back(IsOpen[Q]);
    std::vector<ClauseId> Kept;
    auto Through = [&](ArrayRef<ClauseId> Clauses) {
      size_t First = Kept.size();
      for (ClauseId Id : Clauses) {
        if (LeadsToP[Id])
          Kept.push_back(Id);
        else
          Assumptions.emplace_back(!Selected[Id]);
      }
      return anyOf(ArrayRef(Kept).drop_front(First));
    };
    Terms Parts{Through(Graph.queries())};
    for (PredicateId Q : llvm::drop_begin(Path))
      Parts.push_back(implication(Used[Q], Through(Graph.definitions(Q))));
    Parts.push_back(cexBelow(Kept, IsOnPath));
    return {conjunction(Parts), All, std::move(Assumptions), Used[P]};
  }

  Deadline Limit;
  /// Holds the Cex of every predicate. Assumptions pick each Post out of it.
  Session All;
  /// Per predicate. While it is open, its clauses define it. A solution is over
  /// Args, and null until it is found.
  Terms IsOpen, Solution;
  /// Per clause. It implies that the clause applies.
  Terms Selected;
};

} // namespace

Certificate solveCDD(const System &S, Deadline Limit) {
  return Solver(S, Limit, Session(Limit)).run();
}

std::optional<Derivation> refuteCDD(const System &S, Deadline Limit) {
  return Solver(S, Limit, Session::forOneQuery(Limit)).refute();
}

} // namespace hornbeam::cdd
