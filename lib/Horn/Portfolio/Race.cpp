//===- Race.cpp - Racing strategies in workers ----------------------------===//
//
// There is one attempt per goal and strategy. The processors go to the attempts
// that have had the least time for their weight, so a hard goal hides no other,
// and a worker starts only when its turn comes. Suspended workers hold memory,
// so only a few goals are active at once. While others wait, a goal that has
// used its turn loses its workers, and queues for a longer one.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Portfolio/Race.h"
#include "Worker.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <chrono>
#include <deque>
#include <list>
#include <poll.h>
#include <set>

namespace hornbeam {
namespace {

/// Slices start short, since most goals fall to some engine at once.
constexpr double FirstSliceSeconds = 0.02, LongestSliceSeconds = 0.1;
constexpr size_t ActiveGoalsPerJob = 2;
constexpr double FirstTurnSeconds = 0.5, TurnGrowth = 4;

double wallSeconds() {
  using namespace std::chrono;
  return duration<double>(steady_clock::now().time_since_epoch()).count();
}

class Race {
public:
  using Reporter = function_ref<void(const Goal &, const Answer &)>;

  Race(const System &S, ArrayRef<Goal> Goals, ArrayRef<Strategy> Strategies,
       const RaceLimits &Limits, Reporter Report)
      : S(S), Strategies(Strategies), Limits(Limits), Report(Report) {
    for (const Goal &G : Goals)
      States.push_back({G});
    for (GoalState &State : States)
      Waiting.push_back(&State);
  }

  void run() {
    double Start = wallSeconds(), End = Start + Limits.Seconds;
    while (admitGoals() && wallSeconds() < End) {
      schedule();
      double Now = wallSeconds();
      runSlice(
          std::min(End, Now + std::clamp((Now - Start) / 8, FirstSliceSeconds,
                                         LongestSliceSeconds)));
      retireGoals();
    }
    Attempts.clear();
    for (GoalState &State : States)
      giveUp(State, "time limit");
  }

private:
  struct GoalState {
    const Goal &Question;
    double Seconds = 0, Turn = FirstTurnSeconds, TurnEndsAt = 0;
    /// The strategies that have given up on it.
    std::set<const Strategy *> Exhausted;
    bool Done = false;
    std::vector<std::string> Reasons;
  };

  struct Attempt {
    GoalState &Of;
    const Strategy &Method;
    double Seconds = 0;

    std::unique_ptr<Worker> Process;

    /// Every attempt gets a first slice before any gets a second.
    double priority() const { return Seconds / Method.Weight; }
    bool isRunning() const { return Process && Process->isRunning(); }
  };

  /// False if no work is left.
  bool admitGoals() {
    size_t First = Active.size();
    while (!Waiting.empty() &&
           Active.size() < ActiveGoalsPerJob * Limits.Jobs) {
      GoalState *Next = Active.emplace_back(Waiting.front());
      Waiting.pop_front();
      Next->TurnEndsAt = Next->Seconds + Next->Turn;
      Next->Turn *= TurnGrowth;
    }
    for (const Strategy &Method : Strategies)
      for (GoalState *State : llvm::drop_begin(Active, First))
        if (!State->Exhausted.contains(&Method))
          Attempts.push_back({*State, Method});
    return !Attempts.empty();
  }

  void retireGoals() {
    bool OthersWait = !Waiting.empty();
    llvm::erase_if(Active, [&](GoalState *State) {
      bool Yields =
          !State->Done && OthersWait && State->Seconds > State->TurnEndsAt;
      if (Yields)
        Waiting.push_back(State);
      return Yields || State->Done;
    });
    Attempts.remove_if([&](const Attempt &A) {
      return A.Of.Exhausted.contains(&A.Method) ||
             !llvm::is_contained(Active, &A.Of);
    });
  }

  void schedule() {
    Attempts.sort([](auto &A, auto &B) { return A.priority() < B.priority(); });
    for (auto [Rank, A] : llvm::enumerate(Attempts)) {
      if (Rank < Limits.Jobs)
        resume(A);
      else if (A.Process)
        A.Process->setRunning(false);
    }
  }

  void resume(Attempt &A) {
    try {
      if (!A.Process)
        A.Process = std::make_unique<Worker>(
            [&] { return A.Method.run(restrictTo(A.Of.Question)); },
            Limits.Megabytes);
      A.Process->setRunning(true);
    } catch (const std::system_error &Error) {
      finish(A, {Verdict::Unknown, Error.what()});
    }
  }

  /// The clauses keep their numbers, so certificates refer to the whole system.
  System restrictTo(const Goal &G) const {
    System Restricted = S;
    for (auto [Id, C] : llvm::enumerate(Restricted.Clauses))
      if (G.Query && C.isQuery() && Id != *G.Query)
        C.Constraint = boolean(false);
    return Restricted;
  }

  /// Returns at \p End, or when a worker has finished.
  void runSlice(double End) {
    std::vector<Attempt *> Running;
    std::vector<pollfd> Pipes;
    for (Attempt &A : Attempts)
      if (A.isRunning()) {
        Running.push_back(&A);
        Pipes.push_back({A.Process->descriptor(), POLLIN, 0});
      }

    double Start = wallSeconds();
    bool Finished = Running.empty();
    while (!Finished && wallSeconds() < End) {
      int Milliseconds = 1 + static_cast<int>((End - wallSeconds()) * 1e3);
      if (poll(Pipes.data(), Pipes.size(), std::max(0, Milliseconds)) <= 0)
        continue;
      for (auto [A, Pipe] : llvm::zip_equal(Running, Pipes))
        if (Pipe.revents != 0)
          if (std::optional<Answer> Result = A->Process->receive()) {
            finish(*A, *Result);
            Finished = true;
          }
    }

    double Elapsed = wallSeconds() - Start;
    for (Attempt *A : Running) {
      A->Seconds += Elapsed;
      A->Of.Seconds += Elapsed;
      if (A->Of.Seconds > A->Of.Question.Seconds)
        giveUp(A->Of, "time limit");
    }
  }

  void finish(Attempt &A, const Answer &Result) {
    A.Of.Exhausted.insert(&A.Method);
    if (Result.Outcome != Verdict::Unknown) {
      settle(A.Of, Result);
      return;
    }
    A.Of.Reasons.push_back(A.Method.Name + ": " + Result.Text);
    if (A.Of.Exhausted.size() == Strategies.size())
      settle(A.Of, {Verdict::Unknown, llvm::join(A.Of.Reasons, "; ")});
  }

  void giveUp(GoalState &State, const std::string &Limit) {
    State.Reasons.insert(State.Reasons.begin(), Limit);
    settle(State, {Verdict::Unknown, llvm::join(State.Reasons, "; ")});
  }

  void settle(GoalState &State, const Answer &Result) {
    if (!std::exchange(State.Done, true))
      Report(State.Question, Result);
  }

  const System &S;
  ArrayRef<Strategy> Strategies;
  const RaceLimits &Limits;
  Reporter Report;
  std::vector<GoalState> States;
  std::deque<GoalState *> Waiting;
  std::vector<GoalState *> Active;
  std::list<Attempt> Attempts;
};

} // namespace

void race(const System &S, ArrayRef<Goal> Goals, ArrayRef<Strategy> Strategies,
          const RaceLimits &Limits,
          function_ref<void(const Goal &, const Answer &)> Report) {
  Race(S, Goals, Strategies, Limits, Report).run();
}

} // namespace hornbeam
