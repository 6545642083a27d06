//===- Race.h - Strategies in worker processes ------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_PORTFOLIO_RACE_H
#define HORNBEAM_LIB_HORN_PORTFOLIO_RACE_H

#include "hornbeam/Horn/Portfolio/Solver.h"
#include <deque>

namespace hornbeam {

struct Task {
  /// They must live until the report.
  const System *Clauses;
  std::vector<Strategy> Strategies;
  /// The running time that all its workers together may use.
  double Seconds;
  /// Called as soon as a strategy has a checked answer, all have given up, or
  /// the task's own time is used. It may add to the agenda.
  std::function<void(const Answer &)> Report;
};

/// A task is made only when its turn comes, so it can use earlier answers.
using Agenda = std::deque<std::function<Task()>>;

/// Works until no task is left, or until the time limit. Then the tasks that
/// have begun are reported as unknown. No worker outlives the call.
void race(Agenda &Tasks, const SolverOptions &Options, double EndsAt);
/// The same, with the answers that every run gives.
void raceByWork(Agenda &Tasks, const SolverOptions &Options);

} // namespace hornbeam

#endif
