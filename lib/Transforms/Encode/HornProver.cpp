//===- HornProver.cpp - The prover that solves Horn clauses ---------------===//

#include "Encode/HornProver.h"
#include "Core/Threads.h"
#include "Encode/Invariants.h"
#include "Encode/Questions/Inquiry.h"
#include "Encode/SolverProcess.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "llvm/Support/TimeProfiler.h"
#include <cmath>
#include <list>

using namespace llvm;

namespace hornbeam {
namespace {

using Kind = Event::Kind;

/// Whether an assertion is reached only refines its verdict, so it gets little.
constexpr double ReachabilitySeconds = 0.5;
/// That depends on all the code before it, so once only such questions are
/// left, they get time in proportion to the others, and at least this.
constexpr double LeastExtraSeconds = 2;

/// Up to this many instructions, the whole program is tried first, and has the
/// machine to itself for a while. A larger one gets the small questions first.
constexpr unsigned MaxSmallProgram = 12000;
constexpr double WholeProgramHeadStart = 1.5;
/// How much of a large program is worth encoding for each second that is left.
constexpr double InstructionsPerSecond = 2500;

class HornProver : public Prover {
public:
  explicit HornProver(const Task &Work)
      : Prover(Work), Opts(Work.Opts), Book(Work.Book),
        First(Opts.OnlyTheory.value_or(Theory::Linear)), Parts(Work, Name) {}
  ~HornProver() override {
    for_each(Attempts, [&](Attempt &A) { stop(A); });
  }

  void start() override;
  bool takeTurn(double Seconds, bool IsAlone) override;

private:
  struct Attempt {
    EncodingMode Mode;
    Encoding Clauses;
    std::unique_ptr<SolverProcess> Solver;
    std::map<ClauseId, GoalKey> Open;
    std::optional<InvariantReader> Invariants;
  };

  void launchFirst();
  void launch(const EncodingMode &Mode);
  void ask(Attempt &A);
  bool isWanted(const Attempt &A, GoalKey Goal) const;
  bool isWaitingFor(const Attempt &A, bool Reachability) const;
  /// False if no solver is running.
  bool waitForReplies(double Seconds);
  void stop(Attempt &A) const;
  void receive(Attempt &A);
  void onBrokenSolver(Attempt &A, const std::string &Cause);
  void onModel(Attempt &A, StringRef Text) const;
  void onUnreachable(const Attempt &A, GoalKey Goal);
  void onDerivation(const Attempt &A, GoalKey Goal, StringRef Text);
  void outgrowViews();
  void widenViews(const Attempt &A, GoalKey Goal);
  void refine(const Attempt &A, PropertyId Id, const Trace &Found,
              const Execution &Run);
  void explain(GoalKey Goal, const std::string &Reason);

