//===- Race.h - Racing strategies in workers --------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_PORTFOLIO_RACE_H
#define HORNBEAM_HORN_PORTFOLIO_RACE_H

#include "hornbeam/Horn/Portfolio/Strategy.h"
#include <limits>

namespace hornbeam {

constexpr double NoTimeLimit = std::numeric_limits<double>::infinity();

/// One question about a system.
struct Goal {
  /// If set, the other queries are ignored.
  std::optional<ClauseId> Query;
  /// The running time that all its workers together may use.
  double Seconds = NoTimeLimit;
};

struct RaceLimits {
  /// Wall time for the whole race.
  double Seconds = NoTimeLimit;
  /// Address space of each worker; 0 for no limit.
  size_t Megabytes = 0;
  /// How many workers run at once. The others wait, suspended.
  unsigned Jobs = 1;
};

/// Calls \p Report once per goal, as soon as a strategy has a checked answer,
/// all have given up, or a limit is reached. No worker outlives the call, or
/// this process. The process must have no other threads.
void race(const System &S, ArrayRef<Goal> Goals, ArrayRef<Strategy> Strategies,
          const RaceLimits &Limits,
          function_ref<void(const Goal &, const Answer &)> Report);

} // namespace hornbeam

#endif
