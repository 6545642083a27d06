//===- Solver.cpp - Solve with a portfolio --------------------------------===//
//
// A goal is first tried on what earlier goals have proved, then on growing
// slices around its query. So the work for an assertion that depends only on
// the code near it does not grow with the program.
//
//===----------------------------------------------------------------------===//

#include "Cache.h"
#include "Race.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "hornbeam/Horn/IR/Slice.h"
#include "hornbeam/Support/Process.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

using Continuation = std::function<void(const Answer &)>;

/// Turns clauses into tasks: one for the cache, and on a miss one to solve.
class Planner {
public:
  explicit Planner(const SolverOptions &Options)
      : Options(Options), EndsAt(wallSeconds() + Options.Seconds) {}

  Task plan(const System &S, double Seconds, const Continuation &Done) {
    if (Options.CacheFolder.empty())
      return solving(S, Seconds, Done);
    Cache Store(Options.CacheFolder, S);
    Continuation Keep = [this, Store, Done](const Answer &Result) {
      if (llvm::Error E = Store.keep(Result)) {
        std::string Cause = toString(std::move(E));
        if (!std::exchange(HasWarned, true))
          Options.Warn(Cause);
      }
      Done(Result);
    };
    return {&S,
            {Store.strategy()},
            NoTimeLimit,
            [=, this, &S](const Answer &Result) {
              if (Result.Outcome != Verdict::Unknown)
                return Keep(Result);
              Tasks.emplace_front(
                  [=, this, &S] { return solving(S, Seconds, Keep); });
            }};
  }

  void run() {
    if (Options.IsDeterministic)
      raceByWork(Tasks, Options);
    else
      race(Tasks, Options, EndsAt);
  }

  Agenda Tasks;

private:
  Task solving(const System &S, double Seconds, Continuation Done) const {
    return {&S,
            Options.Strategies(S, std::min(Seconds, EndsAt - wallSeconds())),
            Options.IsRemote ? NoTimeLimit : Seconds, std::move(Done)};
  }

  const SolverOptions &Options;
  double EndsAt;
  bool HasWarned = false;
};

struct Stage {
  size_t Clauses;
  double Seconds;
};
constexpr Stage Stages[] = {
    {0, 0.1}, {8, 0.25}, {64, 0.5}, {512, 1}, {~size_t(0), NoTimeLimit}};
constexpr size_t LastStage = std::size(Stages) - 1;

class GoalSolver {
public:
  using Reporter = function_ref<void(const Goal &, const Answer &)>;

  GoalSolver(const System &S, ArrayRef<Goal> Goals,
             const SolverOptions &Options, Reporter Report)
      : S(S), Graph(S), Goals(Goals), Options(Options), Report(Report),
        Plans(Options), Invariants(Model::constant(S, true)),
        IsAnswered(Goals.size()) {}

  void run() {
    for (const Goal &G : Goals)
      Plans.Tasks.emplace_back(
          [this, &G] { return plan(G, Options.IsRemote ? LastStage : 0); });
    Plans.run();
    for (auto [G, Answered] : llvm::zip_equal(Goals, IsAnswered))
      if (!Answered)
        Report(G, {Verdict::Unknown, "time limit"});
  }

private:
  Task plan(const Goal &G, size_t Level) {
    // For a few goals, the time on slices that turn out too small is not won
    // back.
    constexpr size_t FewGoals = 8;
    auto Part = std::make_shared<Slice>(S, Graph, G.Query,
                                        Stages[Level].Clauses, Invariants);
    if (!Part->IsExact &&
        (Level == 0 ? !Part->UsesInvariants : Goals.size() <= FewGoals))
      return plan(G, Level + 1);
    return Plans.plan(
        Part->Copies,
        Part->IsExact ? G.Seconds : std::min(G.Seconds, Stages[Level].Seconds),
        [this, &G, Part, Level](const Answer &Result) {
          if (std::optional<Answer> Final = lift(*Part, Result)) {
            IsAnswered[&G - Goals.data()] = true;
            Report(G, *Final);
            return;
          }
          // The other goals have their small slices first.
          Plans.Tasks.emplace_back(
              [this, &G, Level] { return plan(G, Level + 1); });
        });
  }

  /// Nothing if the answer says nothing of the whole system.
  std::optional<Answer> lift(const Slice &Part, Answer Result) {
    if (Result.Outcome == Verdict::Unknown)
      return Part.IsExact ? std::optional(Result) : std::nullopt;
    llvm::Expected<Certificate> Proof =
        readCertificate(Part.Copies, Result.Text, "certificate");
    if (!Proof)
      return Answer{Verdict::Unknown, toString(Proof.takeError())};
    if (const auto *M = std::get_if<Model>(&*Proof)) {
      for (auto [P, Formula] :
           llvm::zip_equal(Part.PredicateOrigins, M->Formulas))
        remember(P, Formula);
      return Result;
    }
    const auto &Refutation = std::get<Derivation>(*Proof);
    if (!Part.assumptionsIn(Refutation).empty())
      return std::nullopt;
    Result.Text.clear();
    llvm::raw_string_ostream OS(Result.Text);
    printCertificate(OS, S, Part.collapse(Refutation));
    return Result;
  }

  void remember(PredicateId P, const Term &Formula) {
    // A predicate that many goals share must not grow with their number.
    constexpr size_t MaxLemmas = 32;
    Terms Lemmas = conjuncts(conjunction({Formula, Invariants.Formulas[P]}));
    Invariants.Formulas[P] =
        conjunction(ArrayRef(Lemmas).take_front(MaxLemmas));
  }

  const System &S;
  Hypergraph Graph;
  ArrayRef<Goal> Goals;
  const SolverOptions &Options;
  Reporter Report;
  Planner Plans;
  Model Invariants;
  std::vector<char> IsAnswered;
};

} // namespace

Answer solve(const System &S, const SolverOptions &Options) {
  Answer Result{Verdict::Unknown, "time limit"};
  Planner Plans(Options);
  Plans.Tasks.emplace_back([&] {
    return Plans.plan(S, NoTimeLimit, [&](const Answer &A) {
      Result = A;
      Options.OnAnswer(A);
    });
  });
  Plans.run();
  return Result;
}

void solveEach(const System &S, ArrayRef<Goal> Goals,
               const SolverOptions &Options,
               function_ref<void(const Goal &, const Answer &)> Report) {
  GoalSolver(S, Goals, Options, Report).run();
}

} // namespace hornbeam
