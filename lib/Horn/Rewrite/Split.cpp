//===- Split.cpp - Splitting predicates -----------------------------------===//

#include "hornbeam/Horn/IR/Expansion.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Rewrite/Specialise.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

/// Clauses are in one group if they can derive the same tuple.
static llvm::IntEqClasses overlaps(const System &S, PredicateId P,
                                   ArrayRef<ClauseId> Definitions,
                                   Session &Solver) {
  Terms Heads;
  for (ClauseId Id : Definitions)
    Heads.push_back(
        bindClause(S.Clauses[Id], S.Clauses[Id].headArgs(), S.params(P))
            .Copy.Constraint);
  llvm::IntEqClasses Groups(Heads.size());
  for (unsigned I = 0; I < Heads.size(); ++I)
    for (unsigned K = 0; K < I; ++K)
      if (Groups.findLeader(I) != Groups.findLeader(K) &&
          !Solver.proves(!(Heads[I] && Heads[K])))
        Groups.join(I, K);
  Groups.compress();
  return Groups;
}

/// How many clauses there are with this many copies of each predicate.
static double clauseCount(const System &S, ArrayRef<unsigned> Copies) {
  double Total = 0;
  for (const Clause &C : S.Clauses) {
    double Variants = 1;
    for (const Atom &A : C.Body)
      Variants *= Copies[A.Pred];
    Total += Variants;
  }
  return Total;
}

std::optional<Rewritten> splitPredicates(const System &S, Deadline Limit,
                                         ArrayRef<PredicateId> Only) {
  constexpr unsigned MaxDefinitions = 16, MaxNewClauses = 64,
                     EffortPerQuery = 100000;
  Hypergraph Graph(S);
  Session Solver;
  Solver.limitEffort(EffortPerQuery);
  std::vector<unsigned> Counts(S.Predicates.size(), 1),
      GroupOf(S.Clauses.size());
  for (PredicateId P : Only.empty() ? Graph.order() : Only) {
    ArrayRef<ClauseId> Definitions = Graph.definitions(P);
    if (Limit.expired() || Definitions.size() < 2 ||
        Definitions.size() > MaxDefinitions || Counts[P] > 1)
      continue;
    llvm::IntEqClasses Groups = overlaps(S, P, Definitions, Solver);
    Counts[P] = Groups.getNumClasses();
    if (clauseCount(S, Counts) >
        static_cast<double>(S.Clauses.size() + MaxNewClauses))
      Counts[P] = 1;
    for (auto [I, Id] : llvm::enumerate(Definitions))
      GroupOf[Id] = Counts[P] > 1 ? Groups[I] : 0;
  }
  if (llvm::all_of(Counts, [](unsigned Count) { return Count == 1; }))
    return std::nullopt;

  Expansion E;
  std::vector<std::vector<PredicateId>> Copies(S.Predicates.size());
  for (auto [P, Count] : llvm::enumerate(Counts))
    while (Copies[P].size() < Count)
      Copies[P].push_back(E.copyPredicate(S, P));
  for (auto [Id, C] : llvm::enumerate(S.Clauses)) {
    std::vector<ArrayRef<PredicateId>> Choices;
    Choices.reserve(C.Body.size());
    for (const Atom &A : C.Body)
      Choices.emplace_back(Copies[A.Pred]);
    PredicateId Head = C.Head ? Copies[C.Head->Pred][GroupOf[Id]] : 0;
    for (const std::vector<PredicateId> &Body : combinations(Choices))
      E.copyClause(S, Id, Head, Body);
  }
  return partitionRewrite(S, std::move(E));
}

} // namespace hornbeam
