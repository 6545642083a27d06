//===- Solver.h - Solve with a portfolio ------------------------*- C++ -*-===//
//
// These functions fork worker processes, so the caller must have no other
// threads. No worker outlives the call, or the calling process.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_PORTFOLIO_SOLVER_H
#define HORNBEAM_HORN_PORTFOLIO_SOLVER_H

#include "hornbeam/Horn/Portfolio/Strategy.h"

namespace hornbeam {

constexpr double NoTimeLimit = std::numeric_limits<double>::infinity();

struct SolverOptions {
  /// Wall time for the whole call.
  double Seconds = NoTimeLimit;
  /// Address space of each worker; 0 for no limit.
  size_t Megabytes = 0;
  /// How many workers run at once. The others wait, suspended.
  unsigned Jobs = 1;
  /// Ignored: workers share nothing.
  bool Cooperates = true;
  /// What to race on some clauses, for which so many seconds are left.
  std::function<std::vector<Strategy>(const System &, double)> Strategies =
      [](const System &S, double) { return defaultStrategies(S); };
  /// Whether those only wait for jobs elsewhere, which keep their own time.
  bool IsRemote = false;
  /// Where certificates are kept between runs, unless empty.
  std::string CacheFolder;
  /// For trouble that changes no answer.
  std::function<void(const std::string &)> Warn = [](const std::string &) {};
  /// Whether times count work, so that the same clauses always get the same
  /// answer. Seconds then stands for the work of two cores, whatever Jobs is.
  bool IsDeterministic = false;
  /// Hears the answer of solve() at once. To wait for the end of the workers
  /// takes a tenth as long as an easy system does.
  std::function<void(const Answer &)> OnAnswer = [](const Answer &) {};
};

Answer solve(const System &S, const SolverOptions &Options = {});

/// Looks for values of \p Constants, which are variables of some clauses, that
/// give \p S a model. That model then defines them too. For `unsat`, the text
/// has a derivation for each value that was tried, and Z3 has shown that one
/// like them exists for every other.
Answer solveForSomeValues(const System &S, ArrayRef<Term> Constants,
                          const SolverOptions &Options = {});

/// One query of a system. The others are ignored.
struct Goal {
  ClauseId Query;
  /// The running time that all its workers together may use.
  double Seconds = NoTimeLimit;
};

/// Calls \p Report once per goal, as soon as it has an answer. A model defines
/// only the predicates near its query, and may rest on those reported earlier:
/// the conjunction of all so far satisfies every rule.
void solveEach(const System &S, ArrayRef<Goal> Goals,
               const SolverOptions &Options,
               function_ref<void(const Goal &, const Answer &)> Report);

} // namespace hornbeam

#endif
