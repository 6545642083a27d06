//===- Rounds.cpp - A race that every run decides alike -------------------===//
//
// A worker that is inside Z3 cannot tell how far it has got. So in each round
// every strategy starts afresh with a larger budget of work, and the first in
// the list that has an answer wins. The tasks take their rounds in turn.
//
//===----------------------------------------------------------------------===//

#include "Race.h"
#include "Worker.h"
#include "hornbeam/Support/Clock.h"
#include "llvm/ADT/StringExtras.h"

namespace hornbeam {
namespace {

/// The budget of the first round, for each unit of weight. Faster growth
/// repeats less work, and lets the early strategies waste more.
constexpr double FirstSecondsPerWeight = 0.01, Growth = 3;
/// A second of the limit buys the work of this many processors.
constexpr double NominalCores = 2;

struct Contest {
  /// Its strategies are those that have not given up.
  Task Work;
  double SecondsPerWeight = FirstSecondsPerWeight, Spent = 0;
  std::vector<std::string> Reasons = {};

  void giveUp(bool IsOutOfTime) {
    if (IsOutOfTime)
      Reasons.insert(Reasons.begin(), "time limit");
    Work.Report({Verdict::Unknown, llvm::join(Reasons, "; ")});
  }
};

class Rounds {
public:
  explicit Rounds(const SolverOptions &Options)
      : Options(Options), Left(NominalCores * Options.Seconds) {}

  void run(Agenda &Tasks) {
    std::deque<Contest> Queue;
    while (Left > 0 && !(Tasks.empty() && Queue.empty())) {
      if (!Tasks.empty()) {
        Queue.push_front({Tasks.front()()});
        Tasks.pop_front();
      }
      Contest Next = std::move(Queue.front());
      Queue.pop_front();
      if (!playRound(Next))
        Queue.push_back(std::move(Next));
    }
    for (Contest &Each : Queue)
      Each.giveUp(/*IsOutOfTime=*/true);
  }

private:
  /// Whether it has been reported.
  bool playRound(Contest &Own) {
    std::vector<Strategy> &All = Own.Work.Strategies;
    double Weights = 0;
    for (const Strategy &Each : All)
      Weights += Each.Weight;
    double Most = std::min(Left, Own.Work.Seconds - Own.Spent) / Weights;
    double Rate = std::min(Own.SecondsPerWeight, Most);
    Own.SecondsPerWeight *= Growth;

    std::vector<Worker> Workers(All.size());
    std::vector<Strategy> Remaining;
    size_t Started = 0;
    for (auto [Position, Method] : llvm::enumerate(All)) {
      for (; Started < std::min(All.size(), Position + Options.Jobs); ++Started)
        if (llvm::Error E = Workers[Started].start(
                All[Started], *Own.Work.Clauses, Options.Megabytes,
                Rate * All[Started].Weight)) {
          Own.Work.Report({Verdict::Unknown, toString(std::move(E))});
          return true;
        }
      std::optional<Answer> Result;
      while (!Result)
        Result = Workers[Position].receive();
      double Budget = Rate * Method.Weight,
             Used = std::min(Budget, Workers[Position].Used.value_or(Budget));
      Own.Spent += Used;
      Left -= Used;
      spend(Used / NominalCores);
      if (Result->Outcome != Verdict::Unknown) {
        Own.Work.Report(*Result);
        return true;
      }
      // It may have kept a part of its time for a later phase.
      if (Workers[Position].Used && Used > Budget / 4)
        Remaining.push_back(Method);
      else
        Own.Reasons.push_back(Method.Name + ": " + Result->Text);
    }
    All = std::move(Remaining);
    if (!All.empty() && Rate < Most)
      return false;
    Own.giveUp(/*IsOutOfTime=*/!All.empty());
    return true;
  }

  const SolverOptions &Options;
  double Left;
};

} // namespace

void raceByWork(Agenda &Tasks, const SolverOptions &Options) {
  Rounds(Options).run(Tasks);
}

} // namespace hornbeam
