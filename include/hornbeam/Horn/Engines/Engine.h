//===- Engine.h - What every solver implements ------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ENGINES_ENGINE_H
#define HORNBEAM_HORN_ENGINES_ENGINE_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/Logic/Deadline.h"

namespace hornbeam {

struct EngineContext {
  Deadline Limit;
  unsigned Seed = 0;
  /// An interpretation that satisfies every clause but the queries. An engine
  /// may ignore it; see Engine::usesInvariants.
  std::optional<Model> Invariants;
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
