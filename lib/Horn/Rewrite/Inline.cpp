//===- Inline.cpp - Resolving predicates away -----------------------------===//

#include "Interpret.h"
#include "TracedClause.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/ADT/STLExtras.h"
#include <cmath>
#include <set>

namespace hornbeam {
namespace {

class Inliner {
public:
  explicit Inliner(const System &S)
      : S(S), Definitions(S.Predicates.size()), Uses(S.Predicates.size()) {
    for (TracedClause &C : traceClauses(S))
      add(std::move(C));
  }

  std::optional<Rewritten> run(Deadline Limit) {
    // Chains go first: they never grow, and they leave the loop heads standing.
    Hypergraph Graph(S);
    for (bool ChainsOnly : {true, false}) {
      // Small ones go before large ones, so a long chain folds like a balanced
      // tree. From one end, both this and the way back would be quadratic.
      for (double Cap = 32; !Limit.expired(); Cap *= 2) {
        bool HasLarger = false;
        for (PredicateId P : Graph.order()) {
          if (Limit.expired() || !(isChain(P) || (!ChainsOnly && isCheap(P))))
            continue;
          if (size(Definitions[P]) + size(Uses[P]) <= Cap)
            eliminate(P);
          else
            HasLarger = true;
        }
        if (!HasLarger)
          break;
      }
    }
    if (Log.empty())
      return std::nullopt;

    Lifting Lift;
    Lift.LiftModel = [Signatures = System{S.Predicates, {}},
                      Log = std::move(Log)](Model M) {
      for (const EliminatedPredicate &Entry : llvm::reverse(Log))
        M.Formulas[Entry.Pred] = interpret(Signatures, Entry, M);
      return M;
    };
    return assemble(S.Predicates, Clauses, std::move(Lift));
  }

private:
  static size_t occurrences(PredicateId P, const Clause &C) {
    return llvm::count_if(C.Body, [&](const Atom &A) { return A.Pred == P; });
  }

  double size(const std::set<size_t> &Ids) const {
    double Total = 0;
    for (size_t Id : Ids)
      Total += Sizes[Id];
    return Total;
  }

  bool canEliminate(PredicateId P) const {
    return !Definitions[P].empty() && !Uses[P].empty() &&
           llvm::none_of(Definitions[P],
                         [&](size_t Id) { return Uses[P].contains(Id); });
  }

  bool isChain(PredicateId P) const {
    return canEliminate(P) && Definitions[P].size() == 1 &&
           Uses[P].size() == 1 &&
           occurrences(P, Clauses[*Uses[P].begin()]) == 1;
  }

  /// No more clauses, no more body atoms, and a bounded number of new terms.
  bool isCheap(PredicateId P) const {
    constexpr double MaxNewTerms = 2000;
    if (!canEliminate(P))
      return false;
    double Cases = static_cast<double>(Definitions[P].size());
    double DefinitionTerms = size(Definitions[P]), DefinitionAtoms = 0;
    for (size_t Id : Definitions[P])
      DefinitionAtoms += static_cast<double>(Clauses[Id].Body.size());
    double NewClauses = -Cases, NewTerms = -DefinitionTerms,
           NewAtoms = -DefinitionAtoms;
    for (size_t Id : Uses[P]) {
      auto Count = static_cast<double>(occurrences(P, Clauses[Id]));
      auto Atoms = static_cast<double>(Clauses[Id].Body.size());
      double Copies = std::pow(Cases, Count);
      NewClauses += Copies - 1;
      NewTerms +=
          Copies * (Sizes[Id] + Count * DefinitionTerms / Cases) - Sizes[Id];
      NewAtoms +=
          Copies * (Atoms - Count + Count * DefinitionAtoms / Cases) - Atoms;
    }
    return NewClauses <= 0 && NewAtoms <= 0 && NewTerms <= MaxNewTerms;
  }

  void eliminate(PredicateId P) {
    std::vector<TracedClause> Cases = take(Definitions[P]);
    std::vector<TracedClause> Pending = take(Uses[P]);
    Log.push_back(
        {P, {Cases.begin(), Cases.end()}, {Pending.begin(), Pending.end()}});
    for (size_t Next = 0; Next < Pending.size(); ++Next) {
      TracedClause Use = std::move(Pending[Next]);
      size_t Position =
          llvm::find_if(Use.Body, [&](const Atom &A) { return A.Pred == P; }) -
          Use.Body.begin();
      if (Position == Use.Body.size()) {
        add(simplified(Use));
        continue;
      }
      for (const TracedClause &Case : Cases)
        Pending.push_back(resolve(Use, Position, Case));
    }
  }

  void add(TracedClause C) {
    if (C.Constraint.is_false())
      return;
    if (C.Head)
      Definitions[C.Head->Pred].insert(Clauses.size());
    for (const Atom &A : C.Body)
      Uses[A.Pred].insert(Clauses.size());
    Sizes.push_back(static_cast<double>(dagSize(C.terms())));
    Clauses.push_back(std::move(C));
  }

  std::vector<TracedClause> take(const std::set<size_t> &Ids) {
    std::vector<TracedClause> Taken;
    for (size_t Id : std::vector(Ids.begin(), Ids.end())) {
      TracedClause &C = Clauses[Id];
      if (C.Head)
        Definitions[C.Head->Pred].erase(Id);
      for (const Atom &A : C.Body)
        Uses[A.Pred].erase(Id);
      Taken.push_back(std::exchange(C, {}));
      C.Constraint = boolean(false);
    }
    return Taken;
  }

  const System &S;
  std::vector<TracedClause> Clauses;
  std::vector<double> Sizes;
  std::vector<std::set<size_t>> Definitions, Uses;
  std::vector<EliminatedPredicate> Log;
};

} // namespace

std::optional<Rewritten> inlinePredicates(const System &S, Deadline Limit) {
  return Inliner(S).run(Limit);
}

} // namespace hornbeam
