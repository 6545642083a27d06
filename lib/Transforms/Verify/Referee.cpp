//===- Referee.cpp - The interpreter judges every violation ---------------===//

#include "Verify/Referee.h"
#include "Execute/Story.h"
#include "Report/Notes.h"
#include "Report/Replay.h"
#include "llvm/Support/TimeProfiler.h"
#include <cmath>

using namespace llvm;

namespace hornbeam {

/// Up to this many notes, a report shows them all.
constexpr size_t MaxShortTrace = 12;

Referee::Referee(const Module &Original, const core::Program &Code,
                 const Options &Opts, EventTable &Events, Ledger &Book,
                 LazyDependence &Graph, const UpdateSender &Parent)
    : Original(Original), Code(Code), Opts(Opts), Events(Events), Book(Book),
      Graph(Graph), Parent(Parent) {}

Referee::~Referee() = default;

execute::Image &Referee::image() {
  if (!Program)
    Program = std::make_unique<execute::Image>(Code, Events);
  return *Program;
}

Execution Referee::examine(StringRef Prover, const Counterexample &Claim) {
  // For an exact trace, the interpreter guards against a fault of the encoder.
  // The start of a long one is enough for that, and keeps the report prompt.
  constexpr uint64_t StepsIfExact = 500000, StepsIfApproximate = 100000000;
  TimeTraceScope Timer("Confirm");
  ArrayRef<const Event *> Approximations = Claim.Found.Approximations;
  // Only the interpreter can tell of a schedule.
  bool IsExact = Approximations.empty() && !Code.HasThreads;
  InputStreams Inputs(Claim.Found);
  execute::Machine Trial(image(), Inputs);
  Trial.Sought = Claim.Subject;
  Trial.runUntil(IsExact ? HUGE_VAL : clockSeconds() + Opts.secondsLeft(),
                 IsExact ? StepsIfExact : StepsIfApproximate);
  Execution &Run = Trial.Result;
  bool IsTooLong =
      Run.Result == Execution::End::Continues || Run.Reason == TooManyInputs;
  if (Run.Result == Execution::End::Continues)
    Run.Reason = "it is too long to confirm";

  // Memory that a callback shares is unmodelled.
  bool MissesCallback =
      Run.SkippedCallback && any_of(Approximations, [](auto *E) {
        return E->What >= Event::Kind::Outside;
      });
  if (IsExact && (IsTooLong || Run.Failed == Claim.Subject)) {
    std::optional<Trace> Whole = Claim.WithPath();
    enter(Claim.Subject, Prover,
          describeViolation(Whole ? Whole->Items : Claim.Found.Items, Run),
          Inputs, Run);
  } else if (Run.Failed == Claim.Subject ? !MissesCallback
                                         : Run.Failed && !Run.SkippedCallback) {
    accept(Prover, Inputs, Run);
  }
  return std::move(Run);
}

void Referee::accept(StringRef Prover, InputStreams &Inputs,
                     const Execution &Run) {
  constexpr double MaxStorySeconds = 1;
  if (!Book.isOpen(*Run.Failed))
    return;
  auto Deadline = [&] {
    return clockSeconds() + std::min(MaxStorySeconds, Opts.secondsLeft() / 2);
  };
  auto Story = execute::tellStory(image(), Inputs, Deadline(), Run.Failed);
  std::vector<Note> Notes = describeViolation(Story.value_or(Run.Moments));
  if (Run.LostBlock)
    if (const Instruction *Loss =
            execute::findLoss(image(), Inputs, *Run.LostBlock, Deadline()))
      Notes.push_back(
          {locate(*Loss), "nothing points to the block after this"});
  enter(*Run.Failed, Prover, std::move(Notes), Inputs, Run);
}

void Referee::acceptLeaks(StringRef Prover, InputStreams &Inputs,
                          const Execution &Run) {
  for (PropertyId Id : Run.Leaks) {
    if (!Book.isOpen(Id))
      continue;
    execute::Machine Again(image(), Inputs);
    Again.Sought = Id;
    Again.runUntil(clockSeconds() + Opts.secondsLeft());
    if (Again.Result.Failed == Id && !Again.Result.SkippedCallback)
      accept(Prover, Inputs, Again.Result);
  }
}

void Referee::enter(PropertyId Id, StringRef Prover, std::vector<Note> Notes,
                    InputStreams &Inputs, const Execution &Run) {
  const Property &Subject = Book[Id].Subject;
  if (Notes.size() > MaxShortTrace && Subject.Kind != PropertyKind::Leak)
    markAsides(Notes, Id, Graph.get());
  noteExternals(Notes, Run);
  Book.violate(Id, Prover, std::move(Notes), Run.Fault);
  // The harness is for the first violation in the source.
  auto IsEarlier = [&](PropertyId Other) {
    return Book[Other].Result == Outcome::Violated &&
           Book[Other].Subject < Subject;
  };
  if (Opts.ReplayFile.empty() || Book[Id].Result != Outcome::Violated ||
      any_of(seq<PropertyId>(Book.size()), IsEarlier))
    return;
  std::string Caveat,
      Text = writeHarness(Original, Code, Subject, Inputs, Run, Caveat);
  for (const std::string &Name : Opts.Stubs)
    if (Run.Externals.contains(Name))
      Caveat = "the real '" + Name + "' must be left out of the program";
  if (isContract(Subject.Kind))
    Caveat = "an ordinary build evaluates no contract";
  if (Code.HasThreads)
    Caveat = "a harness does not control the schedule of the threads";
  Parent.file(Text, Caveat);
}

} // namespace hornbeam
