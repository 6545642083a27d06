//===- Race.cpp - Strategies in worker processes --------------------------===//
//
// There is one attempt per task and strategy. The processors go to the attempts
// that will have had the least time for their weight after one more slice. So a
// hard task hides no other, and a worker starts only when its turn comes.
// Suspended workers hold memory, so only a few tasks are active at once. While
// others wait, a task that has used its turn loses its workers, and queues for
// a longer one.
//
//===----------------------------------------------------------------------===//

#include "Race.h"
#include "Worker.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include <list>
#include <poll.h>
#include <set>

namespace hornbeam {
namespace {

/// Slices start short, since most tasks fall to some engine at once.
constexpr double FirstSliceSeconds = 0.02, LongestSliceSeconds = 0.1;
/// The tasks of one run are alike, so what solved one goes early on the next.
/// After a turn in vain, another strategy gets that chance.
constexpr double FavouriteHeadStart = 0.25;
constexpr size_t ActiveTasksPerJob = 2;
constexpr double FirstTurnSeconds = 0.5, TurnGrowth = 4;

class Race {
public:
  Race(Agenda &Tasks, const SolverOptions &Options)
      : Tasks(Tasks), Options(Options) {}

  void run(double End) {
    double Start = wallSeconds();
    while (wallSeconds() < End && admitTasks()) {
      schedule();
      double Now = wallSeconds();
      double Slice =
          std::clamp((Now - Start) / 8, FirstSliceSeconds, LongestSliceSeconds);
      for (const Attempt *A : Running)
        if (A->Seconds < A->HeadStart)
          Slice = std::min(Slice, A->HeadStart - A->Seconds);
      runSlice(std::min(End, Now + Slice));
      retireTasks();
    }

    dropAttempts([](const Attempt &) { return true; });
    Active.splice(Active.end(), Waiting);
    for (TaskState &State : Active)
      giveUp(State, "time limit");
  }

private:
  struct TaskState {
    Task Work;
    double Seconds = 0, Turn = FirstTurnSeconds, TurnEndsAt = 0;
    /// The strategies that have given up on it.
    std::set<const Strategy *> Exhausted;
    bool Done = false;
    /// With a long queue, its time is too short to spread: the head starts are
    /// used one after the other, and the brief ones not at all.
    bool IsHurried = false;
    /// With no other task, too, they are used in their order: each switch
    /// would delay an easy answer.
    bool IsAlone = false;
    std::vector<std::string> Reasons;
  };

  struct Attempt {
    TaskState &Of;
    const Strategy &Method;
    double HeadStart, Seconds = 0;
    Worker Runner;

    /// A certificate nearly always passes, so its check goes before the
    /// searches.
    double priority() const {
      constexpr double CheckingBoost = 8;
      if (Seconds < HeadStart)
        return Of.IsHurried || Of.IsAlone ? 0
                                          : -1 / (Seconds + FirstSliceSeconds);
      return (Seconds + FirstSliceSeconds) /
             (Runner.IsChecking ? CheckingBoost * std::max(Method.Weight, 1.0)
                                : Method.Weight);
    }
  };

  /// False if no work is left.
  bool admitTasks() {
    size_t Room = Options.Jobs * (Options.IsRemote ? 1 : ActiveTasksPerJob);
    while (Active.size() < Room && othersWait()) {
      if (Tasks.empty()) {
        Active.splice(Active.end(), Waiting, Waiting.begin());
      } else {
        Active.push_back({Tasks.front()()});
        Tasks.pop_front();
      }
      TaskState &Next = Active.back();
      Next.TurnEndsAt = Next.Seconds + Next.Turn;
      Next.Turn *= TurnGrowth;
      Next.IsHurried = Tasks.size() + Waiting.size() >= Room;
      Next.IsAlone = Active.size() == 1 && !othersWait() && Favourite.empty();
      for (const Strategy &Method : Next.Work.Strategies)
        if (!Next.Exhausted.contains(&Method))
          Attempts.push_back({Next, Method, headStart(Method, Next)});
    }
    return !Attempts.empty();
  }

  static bool hasFullHeadStart(const Strategy &Method) {
    return Method.HeadStart >= LongestSliceSeconds;
  }

  double headStart(const Strategy &Method, const TaskState &State) const {
    double Own =
        hasFullHeadStart(Method) || !State.IsHurried ? Method.HeadStart : 0;
    return std::max(Own, Method.Name == Favourite ? FavouriteHeadStart : 0);
  }

