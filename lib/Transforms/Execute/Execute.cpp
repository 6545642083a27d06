//===- Execute.cpp - The prover that runs the program ---------------------===//

#include "Execute/Execute.h"
#include "Execute/Explorer.h"
#include "Execute/Schedules/ScheduleProver.h"
#include "Execute/SearchProcess.h"
#include "llvm/Support/TimeProfiler.h"
#include <cmath>

using namespace llvm;

namespace hornbeam {
namespace {

using namespace execute;
using End = Execution::End;

/// How long a run that may be the only one keeps the other provers waiting.
constexpr double HeadStartSeconds = 1;
/// The others go first, since their traces are shorter and can be cached. Then
/// the explorer takes short turns beside them, and a last one after them.
constexpr double ExplorationDelay = 1, ExplorationShare = 1.0 / 3,
                 MaxFinalExploration = 1;

/// How long the first round of the symbolic search may keep the others waiting.
/// A harness is written for such a search, which then gets most of the time.
constexpr double FirstRoundSeconds = 1, ShareInHarness = 0.75;

constexpr StringLiteral Name = "execute";

class ExecuteProver : public Prover {
public:
  explicit ExecuteProver(const Task &Work)
      : Prover(Work), Program(Work.Code, Work.Events), First(Program, Zeros),
        Trials(Program, Work.Opts), Witnesses(Work, Program, Name),
        Symbolic(Work, Program, Witnesses, Name) {}

  void start() override {
    // Even with inputs, a short run shows that many assertions are reached.
    constexpr uint64_t StepsPerInstruction = 20;
    TimeTraceScope Timer("Interpret");
    double Seconds = Work.Opts.secondsLeft() / 2;
    First.run(StepsPerInstruction * Work.Code.IR->getInstructionCount());
    bool IsPromising = !Work.Book.Past || Work.Book.Past->HasProofsByExecution;
    if (!Work.Opts.WantsInvariants && IsPromising)
      goOn(std::min(HeadStartSeconds, Seconds));
    Work.Book.markReached(First.Result.Reached);
    Witnesses.replay();
    if (Work.Book.hasOpen() && Work.Opts.IsCbmcHarness)
      Symbolic.follow(Work.Opts.secondsLeft() * ShareInHarness);
    else if (Work.Book.hasOpen() && IsConcluded && !prefersHorn(Work.Opts) &&
             IsPromising)
      Symbolic.follow(std::min(FirstRoundSeconds, Seconds / 2),
                      /*UntilItGoesOn=*/true);
    if (!Work.Opts.IsCbmcHarness)
      Symbolic.pause();
    ExploresAt = clockSeconds() + std::min(ExplorationDelay, Seconds);
  }

  bool takeTurn(double Seconds, bool IsAlone) override {
    if (!Work.Book.hasOpen())
      return false;
    // A proof by interpretation has no invariants to show.
    if (!IsConcluded && (IsAlone || !Work.Opts.WantsInvariants)) {
      TimeTraceScope Timer("Interpret");
      goOn(Seconds);
      return true;
    }
    // A verdict would hide that the installation needs mending.
    if (Work.Book.HasBrokenProver)
      return !IsConcluded;
    if (IsAlone)
      return takeLastTurn(Seconds);
    if (clockSeconds() >= ExploresAt) {
      Symbolic.follow(0);
      explore(Seconds * ExplorationShare);
    }
    return !IsConcluded || !Trials.isExhausted() || !Symbolic.hasEnded();
  }

private:
  /// What the others have given up on is seldom a matter of depth, so the
  /// search gets all the time only if there are no others.
  bool takeLastTurn(double Seconds) {
    EndsAt = std::min(EndsAt, clockSeconds() + MaxFinalExploration);
    bool Explores = !Trials.isExhausted() && clockSeconds() < EndsAt;
    Symbolic.follow(Explores ? 0 : Seconds);
    if (Explores)
      explore(Seconds);
    return Explores ||
           (!Symbolic.hasEnded() &&
            (clockSeconds() < EndsAt || Work.Opts.Provers.size() == 1));
  }

  void goOn(double Seconds) {
    const Execution &Run = First.Result;
    if (Run.IsOnlyPath)
      First.runUntil(clockSeconds() + Seconds, UINT64_MAX,
                     /*OnlyWhileOnlyPath=*/true);
    IsConcluded = !Run.IsOnlyPath || Run.Result != End::Continues;
    if (Run.IsOnlyPath && Run.Result != End::Continues &&
        Run.Result != End::GivesUp)
      concludeFrom(Run);
    else if (Run.Result == End::GivesUp)
      Work.Book.explainRest(Run.Reason);
  }

  /// No execution leaves the path of \p Run.
  void concludeFrom(const Execution &Run) {
    Ledger &Book = Work.Book;
    Book.markReached(Run.Reached);
    if (Run.Failed)
      Work.Judge.accept(Name, Zeros, Run);
    Work.Judge.acceptLeaks(Name, Zeros, Run);
    // What comes after undefined behaviour is unreachable only in a sense.
    bool EndsWell = Run.Result == End::Finishes ||
                    (Run.Failed && isStated(Book[*Run.Failed].Subject.Kind));
    for (PropertyId Id = 0; Id < Book.size(); ++Id) {
      if (auto Open = Run.Undecided.find(Id); Open != Run.Undecided.end()) {
        if (!Open->second.empty())
          Book.explain(Id, Open->second, /*IsFinal=*/false);
      } else if (Book[Id].Subject.Kind == PropertyKind::Leak &&
                 (Run.HasSkippedAudit || Run.Leaks.contains(Id))) {
        continue;
      } else if (Work.Code.Properties.hasReach(Id) &&
                 !Run.Reached.contains(Id)) {
        Book.markUnreachable(Id, Name, /*IsExplained=*/EndsWell);
      } else {
        Book.prove(Id, Name);
      }
    }
  }

  void explore(double Seconds) {
    TimeTraceScope Timer("Explore");
    Trials.run(Seconds, [&](InputStreams &Inputs, const Execution &Run) {
      Work.Book.markReached(Run.Reached);
      Work.Judge.acceptLeaks(Name, Inputs, Run);
      if (!Run.Failed || !Work.Book.isOpen(*Run.Failed))
        return;
      if (!Run.SkippedCallback) {
        Work.Judge.accept(Name, Inputs, Run);
        return Witnesses.keep(Inputs, *Run.Failed);
      }
      Work.Book.explain(
          *Run.Failed,
          "it fails if no function without a body calls '" +
              locate(*Run.SkippedCallback).Function +
              "' or another callback, and callbacks are not modelled",
          /*IsFinal=*/true);
    });
  }

  Image Program;
  Trace NoInputs;
  InputStreams Zeros{NoInputs};
  Machine First;
  /// Whether the first run has ended, or has turned out not to be the only one.
  bool IsConcluded = false;
  Explorer Trials;
  WitnessCache Witnesses;
  SearchProcess Symbolic;
  double ExploresAt = 0, EndsAt = HUGE_VAL;
};

} // namespace

std::unique_ptr<Prover> createExecuteProver(const Task &Work) {
  if (Work.Code.HasThreads)
    return createScheduleProver(Work, Name);
  return std::make_unique<ExecuteProver>(Work);
}

} // namespace hornbeam
