//===- PDKind.cpp - Property-directed k-induction -------------------------===//

#include "Reachability.h"
#include "hornbeam/Horn/Engines/Induction.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "hornbeam/Horn/Smt/Projection.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::induction {
namespace {

/// A lemma, and the states that it is there to exclude.
struct Obligation {
  Term Lemma, Excluded;
  /// The steps from each of those states to an error.
  unsigned Distance;
};

class Search {
public:
  Search(const System &S, const EngineContext &Context)
      : Context(Context), T(S, Context.Limit), Reach(T, Context.Limit) {}

  Certificate run() {
    if (std::optional<Derivation> Refutation = T.refuteAtOnce())
      return std::move(*Refutation);
    if (Context.Invariants)
      T.assume(*Context.Invariants);
    Term Safe = T.safe();
    if (std::holds_alternative<unsigned>(Reach.search(negation(Safe), 0, 0)))
      return refute(0);
    Frame = {{Safe, negation(Safe), 0}};
    for (unsigned Round = 0;; ++Round) {
      Context.count("frames");
      if (std::optional<Model> More = Context.newInvariants())
        T.assume(*More);
      // Deep inductions are slow to prove, and slower to turn into a model.
      K = std::min(Valid + 1, 1 + Round / 2);
      if (std::optional<Certificate> Proof = push())
        return std::move(*Proof);
    }
  }

private:
  /// Keeps the lemmas that follow from the frame in the last K states, and
  /// strengthens or gives up the others.
  std::optional<Certificate> push() {
    Session Solver(Context.Limit);
    Terms Steps{T.at(T.known(), K)};
    for (unsigned Time = 0; Time < K; ++Time)
      Steps.push_back(T.step(Time));
    Term Path = conjunction(Steps);
    Solver.add(Path);
    auto Assume = [&](const Term &Lemma) {
      for (unsigned Time = 0; Time < K; ++Time)
        Solver.add(T.at(Lemma, Time));
    };
    auto Predecessors = [&](const Term &End, const Assignment &Witness) {
      return conjunction(
          project(implicant(Path && End, Witness), toSet(T.state(0)), Witness));
    };
    for (const Obligation &O : Frame)
      Assume(O.Lemma);

    std::deque<Obligation> Queue = std::exchange(Frame, {});
    unsigned NextValid = Valid + K;
    bool IsInductive = true;
    while (!Queue.empty()) {
      Obligation O = Queue.front();
      Queue.pop_front();
      Term Fails = negation(T.at(O.Lemma, K)), Errs = T.at(O.Excluded, K);
      std::optional<Assignment> Failure = Solver.satisfy(Fails);
      if (!Failure) {
        Frame.push_back(O);
        continue;
      }
      std::optional<Assignment> Error = Solver.satisfy(Errs);
      Term Before =
          Error ? Predecessors(Errs, *Error) : Predecessors(Fails, *Failure);
      auto Found = Reach.search(Before, 0, Valid);
      if (const Term *Lemma = std::get_if<Term>(&Found)) {
        Assume(*Lemma);
        if (Error)
          Queue.push_back({*Lemma, Before, O.Distance + K});
        else
          O.Lemma = conjunction({O.Lemma, *Lemma});
        Queue.push_back(O);
      } else if (Error) {
        return refute(std::get<unsigned>(Found) + K + O.Distance);
      } else {
        // The lemma is false, and the rest holds only for as long as it did.
        auto Broken = Reach.search(negation(O.Lemma), Valid + 1, NextValid);
        if (const unsigned *First = std::get_if<unsigned>(&Broken))
          NextValid = *First;
        Frame.push_back({negation(O.Excluded), O.Excluded, O.Distance});
        IsInductive = false;
      }
    }
    Valid = NextValid;
    if (!IsInductive)
      return std::nullopt;
    Terms Lemmas{T.known()};
    for (const Obligation &O : Frame)
      Lemmas.push_back(O.Lemma);
    return T.modelFromInduction(conjunction(Lemmas), K);
  }

  Derivation refute(unsigned Steps) {
    Terms Path{T.initial(), T.error(Steps)};
    for (unsigned Time = 0; Time < Steps; ++Time)
      Path.push_back(T.step(Time));
    std::optional<Assignment> Witness =
        Session(Context.Limit).satisfy(conjunction(Path));
    if (!Witness)
      throw GiveUp("the counterexample cannot be unrolled");
    return T.derivation(*Witness, Steps);
  }

  const EngineContext &Context;
  TransitionSystem T;
  Reachability Reach;
  std::deque<Obligation> Frame;
  /// The frame's lemmas hold for this many steps.
  unsigned Valid = 0, K = 1;
};

class PDKind final : public Engine {
public:
  Certificate solve(const System &S, const EngineContext &Context) override {
    return Search(S, Context).run();
  }
  bool usesInvariants() const override { return true; }
};

} // namespace
} // namespace hornbeam::induction

std::unique_ptr<hornbeam::Engine> hornbeam::createPDKind() {
  return std::make_unique<induction::PDKind>();
}
