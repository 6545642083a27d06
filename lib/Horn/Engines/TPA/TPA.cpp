//===- TPA.cpp - Transition power abstraction -----------------------------===//
//
// Power n relates all states that are at most 2^n steps apart, and maybe more.
// Each power is refined by interpolants from two steps of the one below, so the
// depth that is covered doubles with each level. A power that is closed under
// one more step is a transitive summary of the loop.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Engines/TPA.h"
#include "hornbeam/Horn/Interpolation/Interpolation.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "hornbeam/Horn/Smt/Projection.h"
#include "hornbeam/Horn/TransitionSystem/TransitionSystem.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::tpa {
namespace {

/// States that are all reachable, each in at most two steps from the previous.
struct Reached {
  Term States;
  const Reached *Previous;
};

class Search {
public:
  Search(const System &S, const EngineContext &Context)
      : Context(Context), T(S, Context.Limit), Scratch(Context.Limit) {}

  Certificate run() {
    if (std::optional<Derivation> Refutation = T.refuteAtOnce())
      return std::move(*Refutation);
    if (std::optional<Model> More = Context.newInvariants())
      T.assume(*More);
    const Reached &Start = Sets.emplace_back(Reached{T.initial(), nullptr});
    Term Error = negation(T.safe());
    power(0).strengthen(T, equalities(T.state(0), T.state(1)) || T.step(0));
    for (unsigned Level = 0;; ++Level) {
      Context.count("powers");
      if (const Reached *End = reach(Level, Start, Error))
        return T.derivation(pathTo(*End));
      if (std::optional<Term> Invariant = fixedPoint(Level + 1))
        return T.model(*Invariant);
    }
  }

private:
  struct Power {
    /// From state 0 to state 1, and twice that, on to state 2.
    Term Once = boolean(true), Twice = boolean(true);
    Session Solver;

    void strengthen(TransitionSystem &T, const Term &Relation) {
      Terms Ends = concat({T.state(0), T.state(1)}),
            Locals = variablesOf(Relation);
      llvm::erase_if(Locals, [Kept = toSet(Ends)](const Term &Variable) {
        return Kept.contains(Variable);
      });
      Term Second =
          substitute(Relation, concat({Ends, Locals}),
                     concat({T.state(1), T.state(2), freshCopies(Locals)}));
      Once = conjunction({Once, Relation});
      Twice = conjunction({Twice, Relation, Second});
      Solver.add(Relation && Second);
    }
  };

  Power &power(unsigned Level) {
    while (Powers.size() <= Level)
      Powers.push_back({.Solver = Session(Context.Limit)});
    return Powers[Level];
  }

  /// Some of \p Target that is within 2^(Level + 1) steps of \p Source. If
  /// there is none, the next power learns that.
  const Reached *reach(unsigned Level, const Reached &Source,
                       const Term &Target) {
    Power &P = power(Level);
    Term Ends = conjunction({Source.States, T.at(Target, 2)});
    while (std::optional<Assignment> Witness = P.Solver.satisfy(Ends)) {
      unsigned Time = Level == 0 ? 2 : 1;
      Term States =
          T.from(conjunction(project(implicant(P.Twice && Ends, *Witness),
                                     toSet(T.state(Time)), *Witness)),
                 Time);
      if (Level == 0)
        return &Sets.emplace_back(Reached{States, &Source});
      if (const Reached *Half = reach(Level - 1, Source, States))
        if (const Reached *End = reach(Level - 1, *Half, Target))
          return End;
    }
    std::optional<Term> Lemma =
        interpolate(P.Twice, P.Solver, Ends, Context.Limit);
    if (!Lemma)
      throw GiveUp("the SMT solver contradicted itself");
    power(Level + 1).strengthen(T, substitute(*Lemma, T.state(2), T.state(1)));
    return nullptr;
  }

  /// Power \p Level leads from no initial state to an error. It gives an
  /// invariant if it is closed under a step after it from the initial states,
  /// or under a step before it towards the errors.
  std::optional<Term> fixedPoint(unsigned Level) {
    Term Once = power(Level).Once;
    Term Skips = substitute(Once, T.state(1), T.state(2));
    if (Scratch.proves(implication(T.initial() && Once && T.step(1), Skips)))
      return T.from(
          eliminate(T.initial() && Once, toSet(T.state(1)), Context.Limit), 1);
    Term Later = substitute(Skips, T.state(0), T.state(1));
    if (Scratch.proves(implication(T.step(0) && Later && T.error(2), Skips)))
      return negation(
          eliminate(Once && T.error(1), toSet(T.state(0)), Context.Limit));
    return std::nullopt;
  }

  std::vector<Terms> pathTo(const Reached &End) {
    auto Solve = [&](const Term &Formula) {
      std::optional<Assignment> Witness = power(0).Solver.satisfy(Formula);
      if (!Witness)
        throw GiveUp("the counterexample cannot be unrolled");
      return *Witness;
    };
    std::vector<Terms> Path{Solve(End.States).values(T.state(0))};
    for (const Reached *Set = End.Previous; Set; Set = Set->Previous) {
      Assignment Witness =
          Solve(Set->States && equalities(T.state(2), Path.back()));
      for (unsigned Time : {1, 0})
        if (Terms State = Witness.values(T.state(Time));
            !llvm::equal(State, Path.back(), same))
          Path.push_back(std::move(State));
    }
    std::reverse(Path.begin(), Path.end());
    return Path;
  }

  const EngineContext &Context;
  TransitionSystem T;
  Session Scratch;
  std::deque<Power> Powers;
  std::deque<Reached> Sets;
};

class TPA final : public Engine {
public:
  Certificate solve(const System &S, const EngineContext &Context) override {
    return Search(S, Context).run();
  }
};

} // namespace
} // namespace hornbeam::tpa

std::unique_ptr<hornbeam::Engine> hornbeam::createTPA() {
  return std::make_unique<tpa::TPA>();
}
