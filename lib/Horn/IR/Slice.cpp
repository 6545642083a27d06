//===- Slice.cpp - What one query depends on ------------------------------===//

#include "hornbeam/Horn/IR/Slice.h"
#include "llvm/ADT/STLExtras.h"
#include <map>
#include <set>

namespace hornbeam {

Slice::Slice(const System &S, const Hypergraph &Graph, ClauseId Query,
             size_t Budget, const Model &Invariants) {
  std::map<PredicateId, PredicateId> CopyOf;
  std::set<ClauseId> Taken;
  std::vector<PredicateId> Found;
  auto Take = [&](ClauseId Id) {
    Taken.insert(Id);
    // The last atoms of a body are the nearest, in a program.
    for (const Atom &A : llvm::reverse(S.Clauses[Id].Body))
      if (CopyOf.emplace(A.Pred, 0).second)
        Found.push_back(A.Pred);
  };
  Take(Query);
  std::vector<PredicateId> Assumed;
  for (size_t Next = 0; Next < Found.size(); ++Next) {
    ArrayRef<ClauseId> Definitions = Graph.definitions(Found[Next]);
    // A query often stands behind a predicate that only names it.
    size_t Cost =
        S.params(Found[Next]).empty() && Next == 0 ? 0 : Definitions.size();
    if (Cost > Budget) {
      Assumed.push_back(Found[Next]);
      continue;
    }
    Budget -= Cost;
    llvm::for_each(Definitions, Take);
  }

  // Engines are sensitive to order, so everything keeps its own.
  for (auto &[P, Copy] : CopyOf) {
    Copy = copyPredicate(S, P);
    Copies.Predicates[Copy].Name = S.Predicates[P].Name;
  }
  for (ClauseId Id : Taken) {
    const Clause &C = S.Clauses[Id];
    std::vector<PredicateId> Body;
    Body.reserve(C.Body.size());
    for (const Atom &A : C.Body)
      Body.push_back(CopyOf.at(A.Pred));
    copyClause(S, Id, C.Head ? CopyOf.at(C.Head->Pred) : 0, Body);
  }
  for (PredicateId P : Assumed) {
    assume(CopyOf.at(P), Invariants.Formulas[P]);
    UsesInvariants |= !Invariants.Formulas[P].is_true();
  }
  IsExact = Assumed.empty();
}

} // namespace hornbeam