  bool othersWait() const { return !Tasks.empty() || !Waiting.empty(); }

  /// Tearing a process down takes milliseconds, so they all die side by side.
  void dropAttempts(function_ref<bool(const Attempt &)> IsOver) {
    for (const Attempt &A : Attempts)
      if (A.Runner.Child && IsOver(A))
        A.Runner.Child->kill();
    Attempts.remove_if(IsOver);
  }

  void retireTasks() {
    bool HasQueue = othersWait() && !Options.IsRemote;
    auto Leaves = [&](const TaskState &State) {
      return State.Done || (HasQueue && State.Seconds > State.TurnEndsAt);
    };
    dropAttempts([&](const Attempt &A) {
      return Leaves(A.Of) || A.Of.Exhausted.contains(&A.Method);
    });
    Active.remove_if([](const TaskState &State) { return State.Done; });
    for (auto Next = Active.begin(); Next != Active.end();)
      if (auto Current = Next++; Leaves(*Current)) {
        ArrayRef<Strategy> All = Current->Work.Strategies;
        Favourite = All[FailedTurns++ % All.size()].Name;
        Waiting.splice(Waiting.end(), Active, Current);
      }
  }

  void schedule() {
    Attempts.sort([](auto &A, auto &B) { return A.priority() < B.priority(); });
    Running.clear();
    for (Attempt &A : Attempts) {
      if (Running.size() < Options.Jobs)
        resume(A);
      else if (A.Runner.Child)
        A.Runner.Child->setRunning(false);
    }
  }

  void resume(Attempt &A) {
    if (!A.Runner.Child)
      if (llvm::Error E =
              A.Runner.start(A.Method, *A.Of.Work.Clauses, Options.Megabytes))
        return finish(A, {Verdict::Unknown, toString(std::move(E))});
    A.Runner.Child->setRunning(true);
    Running.push_back(&A);
  }

  /// Returns at \p End, or when a worker has finished.
  void runSlice(double End) {
    std::vector<pollfd> Pipes;
    Pipes.reserve(Running.size());
    for (const Attempt *A : Running)
      Pipes.push_back({A->Runner.Child->descriptor(), POLLIN, 0});

    double Start = wallSeconds();
    bool Finished = Running.empty();
    while (!Finished && wallSeconds() < End) {
      int Milliseconds = 1 + static_cast<int>((End - wallSeconds()) * 1e3);
      if (poll(Pipes.data(), Pipes.size(), std::max(0, Milliseconds)) <= 0)
        continue;
      for (auto [A, Pipe] : llvm::zip_equal(Running, Pipes))
        if (Pipe.revents != 0)
          if (std::optional<Answer> Result = A->Runner.receive()) {
            finish(*A, *Result);
            Finished = true;
          }
    }

    double Elapsed = wallSeconds() - Start;
    for (Attempt *A : Running) {
      A->Seconds += Elapsed;
      A->Of.Seconds += Elapsed;
      if (A->Of.Seconds > A->Of.Work.Seconds)
        giveUp(A->Of, "time limit");
    }
  }

  void finish(Attempt &A, const Answer &Result) {
    A.Of.Exhausted.insert(&A.Method);
    if (Result.Outcome != Verdict::Unknown) {
      if (!hasFullHeadStart(A.Method))
        Favourite = A.Method.Name;
      settle(A.Of, Result);
      return;
    }
    A.Of.Reasons.push_back(A.Method.Name + ": " + Result.Text);
    if (A.Of.Exhausted.size() == A.Of.Work.Strategies.size())
      settle(A.Of, {Verdict::Unknown, llvm::join(A.Of.Reasons, "; ")});
  }

  static void giveUp(TaskState &State, const std::string &Limit) {
    State.Reasons.insert(State.Reasons.begin(), Limit);
    settle(State, {Verdict::Unknown, llvm::join(State.Reasons, "; ")});
  }

  static void settle(TaskState &State, const Answer &Result) {
    if (!std::exchange(State.Done, true))
      State.Work.Report(Result);
  }

  Agenda &Tasks;
  const SolverOptions &Options;
  std::list<TaskState> Active, Waiting;
  std::list<Attempt> Attempts;
  std::vector<Attempt *> Running;
  std::string Favourite;
  size_t FailedTurns = 0;
};

} // namespace

void race(Agenda &Tasks, const SolverOptions &Options, double EndsAt) {
  Race(Tasks, Options).run(EndsAt);
}

} // namespace hornbeam
