//===- Violations.cpp - From executions to verdicts -----------------------===//

#include "Report/Notes.h"
#include "Report/Replay.h"
#include "Verify/Verification.h"
#include "hornbeam/Horn/Format/SmtLib.h"

using namespace llvm;

namespace hornbeam {

void Verification::onDerivation(const Attempt &A, GoalKey Goal,
                                StringRef Text) {
  if (Goal.IsReach && A.Mode.Paths != Coverage::Permissive)
    return;
  Expected<Certificate> Proof =
      readCertificate(A.Clauses.Clauses, Text, "reply");
  if (!Proof)
    return explainUnknown(Goal, toString(Proof.takeError()));
  const auto *Steps = std::get_if<Derivation>(&*Proof);
  if (!Steps || Steps->Steps.empty())
    return explainUnknown(Goal, "the solver gave no derivation");

  Trace Found(A.Clauses, *Steps);
  if (!Goal.IsReach) {
    onCounterexample(A, Goal.Subject, *Steps, Found);
  } else if (!Found.BrokenAssumptions.empty()) {
    const Event &Cause = *Found.BrokenAssumptions.front();
    Findings[Goal.Subject].Reason =
        "its proof is empty: every path to it has undefined behaviour or a "
        "false assumption, such as " +
        Cause.Text + " at " + locate(*Cause.At).str();
  }
  publish(Goal.Subject);
}

/// The approximation of this kind that the interpreter stopped at, or else the
/// last one; null if there is none.
static const Event *blame(const Trace &Found, const Execution &Run,
                          Event::Kind Kind) {
  const Event *Cause = nullptr;
  for (const Event *E : Found.Approximations)
    if (E->What == Kind && (!Cause || Cause->At != Run.EndsAt))
      Cause = E;
  return Cause;
}

void Verification::onCounterexample(const Attempt &A, PropertyId Id,
                                    const Derivation &Proof,
                                    const Trace &Found) {
  // An exact trace stands without the interpreter, which then only looks for
  // undefined behaviour that the encoding leaves out.
  constexpr uint64_t StepsIfExact = 500000, StepsIfApproximate = 20000000;
  bool IsExact = Found.Approximations.empty();
  InputStreams Inputs(Found);
  Execution Run = confirmViolation(P, Opts, Id, Inputs,
                                   IsExact ? StepsIfExact : StepsIfApproximate);
  const Event *Unmodelled = blame(Found, Run, Event::Kind::Unmodelled);
  // Memory that a callback shares is unmodelled.
  bool MissesCallback = Unmodelled && skipsCallbacks(Run);
  Finding &F = Findings[Id];
  if ((Run.Result == Execution::End::Violates && !MissesCallback) ||
      (IsExact && Run.Result == Execution::End::TooLong))
    return onViolation(Id, describeViolation(A.Clauses, Proof, Found, Run),
                       Inputs, Run);

  if (IsExact) {
    F.Reason =
        "the counterexample that was found does not count, as " + Run.Reason;
    return;
  }
  const Event &Cause = Unmodelled ? *Unmodelled : *Found.Approximations.front();
  F.Reason = "it depends on " + Cause.Text + " at " + locate(*Cause.At).str() +
             (Unmodelled ? ", which is not modelled"
                         : ", and no exact encoding decided it");
  publish(Id);
  if (Unmodelled)
    launch({A.Mode.Numbers, Coverage::ModelledOnly, false});
  if (!Opts.OnlyTheory && blame(Found, Run, Event::Kind::Product))
    launch({Theory::NonLinear, Coverage::Complete, false});
}

bool Verification::shouldExplore() const {
  // A verdict would hide that the installation needs mending.
  return !IsSolverBroken && !Trials.isExhausted() &&
         any_of(Findings,
                [](const Finding &F) { return F.Result == Outcome::Unknown; });
}

void Verification::explore(double Seconds) {
  if (shouldExplore())
    Trials.run(std::min(Seconds, Opts.secondsLeft()),
               [&](InputStreams &Inputs, const Execution &Run) {
                 onExecution(Inputs, Run);
               });
}

void Verification::onExecution(InputStreams &Inputs, const Execution &Run) {
  Reached.insert(Run.Reached.begin(), Run.Reached.end());
  for (auto [Id, F] : enumerate(Findings)) {
    if (F.Result != Outcome::Unknown || !Run.violates(P, Id))
      continue;
    if (!skipsCallbacks(Run))
      onViolation(Id, describeViolation(Attempts.front().Clauses, Run), Inputs,
                  Run);
    else
      F.Reason = "it fails if no function without a body calls '" +
                 Layout.callbacks().front()->getName().str() +
                 "' or another callback, and callbacks are not modelled";
    publish(Id);
  }
}

bool Verification::skipsCallbacks(const Execution &Run) const {
  return !Run.Externals.empty() && !Layout.callbacks().empty();
}

void Verification::onViolation(PropertyId Id, std::vector<Note> Notes,
                               InputStreams &Inputs, const Execution &Run) {
  Finding &F = Findings[Id];
  F = {F.Subject, Outcome::Violated, "", std::move(Notes)};
  if (Opts.ReplayFile.empty() || (Replayed && !(F.Subject < *Replayed)))
    return;
  Replayed = F.Subject;
  std::string Caveat,
      Text = writeHarness(Original, F.Subject, Inputs, Run, Caveat);
  Parent.file(Text, P.HasEntries
                        ? "it has no main that calls the entry function"
                        : Caveat);
}

} // namespace hornbeam
