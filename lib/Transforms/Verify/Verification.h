//===- Verification.h - Deciding one program's properties -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_VERIFICATION_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_VERIFICATION_H

#include "Confirm/Explorer.h"
#include "Report/Invariants.h"
#include "Report/Trace.h"
#include "Updates.h"
#include "Verify/SolverProcess.h"
#include <list>

namespace hornbeam {

/// Runs one solver per encoding, side by side. It starts with linear integers,
/// and with bit-vectors where those matter. A spurious counterexample brings in
/// an encoding that is exact for what the counterexample rested on.
class Verification {
public:
  Verification(const llvm::Module &Original, PreparedProgram &P,
               const Options &Opts, const UpdateSender &Parent);

  /// Fails if the solver rejects the user's options. Throws GiveUp if the
  /// program cannot be encoded.
  llvm::Error run();

private:
  struct Attempt {
    EncodingMode Mode;
    Encoding Clauses;
    std::unique_ptr<SolverProcess> Solver;
    std::map<ClauseId, GoalKey> Open;
    std::optional<InvariantReader> Invariants;
  };

  void launch(EncodingMode Mode);
  bool isWanted(const Attempt &A, GoalKey Goal) const;
  void waitForAll();
  bool isWaitingFor(const Attempt &A, bool Reachability) const;
  void stop(Attempt &A) const;
  void receive(Attempt &A);
  void onBrokenSolver(Attempt &A, const std::string &Cause);
  void onModel(Attempt &A, StringRef Text) const;
  void onUnreachable(const Attempt &A, GoalKey Goal);
  void explainUnknown(GoalKey Goal, const std::string &Reason);
  void publish(PropertyId Id) const { Parent.finding(Id, Findings[Id]); }

  // Violations.cpp.
  void onDerivation(const Attempt &A, GoalKey Goal, StringRef Text);
  void onCounterexample(const Attempt &A, PropertyId Id,
                        const Derivation &Proof, const Trace &Found);
  bool shouldExplore() const;
  void explore(double Seconds);
  void onExecution(InputStreams &Inputs, const Execution &Run);
  bool skipsCallbacks(const Execution &Run) const;
  void onViolation(PropertyId Id, std::vector<Note> Notes, InputStreams &Inputs,
                   const Execution &Run);

  const llvm::Module &Original;
  PreparedProgram &P;
  const Options &Opts;
  const UpdateSender &Parent;
  MemoryLayout Layout;
  Explorer Trials;
  std::list<Attempt> Attempts;
  std::set<std::pair<Theory, Coverage>> Launched;
  /// One per property.
  std::vector<Finding> Findings;
  /// The assertions that are known to be reachable.
  std::set<PropertyId> Reached;
  /// The first violation in the source so far, which the harness is for.
  std::optional<Property> Replayed;
  std::string UsageError;
  bool IsSolverBroken = false;
};

} // namespace hornbeam

#endif
