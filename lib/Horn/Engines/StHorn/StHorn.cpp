//===- StHorn.cpp - The main loop -----------------------------------------===//

#include "hornbeam/Horn/Engines/StHorn.h"
#include "hornbeam/Horn/Domains/Houdini.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::sthorn {
namespace {

/// A subset can be harder than the whole, so each gets only this long, and a
/// share of the time so far. Time that runs out counts as `sat` with nothing
/// learned, as the paper suggests.
constexpr double FirstSeconds = 0.4, ShareOfRun = 0.5;

class Search {
public:
  Search(const System &S, const EngineContext &Context, Engine &SubSolver)
      : S(S), Context(Context), SubSolver(SubSolver), Chosen(S.Clauses.size()),
        IsKnown(S.Predicates.size()), Current(Model::constant(S, true)) {}

  Certificate run() {
    while (true) {
      std::vector<ClauseId> Fresh = selectNext();
      if (!extend(Fresh))
        amend(S, Chosen, Fresh, Current, Context.Limit);
      for (ClauseId Id : Fresh)
        if (const std::optional<Atom> &Head = S.Clauses[Id].Head)
          IsKnown[Head->Pred] = true;

      if (!llvm::is_contained(Chosen, false))
        return solveChosen(Context.Limit);
      try {
        Certificate Proof =
            solveChosen(Context.Limit.within(secondsPerSubset()));
        if (std::holds_alternative<Derivation>(Proof))
          return Proof;
        Current = std::get<Model>(std::move(Proof));
      } catch (const GiveUp &) {
        Context.count("subsets out of time");
      }
    }
  }

private:
  double secondsPerSubset() const {
    return FirstSeconds + ShareOfRun * (Deadline::now() - StartedAt);
  }

  std::vector<ClauseId> selectNext() {
    // Every round starts the sub-solver anew, so the rounds must stay few.
    size_t Wanted = llvm::count(Chosen, true) / 2;
    std::vector<ClauseId> Fresh;
    do {
      for (ClauseId Id : select(S, Chosen)) {
        Chosen[Id] = true;
        Fresh.push_back(Id);
      }
    } while (Fresh.size() < Wanted && llvm::is_contained(Chosen, false));
    return Fresh;
  }

  /// Section 5.2: tries to interpret the new predicates so that the new rules
  /// hold, leaving the others as they are.
  bool extend(ArrayRef<ClauseId> Fresh) {
    System Extension{S.Predicates, {}};
    bool HasNewPredicate = false;
    for (ClauseId Id : Fresh) {
      Clause C = S.Clauses[Id];
      if (!C.Head)
        continue;
      Terms Constraint{C.Constraint};
      llvm::erase_if(C.Body, [&](const Atom &A) {
        if (IsKnown[A.Pred])
          Constraint.push_back(Current.apply(S, A));
        return IsKnown[A.Pred];
      });
      if (IsKnown[C.Head->Pred]) {
        Constraint.push_back(negation(Current.apply(S, *C.Head)));
        C.Head.reset();
      }
      HasNewPredicate |= C.Head.has_value();
      C.Constraint = conjunction(Constraint);
      Extension.addClause(std::move(C));
    }
    // Without new predicates, amend finds out the same for less.
    if (!HasNewPredicate)
      return false;
    try {
      Certificate Proof =
          SubSolver.solve(Extension, Context.within(secondsPerSubset()));
      const auto *M = std::get_if<Model>(&Proof);
      for (PredicateId P = 0; M && P < S.Predicates.size(); ++P)
        if (!IsKnown[P])
          Current.Formulas[P] = M->Formulas[P];
      return M != nullptr;
    } catch (const GiveUp &) {
      return false;
    }
  }

  /// The paper's Solve. An engine that cannot take the interpretation gets it
  /// through ghost predicates: each body atom's ghost is its current formula.
  Certificate solveChosen(Deadline Limit) {
    System Subset{S.Predicates, {}};
    std::vector<ClauseId> Origins;
    for (auto [Id, C] : llvm::enumerate(S.Clauses)) {
      if (!Chosen[Id])
        continue;
      Origins.push_back(Id);
      Subset.addClause(C);
      if (!SubSolver.usesInvariants())
        Subset.Clauses.back().Constraint = Current.body(S, C);
    }

    Certificate Proof = SubSolver.solve(
        Subset, {Limit, Context.Seed, Current, Context.Statistics});
    if (auto *Refutation = std::get_if<Derivation>(&Proof)) {
      for (Step &Inference : Refutation->Steps)
        Inference.Applied = Origins[Inference.Applied];
    } else if (!SubSolver.usesInvariants()) {
      for (auto [P, Ghost] : llvm::enumerate(Current.Formulas))
        std::get<Model>(Proof).strengthen(P, Ghost);
    }
    return Proof;
  }

  const System &S;
  const EngineContext &Context;
  Engine &SubSolver;
  std::vector<bool> Chosen;
  /// Whether a predicate was the head of a chosen clause before this round.
  std::vector<bool> IsKnown;
  /// Satisfies the chosen rules.
  Model Current;
  const double StartedAt = Deadline::now();
};

class StHorn final : public Engine {
public:
  explicit StHorn(std::unique_ptr<Engine> SubSolver)
      : SubSolver(std::move(SubSolver)) {}

  Certificate solve(const System &S, const EngineContext &Context) override {
    return Search(S, Context, *SubSolver).run();
  }

private:
  std::unique_ptr<Engine> SubSolver;
};

} // namespace
} // namespace hornbeam::sthorn

std::unique_ptr<hornbeam::Engine>
hornbeam::createStHorn(std::unique_ptr<Engine> SubSolver) {
  return std::make_unique<sthorn::StHorn>(std::move(SubSolver));
}
