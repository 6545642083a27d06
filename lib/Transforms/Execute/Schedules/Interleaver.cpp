//===- Interleaver.cpp - All schedules, the simplest first ----------------===//

#include "Execute/Schedules/Interleaver.h"
#include "Core/Threads.h"
#include "hornbeam/Support/Clock.h"

using namespace llvm;

namespace hornbeam::execute {

using End = Execution::End;

/// A step that is longer may never end, and is dropped.
constexpr uint64_t MaxInstructionsPerStep = 5000000;
/// Without a snapshot, a state costs a run from an earlier one.
constexpr size_t MaxSnapshotBytes = 400 << 20;
constexpr size_t MaxStates = 3000000;

/// A flag, or the thread to follow one that must wait, is a free choice. It
/// still costs a little, since a few of them soon have too many combinations.
constexpr unsigned SwitchPrice = 4, FreeChoicePrice = 1;

/// Gives a run its decisions, and then zeros.
class Interleaver::Script : public Chooser {
public:
  explicit Script(ArrayRef<int64_t> Given, InputStreams *Record = nullptr)
      : Given(Given), Record(Record) {}

  int64_t choose(const Stream &From, uint64_t Position,
                 const Type *Ty) override {
    int64_t Value = Asked.size() < Given.size() ? Given[Asked.size()] : 0;
    Asked.push_back(Ty);
    if (Record)
      Record->set(From.From, Position, Value);
    return Value;
  }

