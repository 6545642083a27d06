//===- Engine.h - What every solver implements ------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ENGINES_ENGINE_H
#define HORNBEAM_HORN_ENGINES_ENGINE_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/Smt/Deadline.h"

#include <map>

namespace hornbeam {

class Exchange;

struct EngineContext {
  Deadline Limit;
  unsigned Seed = 0;
  /// An interpretation that satisfies every clause but the queries. An engine
  /// may ignore it; see Engine::usesInvariants.
  std::optional<Model> Invariants;
  /// Where to count events of interest, if anywhere.
  std::map<std::string, unsigned> *Statistics = nullptr;
  /// The other engines on these clauses, if there are any.
  Exchange *Peers = nullptr;

  /// What they have proved since the last call.
  std::optional<Model> newInvariants() const;

  void count(const char *Event) const {
    if (Statistics)
      ++(*Statistics)[Event];
  }
  /// For a sub-solver on other clauses, to which the invariants do not apply.
  EngineContext
  within(double Seconds = std::numeric_limits<double>::infinity()) const {
    return {Limit.within(Seconds), Seed, std::nullopt, Statistics};
  }
};

class Engine {
public:
  virtual ~Engine() = default;

  /// The certificate is not yet checked. Throws GiveUp if none is found.
  virtual Certificate solve(const System &S, const EngineContext &Context) = 0;
  virtual bool usesInvariants() const { return false; }
};

} // namespace hornbeam

#endif
