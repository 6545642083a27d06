//===- Dimension.cpp - Solving by tree dimension --------------------------===//

#include "hornbeam/Horn/Engines/Dimension.h"
#include "hornbeam/Horn/Domains/Houdini.h"
#include "hornbeam/Horn/Domains/PolyhedralAnalysis.h"
#include "hornbeam/Horn/Rewrite/Dimension.h"
#include "hornbeam/Horn/Smt/Linear.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

class ByDimension : public Engine {
public:
  explicit ByDimension(std::unique_ptr<Engine> SubSolver)
      : SubSolver(std::move(SubSolver)) {}

protected:
  /// Nothing if the sub-solver fails within a time that grows with \p K.
  std::optional<Certificate>
  attempt(const System &S, const EngineContext &Context, unsigned K) const {
    constexpr double SecondsPerDimension = 0.5;
    try {
      return SubSolver->solve(S, Context.within(SecondsPerDimension * (K + 1)));
    } catch (const GiveUp &) {
      Context.Limit.enforce();
      return std::nullopt;
    }
  }

  std::unique_ptr<Engine> SubSolver;
};

/// Algorithm 7.1.
class Decomposition final : public ByDimension {
public:
  using ByDimension::ByDimension;

  Certificate solve(const System &S, const EngineContext &Context) override {
    for (unsigned K = 0;; ++K) {
      Context.count("dimensions");
      Expansion Low = atMostDimension(S, K);
      Certificate Lower = SubSolver->solve(Low.Copies, Context.within());
      if (const auto *Refutation = std::get_if<Derivation>(&Lower))
        return Low.collapse(*Refutation);

      Expansion High = moreThanDimension(S, K);
      std::optional<Certificate> Higher = attempt(High.Copies, Context, K);
      if (!Higher)
        continue;
      if (const auto *Refutation = std::get_if<Derivation>(&*Higher))
        return High.collapse(*Refutation);
      // Both models satisfy the rules that they share, and each some queries.
      Model Both = std::get<Model>(std::move(*Higher));
      for (auto [P, Formula] : llvm::enumerate(std::get<Model>(Lower).Formulas))
        Both.strengthen(P, Formula);
      return High.unite(S, Both);
    }
  }
};

/// Algorithm 8.2.
class Linearising final : public ByDimension {
public:
  using ByDimension::ByDimension;

  Certificate solve(const System &S, const EngineContext &Context) override {
    if (S.isLinear())
      return SubSolver->solve(S, Context.within());
    // Solutions of lower dimension; null where there is none to reuse.
    Terms Reused;
    for (unsigned K = 0;;) {
      Expansion Bounded = withSolutions(S, K, Reused);
      std::optional<Certificate> Result =
          solveLinear(Bounded.Copies, Context, K);
      if (const auto *Refutation =
              Result ? std::get_if<Derivation>(&*Result) : nullptr) {
        std::vector<PredicateId> Used = Bounded.assumptionsIn(*Refutation);
        if (Used.empty())
          return Bounded.collapse(*Refutation);
        for (PredicateId P : Used)
          Reused[P] = Term();
        continue;
      }
      if (const auto *M = Result ? std::get_if<Model>(&*Result) : nullptr) {
        if (Model Lifted = lift(S, Bounded, *M, Context.Limit);
            excludesQueries(S, Lifted, Context.Limit))
          return Lifted;
        Reused = M->Formulas;
        // These copies were not needed so far, and are not solved.
        for (Term &Formula : Reused)
          if (Formula.is_true())
            Formula = Term();
      } else {
        // Coarse solutions may be why the sub-solver failed.
        Reused.clear();
      }
      Context.count("dimensions");
      ++K;
    }
  }

private:
  /// The at-most-K clauses, with each reused solution as the only definition.
  static Expansion withSolutions(const System &S, unsigned K,
                                 ArrayRef<Term> Reused) {
    Expansion Bounded = atMostDimension(S, K);
    for (Clause &C : Bounded.Copies.Clauses)
      if (C.Head && C.Head->Pred < Reused.size() &&
          !Reused[C.Head->Pred].isNull()) {
        C.Constraint = boolean(false);
        C.Body.clear();
      }
    for (auto [P, Formula] : llvm::enumerate(Reused))
      if (!Formula.isNull())
        Bounded.assume(P, Formula);
    return Bounded;
  }

  std::optional<Certificate> solveLinear(const System &Bounded,
                                         const EngineContext &Context,
                                         unsigned K) const {
    auto Linearise = [](const System &S, Deadline Limit) {
      return std::optional(linearise(S, Limit));
    };
    std::optional<Rewritten> Linear = sequence(
        {fixedPoint({pruneClauses}), Linearise})(Bounded, Context.Limit);
    std::optional<Certificate> Proof =
        Linear ? attempt(Linear->Result, Context, K) : std::nullopt;
    try {
      return Proof ? std::optional(Linear->TranslateBack(*Proof))
                   : std::nullopt;
    } catch (const GiveUp &) {
      return std::nullopt;
    }
  }

  /// The union over the dimensions. A copy that the bounded queries do not need
  /// is `true`, and would hide the others. A union is often bounded like the
  /// dimension, so the faces of its convex hull, and the facts about each copy,
  /// are tried for all dimensions too.
  static Model lift(const System &S, const Expansion &Bounded, Model M,
                    Deadline Limit) {
    Model Candidates = Model::constant(S, true);
    for (auto [Origin, Formula] :
         llvm::zip_equal(Bounded.PredicateOrigins, M.Formulas)) {
      if (Formula.is_true())
        Formula = boolean(false);
      else if (!Formula.is_false())
        for (const Term &Fact : conjuncts(Formula))
          Candidates.strengthen(Origin, conjunction(splitEquations(Fact)));
    }
    Model Union = Bounded.unite(S, M);
    Expansion Facts{{S.Predicates, {}}, {}, {}};
    for (auto [P, Formula] : llvm::enumerate(Union.Formulas))
      Facts.assume(P, Formula);
    Model Hull =
        analysePolyhedra(Facts.Copies, {.UsesThresholds = false}, Limit);
    for (auto [P, Formula] : llvm::enumerate(Union.Formulas))
      if (!Formula.is_false())
        Candidates.strengthen(P, conjunction({Formula, Hull.Formulas[P]}));
    return inductivePart(S, std::move(Candidates), Limit);
  }
};

} // namespace

std::unique_ptr<Engine> createDimension(std::unique_ptr<Engine> SubSolver) {
  return std::make_unique<Decomposition>(std::move(SubSolver));
}

std::unique_ptr<Engine> createLinearise(std::unique_ptr<Engine> LinearSolver) {
  return std::make_unique<Linearising>(std::move(LinearSolver));
}

} // namespace hornbeam
