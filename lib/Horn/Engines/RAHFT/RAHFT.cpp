//===- RAHFT.cpp - The abstraction-refinement loop ------------------------===//

#include "hornbeam/Horn/Engines/RAHFT.h"
#include "InterpolantAutomaton.h"
#include "hornbeam/Horn/Interpolation/Disjunctive.h"
#include "hornbeam/Horn/Rewrite/Specialise.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

namespace hornbeam::rahft {
namespace {

/// Algorithm 5.1. Every refinement shows in the clauses, so nothing is carried
/// from one round to the next but the way back.
class Search {
public:
  Search(const System &S, const EngineContext &Context,
         const RAHFTOptions &Options)
      : Context(Context), Options(Options), Clauses(S) {}

  Certificate run() {
    constexpr double SpecialisationSeconds = 2;
    Clauses.apply(
        specialiseConstraints(Options.Specialisations, Options.Analysis),
        Context.Limit.within(SpecialisationSeconds));
    if (!Options.Refines)
      split({});
    while (true) {
      const System &S = Clauses.current();
      Model Approximation = abstraction();
      TreeAutomaton Traces =
          TreeAutomaton::ofClauses(S, usableClauses(Approximation));
      std::optional<Expansion> Trace = Traces.smallestTrace(S, Context.Limit);
      if (!Trace)
        return Clauses.translateBack(withoutUnderivable(Traces, Approximation));
      Certificate Proof = solveBodyDisjoint(Trace->Copies, {}, Context.Limit);
      if (const auto *Feasible = std::get_if<Derivation>(&Proof))
        return Clauses.translateBack(Trace->collapse(*Feasible));
      if (!Options.Refines)
        throw GiveUp("the polyhedra admit a trace that is not feasible");
      Context.count("refinements");
      refine(Traces, Approximation, *Trace, std::get<Model>(Proof));
    }
  }

private:
  /// The analysis gets slow as the clauses multiply, and refinement is sound
  /// without it. So it has only as much time as the rest has taken.
  Model abstraction() {
    constexpr double FirstSeconds = 1.5;
    const System &S = Clauses.current();
    if (!Options.Refines)
      return analysePolyhedra(S, Options.Analysis, Context.Limit);
    double Before = Deadline::now();
    double Allowed =
        FirstSeconds + (Before - StartedAt - AnalysisSeconds) - AnalysisSeconds;
    Model Result = Model::constant(S, true);
    if (Allowed < 2 * LastAnalysisSeconds)
      return Result;
    try {
      Result =
          analysePolyhedra(S, Options.Analysis, Context.Limit.within(Allowed));
    } catch (const GiveUp &) {
      Context.Limit.enforce();
    }
    LastAnalysisSeconds = Deadline::now() - Before;
    AnalysisSeconds += LastAnalysisSeconds;
    return Result;
  }

  std::vector<bool> usableClauses(const Model &Approximation) const {
    Session Solver(Context.Limit);
    TermMap<bool> Known;
    std::vector<bool> Usable;
    for (const Clause &C : Clauses.current().Clauses) {
      auto [It, IsNew] =
          Known.try_emplace(Approximation.body(Clauses.current(), C));
      if (IsNew)
        It->second = !Solver.proves(negation(It->first));
      Usable.push_back(It->second);
    }
    return Usable;
  }

  Model withoutUnderivable(const TreeAutomaton &Traces, Model M) const {
    Difference Reached(Traces, {}, Context.Limit);
    Model Result = Model::constant(Clauses.current(), false);
    for (const Difference::Pair &Q : Reached.States)
      Result.Formulas[Q.First] = M.Formulas[Q.First];
    return Result;
  }

  /// Copies of a predicate differ only after a '#'.
  std::vector<unsigned> families() const {
    std::map<std::pair<StringRef, std::vector<unsigned>>, unsigned> Ids;
    std::vector<unsigned> Families;
    for (const Predicate &P : Clauses.current().Predicates) {
      std::vector<unsigned> Signature;
      for (const Term &Param : P.Params)
        Signature.push_back(Param.id());
      Families.push_back(
          Ids.try_emplace({StringRef(P.Name).split('#').first, Signature},
                          Ids.size())
              .first->second);
    }
    return Families;
  }

  void refine(const TreeAutomaton &Traces, const Model &Approximation,
              const Expansion &Trace, const Model &Interpolants) {
    const System &S = Clauses.current();
    LabelledAutomaton Infeasible =
        Options.Generalises ? interpolantAutomaton(S, families(), Trace,
                                                   Interpolants, Context.Limit)
                            : traceAutomaton(Trace, Interpolants);
    Difference Remaining(Traces, Infeasible, Context.Limit);
    Expansion Regenerated = Remaining.toClauses(S);

    // The labels are what shows that the removed traces were infeasible.
    Model Labels = Model::constant(Regenerated.Copies, true);
    std::vector<PredicateId> OnTrace;
    for (auto [Id, Q] : llvm::enumerate(Remaining.States)) {
      Labels.strengthen(Id, Approximation.Formulas[Q.First]);
      for (State Second : Q.Second)
        Labels.strengthen(Id, Infeasible.Labels[Second]);
      if (llvm::is_contained(Trace.PredicateOrigins, Q.First))
        OnTrace.push_back(Id);
    }
    Clauses.apply(
        [&](const System &Old, Deadline) {
          return partitionRewrite(Old, std::move(Regenerated),
                                  std::move(Labels));
        },
        Context.Limit);
    // Splitting multiplies the clauses, which pays only while they are few.
    constexpr size_t MaxClausesToSplit = 24;
    if (!OnTrace.empty() &&
        Clauses.current().Clauses.size() <= MaxClausesToSplit)
      split(OnTrace);
    Clauses.apply(pruneClauses, Context.Limit);
  }

  void split(ArrayRef<PredicateId> Only) {
    if (Options.Splits)
      Clauses.apply(
          [&](const System &S, Deadline Limit) {
            return splitPredicates(S, Limit, Only);
          },
          Context.Limit);
  }

  const EngineContext &Context;
  const RAHFTOptions &Options;
  RewriteChain Clauses;
  double StartedAt = Deadline::now(), AnalysisSeconds = 0,
         LastAnalysisSeconds = 0;
};

class RAHFT final : public Engine {
public:
  explicit RAHFT(const RAHFTOptions &Options) : Options(Options) {}
  Certificate solve(const System &S, const EngineContext &Context) override {
    return Search(S, Context, Options).run();
  }

private:
  RAHFTOptions Options;
};

} // namespace
} // namespace hornbeam::rahft

std::unique_ptr<hornbeam::Engine> hornbeam::createRAHFT(RAHFTOptions Options) {
  return std::make_unique<rahft::RAHFT>(Options);
}
