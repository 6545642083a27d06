//===- Exchange.h - What racing engines share -------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ENGINES_EXCHANGE_H
#define HORNBEAM_HORN_ENGINES_EXCHANGE_H

#include "hornbeam/Horn/Acceleration/Transition.h"

namespace hornbeam {

/// With this, a program can follow an engine, and give it what it has learnt
/// elsewhere. Nothing that passes here is trusted, since the final certificate
/// is checked. The portfolio has none.
class Exchange {
public:
  virtual ~Exchange() = default;

  /// With all that was shared and received before, \p Invariants must satisfy
  /// every rule.
  virtual void share(const Model &Invariants) = 0;
  /// What the others have proved since the last call.
  virtual std::optional<Model> receiveInvariants() = 0;

  virtual void share(const Transition &Learned) = 0;
  /// The accelerated clauses since the last call. They live as long as this.
  virtual std::vector<const Transition *> receiveLoops() = 0;
};

} // namespace hornbeam

#endif
