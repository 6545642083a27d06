//===- Verification.h - Deciding one program's properties -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_VERIFICATION_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_VERIFICATION_H

#include "Report/Trace.h"
#include "Verify/SolverProcess.h"
#include <chrono>
#include <list>

namespace hornbeam {

class Stopwatch {
public:
  explicit Stopwatch(double Earlier) : Earlier(Earlier) {}
  double seconds() const {
    return Earlier +
           std::chrono::duration<double>(Clock::now() - Start).count();
  }

private:
  double Earlier;
  using Clock = std::chrono::steady_clock;
  Clock::time_point Start = Clock::now();
};

/// Runs one solver per encoding, side by side. It starts with linear integers,
/// and with bit-vectors where those matter. A spurious counterexample brings in
/// an encoding that is exact for what the counterexample rested on.
class Verification {
public:
  Verification(const llvm::Module &Original, PreparedProgram &P,
               const Options &Opts, const Stopwatch &Time);

  /// Throws GiveUp if the program cannot be encoded.
  void run();

  /// One per property.
  std::vector<Finding> Findings;
  /// With Options::ReplayFile, for the first violation in the source.
  struct Harness {
    Property Subject;
    std::string Text, Caveat;
  };
  std::optional<Harness> Replay;
  /// Set if the solver rejected the user's options.
  std::string UsageError;

private:
  struct Attempt {
    EncodingMode Mode;
    Encoding Clauses;
    std::unique_ptr<SolverProcess> Solver;
    std::map<ClauseId, GoalKey> Open;
  };

  void launch(EncodingMode Mode);
  bool isWanted(const Attempt &A, GoalKey Goal) const;
  void waitForAll();
  void receive(Attempt &A);
  void onUnreachable(const Attempt &A, GoalKey Goal);
  void onDerivation(const Attempt &A, GoalKey Goal, StringRef Text);
  void onCounterexample(const Attempt &A, PropertyId Id, const Trace &Found);
  void explainUnknown(GoalKey Goal, const std::string &Reason);
  double secondsLeft() const;

  const llvm::Module &Original;
  PreparedProgram &P;
  const Options &Opts;
  const Stopwatch &Time;
  MemoryLayout Layout;
  std::list<Attempt> Attempts;
  std::set<std::pair<Theory, Coverage>> Launched;
};

} // namespace hornbeam

#endif
