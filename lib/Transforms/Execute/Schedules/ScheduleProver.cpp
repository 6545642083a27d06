//===- ScheduleProver.cpp - The Execute prover for threads ----------------===//

#include "Execute/Schedules/ScheduleProver.h"
#include "Core/Hints.h"
#include "Execute/Schedules/Interleaver.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/TimeProfiler.h"
#include <cmath>

using namespace llvm;

namespace hornbeam::execute {
namespace {

/// Most small programs are decided in this time, and then no solver starts.
constexpr double HeadStartSeconds = 0.7;
/// Its share of a turn, while the solver needs the cores too.
constexpr double ShareBesideOthers = 0.5;
/// How long it goes on alone once it can no longer give a proof.
constexpr double MaxFinalSeconds = 3;

/// Values that may matter as inputs: small ones, and those that the program
/// compares with.
std::vector<int64_t> findCandidates(const core::Program &P) {
  constexpr size_t MaxCandidates = 12;
  SetVector<int64_t> Found;
  for (int64_t Small : {1, 2, -1})
    Found.insert(Small);
  for (int64_t Beside : {0, 1})
    for (const Function &F : *P.IR)
      for (const Instruction &I : instructions(F))
        if (const auto *Bound = isa<ICmpInst>(I)
                                    ? dyn_cast<ConstantInt>(I.getOperand(1))
                                    : nullptr;
            Bound && !Bound->isZero() && Bound->getValue().isSignedIntN(33) &&
            !core::hasMark(*I.getParent()->getTerminator(), core::Mark::Hidden))
          Found.insert(Bound->getSExtValue() + Beside);
  return Found.getArrayRef().take_front(MaxCandidates);
}

class ScheduleProver : public Prover {
public:
  ScheduleProver(const Task &Work, StringRef Name)
      : Prover(Work), Name(Name), Program(Work.Code, Work.Events),
        Search(std::make_unique<Interleaver>(Program, std::vector<int64_t>())) {
  }

  void start() override {
    if (!prefersHorn(Work.Opts))
      search(std::min(HeadStartSeconds, Work.Opts.secondsLeft() / 4));
  }

  bool takeTurn(double Seconds, bool IsAlone) override {
    if (prefersHorn(Work.Opts) && !IsAlone)
      return Work.Book.hasOpen() && Search;
    if (IsAlone && Search && !Search->Seen.IsExact &&
        Work.Opts.Provers.size() != 1)
      EndsAt = std::min(EndsAt, clockSeconds() + MaxFinalSeconds);
    if (clockSeconds() < EndsAt)
      search(IsAlone ? Seconds : Seconds * ShareBesideOthers);
    return Work.Book.hasOpen() && Search && clockSeconds() < EndsAt;
  }

private:
  void search(double Seconds) {
    // How soon it stops once all is decided.
    constexpr double SecondsPerLook = 0.01;
    TimeTraceScope Timer("Interleave");
    Ledger &Book = Work.Book;
    for (double Until = clockSeconds() + Seconds;
         Search && Book.hasOpen() && clockSeconds() < Until;) {
      Search->run(
          SecondsPerLook,
          [&](PropertyId Id) {
            return Book.isOpen(Id) && Refusals[Id] < MaxRefusals;
          },
          [&](InputStreams &Inputs) { confirm(Inputs); });
      const Interleaver::Findings &Seen = Search->Seen;
      Book.markReached(Seen.Reached);
      if (!Seen.GivenUp.empty())
        Book.explainRest(Seen.GivenUp);
      // With zeros alone, it can give neither a proof nor many violations.
      if (!Seen.IsExact && Seen.HasWideInputs &&
          !std::exchange(VariesInputs, true)) {
        Search =
            std::make_unique<Interleaver>(Program, findCandidates(Work.Code));
        Search->Seen.IsExact = false;
      } else if (Search->hasEnded()) {
        if (Seen.IsExact)
          conclude(Seen);
        Search.reset();
      }
    }
  }

  void confirm(InputStreams &Inputs) {
    Machine Again(Program, Inputs);
    Again.runUntil(clockSeconds() + Work.Opts.secondsLeft(),
                   MaxConfirmedInstructions);
    const Execution &Run = Again.Result;
    Work.Judge.acceptLeaks(Name, Inputs, Run);
    if (Run.Failed && !Run.SkippedCallback)
      Work.Judge.accept(Name, Inputs, Run);
    for (PropertyId Id : Search->Seen.Failed)
      ++Refusals[Id];
  }

  /// Every execution has been seen.
  void conclude(const Interleaver::Findings &Seen) {
    Ledger &Book = Work.Book;
    for (PropertyId Id = 0; Id < Book.size(); ++Id) {
      if (auto Open = Seen.Undecided.find(Id); Open != Seen.Undecided.end()) {
        if (!Open->second.empty())
          Book.explain(Id, Open->second, /*IsFinal=*/false);
      } else if (Seen.Failed.contains(Id)) {
        Book.explain(Id, "the schedule that fails it could not be confirmed",
                     /*IsFinal=*/false);
      } else if (Book[Id].Subject.Kind == PropertyKind::Leak &&
                 Seen.HasSkippedAudit) {
        Book.explain(Id, "other threads still run where leaks are counted",
                     /*IsFinal=*/true);
      } else if (!Work.Code.Properties.hasReach(Id) ||
                 Seen.Reached.contains(Id)) {
        Book.prove(Id, Name);
      } else if (!Seen.Undefined.empty()) {
        Book.explain(Id,
                     "no schedule comes to it, perhaps only because " +
                         Seen.Undefined,
                     /*IsFinal=*/true);
      } else {
        Book.markUnreachable(Id, Name, /*IsExplained=*/Seen.Assumed.empty());
      }
    }
  }

  /// A failure that no run confirms is not tried for ever.
  static constexpr unsigned MaxRefusals = 200;
  static constexpr uint64_t MaxConfirmedInstructions = 100000000;
  const StringRef Name;
  Image Program;
  /// Null once it has ended.
  std::unique_ptr<Interleaver> Search;
  bool VariesInputs = false;
  std::map<PropertyId, unsigned> Refusals;
  double EndsAt = HUGE_VAL;
};

} // namespace

std::unique_ptr<Prover> createScheduleProver(const Task &Work, StringRef Name) {
  return std::make_unique<ScheduleProver>(Work, Name);
}

} // namespace hornbeam::execute
