//===- Expand.cpp - The CDD test, Expand and Collapse ---------------------===//

#include "hornbeam/Horn/Engines/CDD.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"

using llvm::BitVector;

namespace hornbeam::cdd {

bool isCDD(const System &S) {
  Hypergraph Graph(S);
  if (Graph.isRecursive())
    return false;
  std::vector<BitVector> Cones(S.Predicates.size());
  auto BodiesAreDisjoint = [&](ArrayRef<ClauseId> Clauses, BitVector &Union) {
    for (ClauseId Id : Clauses) {
      BitVector Siblings;
      for (const Atom &A : S.Clauses[Id].Body) {
        if (Siblings.anyCommon(Cones[A.Pred]))
          return false;
        Siblings |= Cones[A.Pred];
      }
      Union |= Siblings;
    }
    return true;
  };
  for (PredicateId P : Graph.order()) {
    Cones[P].resize(S.Predicates.size());
    Cones[P].set(P);
    if (!BodiesAreDisjoint(Graph.definitions(P), Cones[P]))
      return false;
  }
  BitVector All;
  return BodiesAreDisjoint(Graph.queries(), All);
}

namespace {

/// Does the paper's SharedRel and CopyRel in one sweep from the queries down.
/// By the time it reaches a predicate, all its uses are known, and each joins
/// the first copy that no derivation can use together with it.
class Expander {
public:
  Expander(const System &S, Deadline Limit)
      : S(S), Graph(S), Limit(Limit), Uses(S.Predicates.size()) {}

  Expansion run() {
    addClauses(Graph.queries(), 0, {});
    for (PredicateId P : llvm::reverse(Graph.order()))
      for (const auto &[Copy, Place] : assignCopies(P))
        addClauses(Graph.definitions(P), Copy, Place);
    for (const PendingClause &C : Clauses)
      Result.copyClause(S, C.Origin, C.Head, C.Body);
    return std::move(Result);
  }

private:
  /// Sets of branches, a branch being one atom of a non-linear body.
  struct Position {
    /// Those on some path from a query to here, and their siblings.
    BitVector Above, Beside;
  };
  struct PendingClause {
    ClauseId Origin;
    PredicateId Head;
    std::vector<PredicateId> Body;
  };
  struct Use {
    size_t InClause, AtAtom;
    Position Place;
  };

  std::vector<std::pair<PredicateId, Position>> assignCopies(PredicateId P) {
    std::vector<std::pair<PredicateId, Position>> Copies;
    for (const Use &U : std::exchange(Uses[P], {})) {
      auto Fit = llvm::find_if(Copies, [&](const auto &Copy) {
        return !Copy.second.Beside.anyCommon(U.Place.Above);
      });
      if (Fit == Copies.end())
        Fit = Copies.insert(Fit, {Result.copyPredicate(S, P), {}});
      Fit->second.Above |= U.Place.Above;
      Fit->second.Beside |= U.Place.Beside;
      Clauses[U.InClause].Body[U.AtAtom] = Fit->first;
    }
    return Copies;
  }

  void addClauses(ArrayRef<ClauseId> Ids, PredicateId Head,
                  const Position &Place) {
    // The sets above take space quadratic in this.
    constexpr size_t MaxBranches = 40000;
    Limit.enforce();
    for (ClauseId Id : Ids) {
      const std::vector<Atom> &Body = S.Clauses[Id].Body;
      unsigned First = Branches;
      Branches += Body.size() > 1 ? Body.size() : 0;
      if (Branches > MaxBranches)
        throw GiveUp("the CDD expansion is too large");
      for (auto [Index, A] : llvm::enumerate(Body)) {
        Position Below = Place;
        if (Body.size() > 1) {
          Below.Above.resize(Branches);
          Below.Beside.resize(Branches);
          Below.Above.set(First + Index);
          Below.Beside.set(First, Branches).reset(First + Index);
        }
        Uses[A.Pred].push_back({Clauses.size(), Index, std::move(Below)});
      }
      Clauses.push_back({Id, Head, std::vector<PredicateId>(Body.size())});
    }
  }

  const System &S;
  Hypergraph Graph;
  Deadline Limit;
  std::vector<std::vector<Use>> Uses;
  std::vector<PendingClause> Clauses;
  unsigned Branches = 0;
  Expansion Result;
};

} // namespace

Expansion expand(const System &S, Deadline Limit) {
  return Expander(S, Limit).run();
}

Certificate solveRecursionFree(const System &S, Deadline Limit) {
  Expansion E = expand(S, Limit);
  Certificate Proof = solveCDD(E.Copies, Limit);
  if (const auto *M = std::get_if<Model>(&Proof))
    return E.collapse(S, *M);
  return E.collapse(std::get<Derivation>(Proof));
}

} // namespace hornbeam::cdd
