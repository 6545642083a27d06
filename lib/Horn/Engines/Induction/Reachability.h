//===- Reachability.h - Reachability in k steps -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_INDUCTION_REACHABILITY_H
#define HORNBEAM_LIB_HORN_ENGINES_INDUCTION_REACHABILITY_H

#include "hornbeam/Horn/TransitionSystem/TransitionSystem.h"

namespace hornbeam::induction {

/// Frame i holds in every state that is reached in exactly i steps.
class Reachability {
public:
  Reachability(TransitionSystem &T, Deadline Limit) : T(T), Limit(Limit) {}

  /// The least number of steps from \p First to \p Last that reaches \p States.
  /// If there is none, a lemma that excludes them at all those times.
  std::variant<unsigned, Term> search(const Term &States, unsigned First,
                                      unsigned Last);

private:
  struct Frame {
    /// The frame before and a step, or else the initial states.
    Term Image;
    Session Solver;
  };

  /// Null if \p States are reached in \p Steps steps.
  Term block(const Term &States, unsigned Steps);
  Frame &frame(unsigned Steps);

  TransitionSystem &T;
  Deadline Limit;
  std::deque<Frame> Frames;
};

} // namespace hornbeam::induction

#endif
