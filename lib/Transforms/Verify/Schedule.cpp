//===- Schedule.cpp - The provers, and their turns ------------------------===//

#include "Verify/Schedule.h"
#include "Abstract/AbstractProver.h"
#include "Encode/HornProver.h"
#include "Execute/Execute.h"
#include "Verify/Cache/ProofCache.h"
#include "Verify/Obstacles.h"
#include "llvm/ADT/StringExtras.h"
#include <cmath>

using namespace llvm;

namespace hornbeam {
namespace {

struct Listing {
  StringLiteral Name;
  std::unique_ptr<Prover> (*Create)(const Task &);
};

/// The cheap ones come first.
constexpr Listing Catalogue[] = {{"execute", createExecuteProver},
                                 {"abstract", createAbstractProver},
                                 {"horn", createHornProver}};

/// A longer turn wastes less, and makes the others wait for their news.
constexpr double TurnSeconds = 0.15;
/// On a clock that counts work, even a turn without any must take some time.
constexpr double SecondsPerIdleTurn = 0.001;
/// If the contracts are not proved by then, the rest of the time goes to what
/// can be decided without them.
constexpr double ShareOfContracts = 0.6;
/// Once a contract has failed, the round goes on only to find what rests on it.
constexpr double LeastAfterFailure = 1, ShareAfterFailure = 0.05;
/// How long after the time limit a prover may still give its reasons.
constexpr double GraceSeconds = 0.2;

} // namespace

bool prefersHorn(const Options &Opts) {
  return Opts.WantsInvariants || Opts.OnlyTheory ||
         any_of(Opts.SolverFlags, [](StringRef Flag) {
           return !Flag.starts_with("--cache=") && !Flag.starts_with("--jobs=");
         });
}

std::vector<StringRef> proverNames() {
  std::vector<StringRef> Names;
  for (const Listing &Each : Catalogue)
    Names.push_back(Each.Name);
  return Names;
}

void runProvers(const Task &Work) {
  const Options &Opts = Work.Opts;
  double GivesUpAt = clockSeconds() + Opts.secondsLeft() * ShareOfContracts;
  auto IsHopeless = [&] {
    if (!Work.Book.failedContracts().empty())
      GivesUpAt =
          std::min(GivesUpAt,
                   clockSeconds() + std::max(LeastAfterFailure,
                                             Opts.Timeout * ShareAfterFailure));
    return !Work.Book.unprovedContracts().empty() && clockSeconds() > GivesUpAt;
  };
  struct Running {
    std::unique_ptr<Prover> Worker;
    bool HasWork = true;
  };
  ProofCache Cache(Work);
  Cache.recall();
  std::vector<Running> All;
  for (const Listing &Each : Catalogue)
    if (Opts.Provers.empty() || Opts.Provers.contains(Each.Name.str())) {
      All.push_back({Each.Create(Work)});
      All.back().Worker->start();
    }

  // The analysis may be stopped at its limit, before it can give advice.
  double AdvisesWhenLeft = Opts.Timeout / 4;
  auto CountBusy = [&] {
    return count_if(All, std::mem_fn(&Running::HasWork));
  };
  while (CountBusy() > 0 && Opts.secondsLeft() > -GraceSeconds &&
         Work.Book.UsageError.empty() && !IsHopeless())
    for (Running &Each : All) {
      double Left = Opts.secondsLeft();
      Each.HasWork = Each.Worker->takeTurn(std::clamp(Left, 0.01, TurnSeconds),
                                           CountBusy() == Each.HasWork);
      spend(SecondsPerIdleTurn);
      Cache.store(/*IsLast=*/false);
      if (Opts.secondsLeft() < AdvisesWhenLeft) {
        AdvisesWhenLeft = -HUGE_VAL;
        pointAtObstacles(Work);
      }
    }
  Cache.store(/*IsLast=*/true);
  pointAtObstacles(Work);
  if (Opts.secondsLeft() > 0)
    Work.Book.close(IsHopeless() ? "its share of the time ran out"
                                 : "no prover that ran could decide it");
}

} // namespace hornbeam
