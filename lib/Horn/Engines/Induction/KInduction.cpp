//===- KInduction.cpp - k-induction ---------------------------------------===//

#include "hornbeam/Horn/Engines/Induction.h"
#include "hornbeam/Horn/TransitionSystem/TransitionSystem.h"

namespace hornbeam {
namespace {

class KInduction final : public Engine {
public:
  Certificate solve(const System &S, const EngineContext &Context) override {
    TransitionSystem T(S, Context.Limit);
    if (std::optional<Derivation> Refutation = T.refuteAtOnce())
      return std::move(*Refutation);
    if (Context.Invariants)
      T.assume(*Context.Invariants);
    Term Safe = T.safe();
    Session Base(Context.Limit), Induction(Context.Limit);
    Base.add(T.initial());
    for (unsigned K = 0;; ++K) {
      Context.count("steps");
      if (std::optional<Model> More = Context.newInvariants()) {
        Term Known = T.assume(*More);
        for (unsigned Time = 0; Time < K; ++Time)
          Induction.add(T.at(Known, Time));
      }
      Term SafeNow = T.at(Safe, K);
      {
        Session::Scope Fails(Base, T.error(K));
        if (Base.isSat())
          return T.derivation(Base.assignment(), K);
      }
      // No error is reachable in K steps, which is the base case for K + 1.
      Term Step = conjunction({SafeNow, T.step(K)});
      Base.add(Step);
      Induction.add(Step);
      if (Induction.proves(
              implication(T.at(T.known(), K + 1), T.at(Safe, K + 1))))
        return T.modelFromInduction(conjunction({Safe, T.known()}), K + 1);
    }
  }

  bool usesInvariants() const override { return true; }
};

} // namespace

std::unique_ptr<Engine> createKInduction() {
  return std::make_unique<KInduction>();
}

} // namespace hornbeam
