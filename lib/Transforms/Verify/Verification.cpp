//===- Verification.cpp - Deciding one program's properties ---------------===//

#include "Verify/Verification.h"
#include "Prepare/Calls.h"
#include "llvm/ADT/StringExtras.h"
#include <poll.h>

using namespace llvm;

namespace hornbeam {

/// Whether an assertion is reached only refines its verdict, so it gets little.
constexpr double ReachabilitySeconds = 0.5;
/// How long after the time limit a solver may still give its reasons.
constexpr double GraceSeconds = 0.2;
/// The solver goes first, since its traces also give the values of variables.
/// Then the explorer takes short turns beside it, and a last one after it.
constexpr double ExplorationDelay = 1, ExplorationTurn = 0.05,
                 ExplorationPause = 0.15, MaxFinalExploration = 1;

Verification::Verification(const Module &Original, PreparedProgram &P,
                           const Options &Opts, const UpdateSender &Parent)
    : Original(Original), P(P), Opts(Opts), Parent(Parent), Layout(P),
      Trials(P, Opts) {
  if (P.Properties.size() > 0)
    Reached = sampleReached(P, Opts);
}

static std::vector<std::string> listAssumptions(const PreparedProgram &P,
                                                const Options &Opts) {
  std::vector<std::string> All(P.Assumptions.begin(), P.Assumptions.end());
  for (StringRef Name : {marker::UserAssume, marker::BuiltinAssume})
    if (const Function *F = P.IR->getFunction(Name); F && !F->use_empty()) {
      All.emplace_back("the conditions of the program's own assume calls hold");
      break;
    }
  std::vector<StringRef> Unchecked;
  for (PropertyKind Kind : UndefinedBehaviours)
    if (!Opts.Checks.contains(Kind))
      Unchecked.push_back(kindName(Kind));
  All.push_back(Unchecked.empty()
                    ? "no undefined behaviour of a kind that --check lacks"
                    : "no undefined behaviour; --check=" +
                          join(Unchecked, ",") + " would check it");
  return All;
}

Error Verification::run() {
  Theory First = Opts.OnlyTheory.value_or(Theory::Linear);
  launch({First, Coverage::Complete, true});
  if (!Opts.OnlyTheory && Attempts.front().Clauses.SuitsBits)
    launch({Theory::BitVector, Coverage::Complete, false});
  waitForAll();
  explore(MaxFinalExploration);

  if (any_of(Findings,
             [](auto &F) { return F.Result == Outcome::Unreachable; })) {
    launch({First, Coverage::Permissive, true});
    waitForAll();
  }
  return UsageError.empty() ? Error::success() : createStringError(UsageError);
}

bool Verification::isWanted(const Attempt &A, GoalKey Goal) const {
  const Finding &F = Findings[Goal.Subject];
  if (!Goal.IsReach)
    return F.Result == Outcome::Unknown && A.Mode.Paths != Coverage::Permissive;
  if (Reached.contains(Goal.Subject))
    return false;
  if (A.Mode.Paths == Coverage::Permissive)
    return F.Result == Outcome::Unreachable;
  return F.Result == Outcome::Unknown || F.Result == Outcome::Proved;
}

void Verification::launch(EncodingMode Mode) {
  if (!Launched.emplace(Mode.Numbers, Mode.Paths).second ||
      (!Attempts.empty() && Opts.secondsLeft() <= 0))
    return;
  Attempt &A =
      Attempts.emplace_back(Attempt{Mode, encode(P, Layout, Opts, Mode)});
  while (Findings.size() < P.Properties.size()) {
    Findings.push_back({P.Properties[Findings.size()]});
    publish(Findings.size() - 1);
  }
  Parent.listed();
  if (!Findings.empty())
    Parent.assumptions(listAssumptions(P, Opts));
  if (Mode.Paths == Coverage::Permissive &&
      none_of(A.Clauses.Events,
              [](auto &E) { return E.What == Event::Kind::BrokenAssumption; }))
    return;

  std::vector<SolverProcess::Question> Questions;
  for (bool IsReach : {false, true})
    for (PropertyId Id = 0; Id < Findings.size(); ++Id) {
      GoalKey Goal{Id, IsReach};
      if (!isWanted(A, Goal) ||
          (IsReach && !(Mode.AsksReachability && P.Properties.hasReach(Id))))
        continue;
      if (std::optional<ClauseId> Query = A.Clauses.queryFor(Goal)) {
        Questions.push_back({*Query, IsReach ? ReachabilitySeconds : 0});
        A.Open.emplace(*Query, Goal);
      } else {
        onUnreachable(A, Goal);
      }
    }
  if (Questions.empty() || Opts.secondsLeft() <= 0)
    return;
  if (Error E = SolverProcess::start(A.Clauses.Clauses, Questions, Opts)
                    .moveInto(A.Solver))
    onBrokenSolver(A, toString(std::move(E)));
}

bool Verification::isWaitingFor(const Attempt &A, bool Reachability) const {
  return A.Solver && any_of(make_second_range(A.Open), [&](GoalKey Goal) {
           return Goal.IsReach == Reachability && isWanted(A, Goal);
         });
}

void Verification::stop(Attempt &A) const {
  if (std::unique_ptr<SolverProcess> Solver = std::move(A.Solver))
    for (const std::string &Warning : Solver->warnings())
      Parent.warning(Warning);
}

void Verification::waitForAll() {
  // Whether an assertion is reached depends on all the code before it, so once
  // only such questions are left, they get time in proportion to the others.
  constexpr double LeastExtraSeconds = 2;
  double EndsAt = wallSeconds() + Opts.secondsLeft() + GraceSeconds;
  double ExploresAt =
      wallSeconds() + std::min(ExplorationDelay, Opts.secondsLeft() / 2);
  while (wallSeconds() < EndsAt) {
    if (wallSeconds() >= ExploresAt) {
      explore(ExplorationTurn);
      ExploresAt = shouldExplore() ? wallSeconds() + ExplorationPause : EndsAt;
    }
    if (!Opts.HasLauncher && none_of(Attempts, [&](const Attempt &A) {
          return isWaitingFor(A, false);
        }))
      EndsAt =
          std::min(EndsAt, wallSeconds() +
                               std::max(LeastExtraSeconds,
                                        (wallSeconds() - Opts.StartedAt) / 2));
    std::vector<Attempt *> Running;
    std::vector<pollfd> Pipes;
    for (Attempt &A : Attempts) {
      if (!isWaitingFor(A, false) && !isWaitingFor(A, true))
        stop(A);
      if (A.Solver) {
        Running.push_back(&A);
        Pipes.push_back({A.Solver->descriptor(), POLLIN, 0});
      }
    }
    if (Running.empty())
      return;
    double Wait =
        std::clamp(std::min(EndsAt, ExploresAt) - wallSeconds(), 0.0, 60.0);
    if (poll(Pipes.data(), Pipes.size(), 1 + static_cast<int>(Wait * 1e3)) <= 0)
      continue;
    for (auto [A, Pipe] : zip_equal(Running, Pipes))
      if (Pipe.revents != 0)
        receive(*A);
  }
  for (Attempt &A : Attempts)
    stop(A);
}

void Verification::receive(Attempt &A) {
  for (const SolverProcess::Reply &R : A.Solver->receive()) {
    auto Node = A.Open.extract(R.Query);
    if (!Node || !isWanted(A, Node.mapped()))
      continue;
    if (R.Verdict == "sat" && Opts.WantsInvariants)
      onModel(A, R.Text);
    if (R.Verdict == "sat")
      onUnreachable(A, Node.mapped());
    else if (R.Verdict == "unsat")
      onDerivation(A, Node.mapped(), R.Text);
    else if (A.Mode.Paths == Coverage::Complete)
      explainUnknown(Node.mapped(), R.Text);
  }
  if (!A.Solver->hasEnded())
    return;
  std::string Failure = A.Solver->failure();
  if (A.Solver->rejectedItsOptions() && !Opts.SolverFlags.empty())
    UsageError = Failure;
  if (!A.Open.empty())
    onBrokenSolver(A, Failure);
}

void Verification::onBrokenSolver(Attempt &A, const std::string &Cause) {
  IsSolverBroken = true;
  for (GoalKey Goal : make_second_range(A.Open))
    explainUnknown(Goal, Cause);
  A.Open.clear();
}

void Verification::onModel(Attempt &A, StringRef Text) const {
  if (A.Mode.Paths != Coverage::Complete)
    return;
  if (!A.Invariants)
    A.Invariants.emplace(A.Clauses);
  Expected<std::vector<Invariant>> Found = A.Invariants->read(Text);
  if (!Found)
    return Parent.warning("cannot show invariants: " +
                          toString(Found.takeError()));
  for (const Invariant &I : *Found)
    Parent.invariant(I);
}

void Verification::onUnreachable(const Attempt &A, GoalKey Goal) {
  if (A.Mode.Paths != Coverage::Complete)
    return;
  Finding &F = Findings[Goal.Subject];
  F.Result = Goal.IsReach ? Outcome::Unreachable : Outcome::Proved;
  F.Reason.clear();
  publish(Goal.Subject);
}

/// The first reason stays, as it is the most specific.
void Verification::explainUnknown(GoalKey Goal, const std::string &Reason) {
  Finding &F = Findings[Goal.Subject];
  if (Goal.IsReach || F.Result != Outcome::Unknown || !F.Reason.empty())
    return;
  F.Reason = Reason.starts_with("time limit") ? Opts.timeLimitReason() : Reason;
  publish(Goal.Subject);
}

} // namespace hornbeam
