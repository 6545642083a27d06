//===- Story.cpp - The path of a run, for a report ------------------------===//

#include "Execute/Story.h"
#include "Core/Hints.h"
#include "hornbeam/Support/Clock.h"
#include "hornbeam/Support/Process.h"

using namespace llvm;

namespace hornbeam::execute {
namespace {

/// Of a loop it keeps only the count and the last iteration, as a report does.
class Recorder : public Observer {
public:
  explicit Recorder(EventTable &Events) : Events(Events) {}

  void transfer(const Machine &M, const Instruction &From,
                const Value &To) override {
    constexpr size_t MaxSteps = 5000;
    IsComplete &= Path.size() < MaxSteps;
    if (!IsComplete)
      return;
    for (const Event *E : Events.ofTransfer(From, To)) {
      Step New = describe(M, *E);
      if (E->What == Event::Kind::LoopRepeat && From.getDebugLoc())
        New.Told.Count += dropIteration(To);
      Path.push_back(std::move(New));
    }
  }

  std::vector<Execution::Moment> mergeWith(ArrayRef<Execution::Moment> Inputs) {
    std::vector<Execution::Moment> All;
    size_t Done = 0;
    // Part of a path would give wrong counts for its loops.
    for (const Step &S : IsComplete ? ArrayRef(Path) : ArrayRef<Step>()) {
      append_range(All, Inputs.slice(Done, S.InputsBefore - Done));
      Done = S.InputsBefore;
      All.push_back(S.Told);
    }
    append_range(All, Inputs.drop_front(Done));
    return All;
  }

protected:
  struct Step {
    Execution::Moment Told;
    size_t InputsBefore;
  };

  static Step describe(const Machine &M, const Event &E) {
    Step New{{&E, {}}, M.Result.Moments.size()};
    for (const Event::Label &L : E.Labels)
      New.Told.Values.push_back(M.valueOf(*L.Of));
    return New;
  }

  EventTable &Events;
  std::vector<Step> Path;

private:
  /// Forgets the path since the loop was entered. Returns its count so far.
  uint64_t dropIteration(const Value &Head) {
    auto Last = find_if(reverse(Path), [&](const Step &S) {
      return S.Told.What->isLoop() && S.Told.What->Target == &Head;
    });
    if (Last == Path.rend())
      return 0;
    bool Repeats = Last->Told.What->What == Event::Kind::LoopRepeat;
    uint64_t Count = Repeats ? Last->Told.Count : 0;
    Path.erase(Last.base() - Repeats, Path.end());
    return Count;
  }

  bool IsComplete = true;
};

/// With threads, the switches matter most, and then the way to the failure.
class SwitchRecorder : public Recorder {
public:
  using Recorder::Recorder;

  void transfer(const Machine &M, const Instruction &From,
                const Value &To) override {
    constexpr size_t MaxSinceSwitch = 6;
    for (const Event *E : Events.ofTransfer(From, To)) {
      if (E->isLoop())
        continue;
      if (Path.size() - Switches == MaxSinceSwitch)
        Path.erase(Path.end() - MaxSinceSwitch);
      Path.push_back(describe(M, *E));
    }
  }

  void change(const Machine &M, const Instruction &At, const std::string &From,
              const std::string &To) override {
    StringRef Pause = core::textOf(At);
    std::string What = core::is(At, core::Primitive::Retire) ? "ends"
                       : Pause.empty() ? "has come this far"
                                       : Pause.str();
    Path.resize(Switches++);
    Path.push_back(
        {{&Events.ofSwitch(At, From + " " + What + "; " + To + " runs"), {}},
         M.Result.Moments.size()});
  }

private:
  size_t Switches = 0;
};

/// Looks for a block at one of the steps that can lose it.
class Probe : public Observer {
public:
  Probe(uint32_t Block, uint64_t Step) : Block(Block), Left(Step) {}

  void transfer(const Machine &, const Instruction &, const Value &) override {}
  void drop(Machine &M, const Instruction &I) override {
    if (At || Left-- > 0)
      return;
    At = &I;
    IsLost = M.isLost(Block);
  }

  const Instruction *At = nullptr;
  bool IsLost = false;

private:
  uint32_t Block;
  uint64_t Left;
};

} // namespace

// What is lost stays lost, so the search doubles its step and then halves it.
const Instruction *findLoss(Image &Program, InputStreams &Inputs,
                            uint32_t Block, double Deadline) {
  constexpr uint64_t StepsPerLook = 200;
  const Instruction *Loss = nullptr;
  uint64_t Low = 0;
  for (std::optional<uint64_t> High; Low != High;) {
    uint64_t Step = High ? Low + (*High - Low) / 2 : 2 * Low;
    Probe Look(Block, Step);
    Machine Again(Program, Inputs, &Look);
    while (!Look.At && Again.Result.Result == Execution::End::Continues) {
      if (clockSeconds() > Deadline)
        return nullptr;
      Again.run(StepsPerLook);
    }
    if (Look.At && !Look.IsLost) {
      Low = Step + 1;
      continue;
    }
    High = Step;
    Loss = Look.At;
  }
  return Loss;
}

std::optional<std::vector<Execution::Moment>>
tellStory(Image &Program, InputStreams &Inputs, double Deadline,
          std::optional<PropertyId> Sought) {
  Recorder Sequential(Program.Events);
  SwitchRecorder Threaded(Program.Events);
  Recorder &Path = Program.P.HasThreads ? Threaded : Sequential;
  Machine Again(Program, Inputs, &Path);
  Again.Sought = Sought;
  Again.runUntil(Deadline);
  if (Again.Result.Result == Execution::End::Continues)
    return std::nullopt;
  std::vector<Execution::Moment> Story = Path.mergeWith(Again.Result.Moments);
  // The check of a race or of a deadlock says what the last thread does.
  if (const Instruction *Last = Again.Result.EndsAt;
      Program.P.HasThreads && Again.Result.Failed &&
      !core::textOf(*Last).empty())
    Story.push_back(
        {&Program.Events.ofSwitch(*Last, Again.threadName() + " " +
                                             core::textOf(*Last).str()),
         {}});
  return Story;
}

} // namespace hornbeam::execute
