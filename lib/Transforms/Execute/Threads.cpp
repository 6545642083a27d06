//===- Threads.cpp - The interpreter's threads ----------------------------===//

#include "Core/Threads.h"
#include "Execute/Machine.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam::execute {

Slot Machine::spawn(const Op &O) {
  constexpr size_t MaxThreads = 10000;
  if (Threads.size() == MaxThreads)
    giveUp("it starts too many threads");
  core::Spawn Site{cast<CallInst>(*O.Source)};
  Slot First = in(O.A), Second = in(O.B);
  Routine &Root = Program.routine(Site.root());
  refresh();

  Thread &New = Threads.emplace_back();
  New.Number = Site.number() != 0
                   ? Site.number()
                   : Program.P.FirstPooledThread + PooledThreads++;
  if (First.Origin.is(Tag::Kind::Address))
    New.Routine = dyn_cast_or_null<Function>(Memory[First.Origin].Site);
  New.Frames.push_back({&Root, nullptr, 0, 0});
  New.Stack = {First, Second};
  New.Stack.resize(Root.RegisterCount + 1);
  New.Next = Root.Ops.data();
  return {New.Number, 0, {}};
}

Slot Machine::hasEnded(const Slot &Number) {
  dependOn(Number);
  auto Named = find_if(
      Threads, [&](const Thread &Each) { return Each.Number == Number.Bits; });
  if (Named == Threads.end())
    giveUp("it joins a thread that was never started");
  return {Named->Now == Thread::State::Ended, 0, {}};
}

void Machine::exchange() {
  Thread &Own = Threads[Running];
  std::swap(Frames, Own.Frames);
  std::swap(Stack, Own.Stack);
  std::swap(Locals, Own.Locals);
  Own.Own.resize(Program.ThreadLocals.size());
  for (auto [Variable, Bytes] : zip_equal(Program.ThreadLocals, Own.Own))
    std::swap(Memory[Variable].Bytes, Bytes);
}

void Machine::endStep(const Op &O) {
  Thread &Own = Threads[Running];
  if (O.Primitive == core::Primitive::Retire) {
    Own.Now = Thread::State::Ended;
    for (Tag Local : std::exchange(Locals, {}))
      end(Memory[Local]);
  } else if (in(O.A).Bits != 0) {
    Own.Now = Thread::State::Paused;
    HasPausedThread = true;
  }
  Own.Next = &O + 1;
  exchange();
  if (Own.Now == Thread::State::Ended)
    Own = {Own.Number, Own.Routine, Own.Now};
  IsBetweenSteps = true;
  Result.Steps += Threads.size();
}

SmallVector<unsigned> Machine::runnableThreads() const {
  SmallVector<unsigned> Numbers;
  for (const Thread &Each : Threads)
    if (Each.Now == Thread::State::Runs)
      Numbers.push_back(Each.Number);
  return Numbers;
}

// If the schedule names no thread that can run, the same one goes on, or else
// the oldest.
void Machine::beginStep() {
  SmallVector<unsigned> Runnable = runnableThreads();
  if (Runnable.empty())
    stop(HasPausedThread ? Execution::End::IsRuledOut
                         : Execution::End::Finishes,
         "it has no thread left to run");
  const Stream &Schedule = Inputs.ofFunction(core::ScheduleInput.str());
  uint64_t Position = StepsOfThreads++;
  uint64_t Wanted = Guide ? Guide->choose(Schedule, Position, nullptr)
                          : Schedule.at(Position).get_ui();
  if (!is_contained(Runnable, Wanted))
    Wanted = is_contained(Runnable, Threads[Running].Number)
                 ? Threads[Running].Number
                 : Runnable.front();
  Result.IsOnlyPath &= Guide || Runnable.size() == 1;

  if (Wanted != Threads[Running].Number) {
    std::string From = Watcher ? threadName() : "";
    Running =
        find_if(Threads,
                [&](const Thread &Each) { return Each.Number == Wanted; }) -
        Threads.begin();
    if (Watcher)
      Watcher->change(*this, *Current->Source, From, threadName());
  }
  exchange();
  Current = Threads[Running].Next;
  IsBetweenSteps = false;
}

std::string Machine::threadName() const {
  const Function *Routine = Threads[Running].Routine;
  if (Running == 0)
    return "the main thread";
  return "thread " + utostr(Running) +
         (Routine ? " (" + locate(*Routine).Function + ")" : "");
}

} // namespace hornbeam::execute
