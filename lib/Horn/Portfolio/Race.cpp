//===- Race.cpp - Racing strategies in workers ----------------------------===//
//
// There is one attempt per goal and strategy. The processors go to the attempts
// that have had the least time for their weight, so a hard goal hides no other,
// and a worker starts only when its turn comes.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Portfolio/Race.h"
#include "Worker.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include <chrono>
#include <list>
#include <poll.h>

namespace hornbeam {
namespace {

constexpr double SliceSeconds = 0.05;
/// Suspended workers hold memory, so beyond this many, one makes room.
constexpr size_t MaxSuspended = 48;

double wallSeconds() {
  using namespace std::chrono;
  return duration<double>(steady_clock::now().time_since_epoch()).count();
}

class Race {
public:
  using Reporter = function_ref<void(const Goal &, const Answer &)>;

  Race(const System &S, ArrayRef<Goal> Goals, ArrayRef<Strategy> Strategies,
       const RaceLimits &Limits, Reporter Report)
      : S(S), Limits(Limits), Report(Report) {
    for (const Goal &G : Goals)
      States.push_back({G});
    for (const Strategy &Method : Strategies)
      for (GoalState &State : States) {
        Attempts.push_back({State, Method});
        ++State.AttemptsLeft;
      }
  }

  void run() {
    double End = wallSeconds() + Limits.Seconds;
    while (!Attempts.empty() && wallSeconds() < End) {
      schedule();
      runSlice(std::min(End, wallSeconds() + SliceSeconds));
      Attempts.remove_if([](const Attempt &A) { return A.Over || A.Of.Done; });
    }
    Attempts.clear();
    for (GoalState &State : States)
      giveUp(State, "time limit");
  }

private:
  struct GoalState {
    const Goal &Question;
    size_t AttemptsLeft = 0;
    double Seconds = 0;
    bool Done = false;
    std::vector<std::string> Reasons;
  };

  struct Attempt {
    GoalState &Of;
    const Strategy &Method;
    double Seconds = 0;
    bool Over = false;
    std::unique_ptr<Worker> Process;

    /// Every attempt gets a first slice before any gets a second.
    double priority() const { return Seconds / Method.Weight; }
    bool isRunning() const { return Process && Process->isRunning(); }
  };

  void schedule() {
    Attempts.sort([](auto &A, auto &B) { return A.priority() < B.priority(); });
    size_t Suspended = 0;
    for (auto [Rank, A] : llvm::enumerate(Attempts)) {
      if (Rank < Limits.Jobs)
        resume(A);
      else if (A.Process && ++Suspended > MaxSuspended)
        A.Process.reset();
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
      if ((A->Of.Seconds += Elapsed) > A->Of.Question.Seconds)
        giveUp(A->Of, "time limit");
    }
  }

  void finish(Attempt &A, const Answer &Result) {
    A.Over = true;
    if (Result.Outcome != Verdict::Unknown) {
      settle(A.Of, Result);
      return;
    }
    A.Of.Reasons.push_back(A.Method.Name + ": " + Result.Text);
    if (--A.Of.AttemptsLeft == 0)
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
  const RaceLimits &Limits;
  Reporter Report;
  std::vector<GoalState> States;
  std::list<Attempt> Attempts;
};

} // namespace

void race(const System &S, ArrayRef<Goal> Goals, ArrayRef<Strategy> Strategies,
          const RaceLimits &Limits,
          function_ref<void(const Goal &, const Answer &)> Report) {
  Race(S, Goals, Strategies, Limits, Report).run();
}

} // namespace hornbeam