  /// The type of each decision so far.
  std::vector<const Type *> Asked;

private:
  ArrayRef<int64_t> Given;
  InputStreams *Record;
};

Interleaver::Interleaver(Image &Program, std::vector<int64_t> Candidates)
    : Program(Program), Candidates(std::move(Candidates)) {
  States.push_back(
      {0, 0, {}, {}, std::make_unique<Machine>(Program, Zeros), 1});
  enqueue({0, 0, {}});
}

void Interleaver::enqueue(Attempt New) {
  // Depth costs a little too, or a thread that never ends would starve the
  // rest.
  constexpr unsigned FreeDepth = 64;
  ++States[New.From].Queued;
  unsigned Length = States[New.From].Depth + New.Step.size();
  Queue[New.Cost / SwitchPrice + Log2_32(Length / FreeDepth + 1)].push_back(
      std::move(New));
}

void Interleaver::run(double Seconds, function_ref<bool(PropertyId)> IsWanted,
                      Listener OnFailure) {
  for (double EndsAt = clockSeconds() + Seconds;
       !Queue.empty() && clockSeconds() < EndsAt;) {
    std::vector<Attempt> &Cheapest = Queue.begin()->second;
    Attempt Next = std::move(Cheapest.back());
    Cheapest.pop_back();
    if (Cheapest.empty())
      Queue.erase(Queue.begin());
    attempt(Next, IsWanted, OnFailure);
    if (State &From = States[Next.From]; --From.Queued == 0 && From.Snapshot) {
      From.Snapshot.reset();
      SnapshotBytes -= From.Print.Bytes;
    }
    if (States.size() >= MaxStates) {
      Seen.IsExact = false;
      Seen.GivenUp = "its threads have too many states";
      Queue.clear();
    }
  }
}

std::vector<int64_t> Interleaver::pathBetween(uint32_t From,
                                              uint32_t To) const {
  std::vector<int64_t> Path;
  for (; To != From; To = States[To].Parent)
    append_range(Path, reverse(States[To].Step));
  std::reverse(Path.begin(), Path.end());
  return Path;
}

void Interleaver::follow(Machine &Run, Script &Steps, uint32_t Count) const {
  Run.Guide = &Steps;
  while (Count-- > 0)
    Run.run(MaxInstructionsPerStep);
}

std::unique_ptr<Machine> Interleaver::restore(uint32_t Id) {
  uint32_t Kept = Id;
  while (!States[Kept].Snapshot)
    Kept = States[Kept].Parent;
  auto Run = std::make_unique<Machine>(*States[Kept].Snapshot);
  std::vector<int64_t> Path = pathBetween(Kept, Id);
  Script Steps(Path);
  follow(*Run, Steps, States[Id].Depth - States[Kept].Depth);
  return Run;
}

void Interleaver::note(const Execution &Run) {
  auto KeepFirst = [&](std::string &Reason) {
    Reason = Reason.empty() ? Run.Reason : Reason;
  };
  Seen.IsExact &= Run.IsOnlyPath && Run.Result != End::GivesUp;
  Seen.HasSkippedAudit |= Run.HasSkippedAudit;
  Seen.Reached.insert(Run.Reached.begin(), Run.Reached.end());
  Seen.Undecided.insert(Run.Undecided.begin(), Run.Undecided.end());
  Seen.Failed.insert(Run.Leaks.begin(), Run.Leaks.end());
  if (Run.Failed)
    Seen.Failed.insert(*Run.Failed);
  if (Run.Result == End::GivesUp)
    KeepFirst(Seen.GivenUp);
  else if (Run.Failed && !isStated(Program.P.Properties[*Run.Failed].Kind))
    KeepFirst(Seen.Assumed);
  else if (Run.Result == End::IsRuledOut &&
           core::is(*Run.EndsAt, core::Primitive::Assume))
    KeepFirst(core::isAboutUndefined(cast<CallInst>(*Run.EndsAt))
                  ? Seen.Undefined
                  : Seen.Assumed);
}

void Interleaver::attempt(const Attempt &A,
                          function_ref<bool(PropertyId)> IsWanted,
                          Listener OnFailure) {
  std::unique_ptr<Machine> Run = restore(A.From);
  SmallVector<unsigned> Runnable = Run->runnableThreads();
  Script Taken(A.Step);
  follow(*Run, Taken, 1);
  const Execution &Result = Run->Result;
  note(Result);
  enqueueOtherInputs(A, Taken);

  Decisions Step = A.Step;
  Step.resize(Taken.Asked.size());
  if ((Result.Failed && IsWanted(*Result.Failed)) ||
      any_of(Result.Leaks, IsWanted)) {
    std::vector<int64_t> Path = pathBetween(0, A.From);
    append_range(Path, Step);
    InputStreams Inputs(NoInputs);
    Script Whole(Path, &Inputs);
    Machine Again(Program, Zeros);
    follow(Again, Whole, States[A.From].Depth + 1);
    OnFailure(Inputs);
  }
  bool GoesOn = Result.Result == End::Continues;
  Seen.IsExact &= !GoesOn || Run->isBetweenSteps();
  GoesOn = GoesOn && Run->isBetweenSteps() &&
           arrive(A, std::move(Step), std::move(Run));
  if (A.IsFirst)
    enqueueNextThread(A, Runnable, GoesOn);
}

// The thread that has just run comes first, and then the others by their age.
void Interleaver::enqueueNextThread(const Attempt &A,
                                    ArrayRef<unsigned> Runnable,
                                    bool HasGoneOn) {
  const State &From = States[A.From];
  int64_t Previous = From.Depth == 1 ? core::MainThread : From.Step.front();
  bool WasPrevious = A.Step.front() == Previous;
  const unsigned *Next =
      WasPrevious ? Runnable.begin() : find(Runnable, A.Step.front()) + 1;
  Next += Next != Runnable.end() && *Next == Previous;
  if (Next == Runnable.end())
    return;
  unsigned Price = WasPrevious ? SwitchPrice : FreeChoicePrice;
  enqueue({A.From, A.Cost + Price * HasGoneOn, {*Next}, /*IsFirst=*/true});
}

void Interleaver::enqueueOtherInputs(const Attempt &A, const Script &Taken) {
  // A loop can ask for inputs without end.
  constexpr size_t MaxInputs = 64;
  for (size_t At = A.Step.size(); At < Taken.Asked.size(); ++At) {
    if (At == A.Step.size() + MaxInputs) {
      Seen.IsExact = false;
      return;
    }
    const Type *Ty = Taken.Asked[At];
    bool IsFlag = Ty->isIntegerTy(1);
    Seen.HasWideInputs |= !IsFlag;
    Decisions Step = A.Step;
    Step.resize(At + 1);
    auto Try = [&](int64_t Value) {
      Step.back() = Value;
      enqueue(
          {A.From, A.Cost + (IsFlag ? FreeChoicePrice : SwitchPrice), Step});
    };
    if (IsFlag || (Ty->isPointerTy() && !Candidates.empty()))
      Try(1);
    else if (Ty->isIntegerTy())
      for_each(reverse(Candidates), Try);
  }
}

bool Interleaver::arrive(const Attempt &A, Decisions Step,
                         std::unique_ptr<Machine> Run) {
  constexpr double SecondsPerByte = 1e-9;
  Machine::Fingerprint Print = Run->fingerprint();
  spend(SecondsPerByte * static_cast<double>(Print.Bytes));
  if (!Visited.insert(Print.Hash).second) {
    // A thread that spins is as good as one that waits.
    constexpr unsigned LongestSpin = 8;
    uint32_t Earlier = A.From;
    for (unsigned Count = 0; Count < LongestSpin;
         ++Count, Earlier = States[Earlier].Parent)
      if (States[Earlier].Print.Hash == Print.Hash)
        return false;
    return true;
  }
  SmallVector<unsigned> Runnable = Run->runnableThreads();
  if (Runnable.empty())
    return true;
  int64_t Own = A.From == 0 ? core::MainThread : Step.front();
  State &New = States.emplace_back(
      State{A.From, States[A.From].Depth + 1, std::move(Step), Print});
  if (SnapshotBytes + Print.Bytes <= MaxSnapshotBytes) {
    SnapshotBytes += Print.Bytes;
    New.Snapshot = std::move(Run);
  }
  enqueue({static_cast<uint32_t>(States.size() - 1),
           A.Cost,
           {is_contained(Runnable, Own) ? Own : Runnable.front()},
           /*IsFirst=*/true});
  return true;
}

} // namespace hornbeam::execute