  static constexpr StringLiteral Name = "horn";
  const Options &Opts;
  Ledger &Book;
  const Theory First;
  Inquiry Parts;
  double InquiresAt = HUGE_VAL;
  /// By whether it folds.
  std::map<bool, MemoryLayout> Layouts;
  std::list<Attempt> Attempts;
  std::set<EncodingMode> Launched;
  double EndsAt = HUGE_VAL;
};

void HornProver::start() {
  if (!Book.hasOpen())
    return;
  InquiresAt = clockSeconds() + WholeProgramHeadStart;
  if (Work.Code.IR->getInstructionCount() <= MaxSmallProgram ||
      prefersHorn(Opts))
    launchFirst();
}

void HornProver::launchFirst() {
  launch({First,
          Coverage::Complete,
          true,
          {},
          Work.Code.HasThreads ? ThreadView::Each : ThreadView::All});
  if (!Opts.OnlyTheory && !Attempts.empty() &&
      Attempts.front().Clauses.SuitsBits)
    launch({Theory::BitVector, Coverage::Complete, false});
}

bool HornProver::takeTurn(double Seconds, bool) {
  TimeTraceScope Timer("Solve");
  bool IsSolving = waitForReplies(Seconds);
  if (Work.Code.HasThreads && IsSolving && clockSeconds() >= InquiresAt)
    outgrowViews();
  bool Inquires = !prefersHorn(Opts) && !Work.Code.HasThreads &&
                  !Book.HasBrokenProver &&
                  (!IsSolving || clockSeconds() >= InquiresAt) &&
                  Parts.follow(IsSolving ? 0 : Seconds, /*HasRival=*/IsSolving);
  if (IsSolving || Inquires)
    return true;
  if (Launched.empty() && Book.hasOpen()) {
    if (Work.Code.IR->getInstructionCount() >
        Opts.secondsLeft() * InstructionsPerSecond) {
      Book.explainRest(Opts.timeLimitReason());
      return false;
    }
    launchFirst();
  }
  EndsAt = HUGE_VAL;
  if (any_of(seq<PropertyId>(Book.size()),
             [&](auto Id) { return Book.needsCause(Id); }))
    launch({First, Coverage::Permissive, true});
  return any_of(Attempts, [](const Attempt &A) { return A.Solver != nullptr; });
}

bool HornProver::isWanted(const Attempt &A, GoalKey Goal) const {
  bool IsPermissive = A.Mode.Paths == Coverage::Permissive;
  if (!Goal.IsReach)
    return Book.isOpen(Goal.Subject) && !IsPermissive;
  if (IsPermissive)
    return Book.needsCause(Goal.Subject);
  return !Book.isReached(Goal.Subject) &&
         (Book.isOpen(Goal.Subject) ||
          Book[Goal.Subject].Result == Outcome::Proved);
}

void HornProver::launch(const EncodingMode &Mode) {
  if (!Launched.insert(Mode).second ||
      (!Attempts.empty() && Opts.secondsLeft() <= 0))
    return;
  bool Folds = Mode.Refined.contains(Kind::Layout);
  try {
    const MemoryLayout &Layout =
        Layouts.try_emplace(Folds, Work.Code, Opts, Folds).first->second;
    Attempts.push_back(
        {Mode, encode(Work.Code, Layout, Work.Events, Opts, Mode)});
  } catch (const GiveUp &Failure) {
    return Book.explainRest(Failure.what());
  }
  if (Mode.Paths != Coverage::Permissive ||
      any_of(Attempts.back().Clauses.OwnEvents,
             [](const Event &E) { return E.What == Kind::BrokenAssumption; }))
    ask(Attempts.back());
}

void HornProver::ask(Attempt &A) {
  std::vector<SolverProcess::Question> Questions;
  for (bool IsReach : {false, true})
    for (PropertyId Id = 0; Id < Book.size(); ++Id) {
      GoalKey Goal{Id, IsReach};
      if (!isWanted(A, Goal) ||
          (IsReach &&
           !(A.Mode.AsksReachability && Work.Code.Properties.hasReach(Id))))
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

bool HornProver::isWaitingFor(const Attempt &A, bool Reachability) const {
  return A.Solver && any_of(make_second_range(A.Open), [&](GoalKey Goal) {
           return Goal.IsReach == Reachability && isWanted(A, Goal);
         });
}

void HornProver::stop(Attempt &A) const {
  if (std::unique_ptr<SolverProcess> Solver = std::move(A.Solver))
    for (const std::string &Warning : Solver->warnings())
      Book.warn(Warning);
}

bool HornProver::waitForReplies(double Seconds) {
  for (double TurnEndsAt = clockSeconds() + Seconds;;) {
    double Now = clockSeconds();
    if (!Opts.HasLauncher && none_of(Attempts, [&](const Attempt &A) {
          return isWaitingFor(A, false);
        }))
      EndsAt = std::min(EndsAt, Now + std::max(LeastExtraSeconds,
                                               (Now - Opts.StartedAt) / 2));
    std::vector<Attempt *> Running;
    std::vector<Process *> Children;
    for (Attempt &A : Attempts) {
      if (Now >= EndsAt || (!isWaitingFor(A, false) && !isWaitingFor(A, true)))
        stop(A);
      if (A.Solver) {
        Running.push_back(&A);
        Children.push_back(&A.Solver->process());
      }
    }
    if (Running.empty() || Now >= TurnEndsAt)
      return !Running.empty();
    std::vector<size_t> Ready = Process::await(Children, TurnEndsAt - Now);
    if (Ready.empty())
      return true;
    for (size_t Position : Ready)
      receive(*Running[Position]);
  }
}

void HornProver::receive(Attempt &A) {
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
      explain(Node.mapped(), R.Text);
  }
  if (!A.Solver->hasEnded())
    return;
  std::string Failure = A.Solver->failure();
  if (A.Solver->rejectedItsOptions() && !Opts.SolverFlags.empty())
    Book.UsageError = Failure;
  if (!A.Open.empty())
    onBrokenSolver(A, Failure);
}

void HornProver::onBrokenSolver(Attempt &A, const std::string &Cause) {
  Book.HasBrokenProver = true;
  for (GoalKey Goal : make_second_range(A.Open))
    explain(Goal, Cause);
  A.Open.clear();
}

void HornProver::onModel(Attempt &A, StringRef Text) const {
  if (A.Mode.Paths != Coverage::Complete)
    return;
  if (!A.Invariants)
    A.Invariants.emplace(A.Clauses);
  Expected<std::vector<Invariant>> Found = A.Invariants->read(Text);
  if (!Found)
    return Book.warn("cannot show invariants: " + toString(Found.takeError()));
  for (const Invariant &I : *Found)
    Book.addInvariant(I);
}

void HornProver::onUnreachable(const Attempt &A, GoalKey Goal) {
  if (A.Mode.Paths != Coverage::Complete)
    return;
  if (Goal.IsReach)
    Book.markUnreachable(Goal.Subject, Name, /*IsExplained=*/false);
  else
    Book.prove(Goal.Subject, Name);
}

void HornProver::explain(GoalKey Goal, const std::string &Reason) {
  if (!Goal.IsReach)
    Book.explain(Goal.Subject,
                 Reason.starts_with("time limit") ? Opts.timeLimitReason()
                                                  : Reason,
                 /*IsFinal=*/false);
}

void HornProver::onDerivation(const Attempt &A, GoalKey Goal, StringRef Text) {
  if (Goal.IsReach && A.Mode.Paths != Coverage::Permissive)
    return;
  if (!A.Clauses.DerivesExecutions)
    return widenViews(A, Goal);
  Expected<Certificate> Proof =
      readCertificate(A.Clauses.Clauses, Text, "reply");
  if (!Proof)
    return explain(Goal, toString(Proof.takeError()));
  const auto *Steps = std::get_if<Derivation>(&*Proof);
  if (!Steps || Steps->Steps.empty())
    return explain(Goal, "the solver gave no derivation");

  Trace Found = readDerivation(A.Clauses, *Steps);
  if (Goal.IsReach) {
    if (Found.BrokenAssumptions.empty())
      return;
    const Event &Cause = *Found.BrokenAssumptions.front();
    return Book.giveCause(Goal.Subject,
                          "only because every path to it has undefined "
                          "behaviour or a false assumption, such as " +
                              Cause.Text + " at " + locate(*Cause.At).str());
  }
  auto WithPath = [&] {
    Trace Whole = readDerivation(A.Clauses, *Steps, /*WithPath=*/true);
    return Whole.IsComplete ? std::optional(std::move(Whole)) : std::nullopt;
  };
  Execution Run = Work.Judge.examine(Name, {Goal.Subject, Found, WithPath});
  if (Book.isOpen(Goal.Subject))
    refine(A, Goal.Subject, Found, Run);
}

/// Even to find that small views are too weak can take long. Exact clauses make
/// them needless.
void HornProver::outgrowViews() {
  InquiresAt = HUGE_VAL;
  auto IsExact = [](const Attempt &A) { return A.Clauses.DerivesExecutions; };
  if (none_of(Attempts, IsExact))
    launch({First,
            Coverage::Complete,
            true,
            {},
            core::hasPools(Work.Code) ? ThreadView::Pairs : ThreadView::All});
  for (Attempt &A : Attempts)
    if (!IsExact(A) && any_of(Attempts, IsExact))
      stop(A);
}

void HornProver::widenViews(const Attempt &A, GoalKey Goal) {
  EncodingMode Wider = A.Mode;
  if (Wider.Threads == ThreadView::All)
    return explain(Goal, "no invariant of a few threads at a time proves it, "
                         "and no schedule that was tried fails it");
  Wider.Threads =
      Wider.Threads == ThreadView::Each ? ThreadView::Pairs : ThreadView::All;
  launch(Wider);
}

/// The approximation of this kind that the interpreter stopped at, or else the
/// last one; null if there is none.
const Event *blame(const Trace &Found, const Execution &Run, Kind What) {
  const Event *Cause = nullptr;
  for (const Event *E : Found.Approximations)
    if (E->What == What && (!Cause || Cause->At != Run.EndsAt))
      Cause = E;
  return Cause;
}

void HornProver::refine(const Attempt &A, PropertyId Id, const Trace &Found,
                        const Execution &Run) {
  if (Found.Approximations.empty())
    return Book.explain(
        Id,
        "the counterexample that was found does not count, as " + Run.Reason,
        true);
  const Event *Unmodelled = blame(Found, Run, Kind::Unmodelled);
  const Event *Cause =
      Unmodelled ? Unmodelled : blame(Found, Run, Kind::Outside);
  bool IsModelled = !Cause;
  if (!Cause)
    Cause = Found.Approximations.front();
  // Where the interpreter gave up, it knows the cause better.
  Book.explain(Id,
               Run.Result == Execution::End::GivesUp &&
                       Run.Reason.starts_with("it depends")
                   ? Run.Reason
                   : "it depends on " + Cause->Text + " at " +
                         locate(*Cause->At).str() +
                         (IsModelled ? ", and no exact encoding decided it"
                                     : ", which is not modelled"),
               /*IsFinal=*/A.Mode.Paths == Coverage::Complete);

  EncodingMode Finer = A.Mode;
  Finer.AsksReachability = false;
  for (Kind Each : {Kind::Layout, Kind::Copy, Kind::Outside})
    if (blame(Found, Run, Each))
      Finer.Refined.insert(Each);
  if (Finer.Refined != A.Mode.Refined)
    return launch(Finer);
  if (Unmodelled)
    launch({A.Mode.Numbers, Coverage::ModelledOnly, false, A.Mode.Refined});
  if (!Opts.OnlyTheory && blame(Found, Run, Kind::Product))
    launch({Theory::NonLinear, Coverage::Complete, false, A.Mode.Refined});
}

} // namespace

std::unique_ptr<Prover> createHornProver(const Task &Work) {
  return std::make_unique<HornProver>(Work);
}

} // namespace hornbeam
