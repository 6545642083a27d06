//===- Explorer.cpp - Violations by trying inputs -------------------------===//

#include "Execute/Explorer.h"
#include "hornbeam/Support/Process.h"

using namespace llvm;

namespace hornbeam::execute {

constexpr uint64_t Patience = 20000000;
/// Many changes only make a loop run on and on, so a run may grow but little.
constexpr uint64_t ExtraSteps = 5000, MaxVariedSteps = 100000;
/// One that was still finding new branches goes on for so many times as long.
constexpr uint64_t Growth = 8, MaxGrownSteps = 3000000;
/// The first run may be long, as a program can have no input that matters.
constexpr uint64_t FirstSteps = 20000000;
/// What it costs to set up a run, counted as instructions.
constexpr uint64_t SetupSteps = 2000;

bool Explorer::isExhausted() const { return FruitlessSteps >= Patience; }

bool Explorer::tryRun(InputStreams Inputs, uint64_t Steps, Listener OnNew) {
  Feedback Seen;
  Execution Run = tryInputs(Program, Inputs, Steps,
                            clockSeconds() + Opts.secondsLeft() / 4, Seen);
  size_t Before = Covered.size() + Leaks.size();
  Covered.insert(Seen.Features.begin(), Seen.Features.end());
  FruitlessSteps += SetupSteps + Seen.Steps;
  Leaks.insert(Run.Leaks.begin(), Run.Leaks.end());
  if (Covered.size() + Leaks.size() == Before)
    return false;
  FruitlessSteps = 0;
  OnNew(Inputs, Run);
  bool IsCutShort = Run.Result == Execution::End::Continues;
  if (!Seen.Choices.empty() && (Samples.empty() || !IsCutShort))
    keep({std::move(Inputs), std::move(Seen), Run.Reached.size()});
  return IsCutShort;
}

void Explorer::run(double Seconds, Listener OnNew) {
  double EndsAt = clockSeconds() + Seconds;
  while (!isExhausted() && clockSeconds() < EndsAt) {
    const Sample *Parent = pickParent();
    InputStreams Inputs = Parent ? vary(*Parent) : InputStreams(NoInputs);
    uint64_t Steps =
        ExtraSteps + (Parent ? std::min(2 * Parent->Seen.Steps, MaxVariedSteps)
                             : FirstSteps);
    while (tryRun(Inputs, Steps, OnNew) && Steps * Growth <= MaxGrownSteps)
      Steps *= Growth;
    if (Samples.empty()) // The program has no input.
      FruitlessSteps = Patience;
  }
}

void Explorer::keep(Sample New) {
  Samples.push_back(std::move(New));
  if (!Furthest || Samples.back().Assertions >= Furthest->Assertions)
    Furthest = &Samples.back();
}

const Explorer::Sample *Explorer::pickParent() {
  return !Furthest || below(3) == 0 ? Furthest
                                    : &Samples[lateBelow(Samples.size())];
}

size_t Explorer::lateBelow(size_t Bound) {
  constexpr size_t Few = 4;
  return Bound - 1 - below(below(2) ? Bound : std::min(Bound, Few));
}

InputStreams Explorer::vary(const Sample &Parent) {
  InputStreams Inputs = Parent.Inputs;
  do {
    if (!Parent.Seen.Comparisons.empty() && below(4) != 0)
      satisfyComparison(Parent.Seen, Inputs);
    else
      changeAtRandom(Parent.Seen, Inputs);
  } while (below(3) == 0);
  return Inputs;
}

static void replace(const Feedback::Choice &Old, const APInt &New,
                    InputStreams &Inputs) {
  Inputs.set(Old.From, Old.Position,
             toInteger(New.sextOrTrunc(Old.Value.getBitWidth()), false));
}

/// An operand is often an input, or an input plus something.
void Explorer::satisfyComparison(const Feedback &Seen, InputStreams &Inputs) {
  const Feedback::Comparison &Test =
      Seen.Comparisons[lateBelow(Seen.Comparisons.size())];
  APInt Actual = Test.Left, Wanted = Test.Right;
  if (below(4) == 0)
    std::swap(Actual, Wanted);
  Wanted += below(2) ? 0 : below(3) - 1;

  ArrayRef Earlier = ArrayRef(Seen.Choices).take_front(Test.ChoicesBefore);
  for (const Feedback::Choice &C : reverse(Earlier))
    if (C.Value == Actual.sextOrTrunc(C.Value.getBitWidth()) && below(3) != 0)
      return replace(C, Wanted, Inputs);
  const Feedback::Choice &C = Earlier[lateBelow(Earlier.size())];
  replace(C, C.Value + (Wanted - Actual).sextOrTrunc(C.Value.getBitWidth()),
          Inputs);
}

void Explorer::changeAtRandom(const Feedback &Seen, InputStreams &Inputs) {
  const Feedback::Choice &C = Seen.Choices[lateBelow(Seen.Choices.size())];
  // Small numbers are as likely as large ones.
  uint64_t Magnitude = below(2) ? below(4) : Random() >> below(64);
  replace(C, APInt(64, below(4) == 0 ? -Magnitude : Magnitude), Inputs);
}

} // namespace hornbeam::execute
