//===- ADCL.cpp - The calculus and its strategy ---------------------------===//

#include "hornbeam/Horn/Engines/ADCL.h"
#include "Language.h"
#include "Saturation.h"
#include "Trace.h"
#include "hornbeam/Horn/Engines/Exchange.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/bit.h"
#include <deque>
#include <random>
#include <set>

namespace hornbeam::adcl {
namespace {

/// 1, 1, 2, 1, 1, 2, 4, ..., counting from 1.
unsigned luby(unsigned Index) {
  while (!llvm::has_single_bit(Index + 1))
    Index -= llvm::bit_floor(Index) - 1;
  return (Index + 1) / 2;
}

class Search {
public:
  Search(const System &S, const EngineContext &Context)
      : S(S), Context(Context), Limit(Context.Limit), Random(Context.Seed),
        Path(Limit), Scratch(Limit) {
    constexpr unsigned EffortPerQuery = 200000;
    Scratch.limitEffort(EffortPerQuery);
    for (ClauseId Id = 0; Id < S.Clauses.size(); ++Id)
      add(Transition::original(S, Id));
  }

  Certificate run() {
    while (true) {
      if (shouldRestart()) {
        // The search may never be exhausted, even if few states are reachable.
        if (auto M = llvm::has_single_bit(Restarts + 1) ? buildModel()
                                                        : std::nullopt)
          return std::move(*M);
        restart();
      }
      if (step()) {
        if (!Path.head())
          return refute();
        if (covered())
          Path.backtrack();
        else
          while (accelerate())
            ;
      } else if (Path.size() > 0) {
        Path.backtrack();
      } else if (std::optional<Model> M = prove()) {
        return std::move(*M);
      }
    }
  }

private:
  /// What is known of one sequence of letters that forms a loop.
  struct WordInfo {
    /// Learned clauses whose language includes it, among the first Tested.
    std::vector<const Transition *> Including;
    size_t Tested = 0;
    unsigned Attempts = 0;
  };

  bool step() {
    if (Path.size() >= MaxDepth) {
      CutOff = true;
      return tryClauses(/*QueriesOnly=*/true);
    }
    return tryClauses(/*QueriesOnly=*/false);
  }

  bool tryClauses(bool QueriesOnly) {
    ++StepsThisRun;
    return llvm::any_of(Outgoing[Path.head()], [&](const Transition *T) {
      return !(QueriesOnly && T->To) && isOffered(*T) && Path.step(*T);
    });
  }

  /// The loops of other workers can also lead astray, so most runs do without.
  bool isOffered(const Transition &T) const {
    return Restarts % 3 == 1 || !Received.contains(&T);
  }

  /// Where the recursive suffixes of the trace start, shortest first.
  std::vector<size_t> loopStarts() const {
    constexpr size_t MaxLoops = 8;
    std::vector<size_t> Starts;
    ArrayRef<Trace::Element> Elements = Path.elements();
    for (size_t I = Elements.size(); I-- > 0 && Starts.size() < MaxLoops;) {
      bool IsOneLearned = I + 1 == Elements.size() && Elements[I].Applied->Loop;
      if (Elements[I].Applied->From == Path.head() && !IsOneLearned)
        Starts.push_back(I);
    }
    return Starts;
  }

  Language language(size_t Start) const {
    Language Suffix;
    for (const Trace::Element &E : Path.elements().drop_front(Start)) {
      auto It = Languages.find(E.Applied);
      Suffix.append(It != Languages.end() ? It->second : Language(E.Letter));
    }
    return Suffix;
  }

  WordInfo &info(size_t Start) {
    std::vector<unsigned> Word;
    for (const Trace::Element &E : Path.elements().drop_front(Start))
      Word.push_back(E.Letter);
    return Words[Word];
  }

  bool covered() {
    return llvm::any_of(loopStarts(),
                        [&](size_t Start) { return isRedundant(Start); });
  }

  /// Acceleration may lose behaviours, so a language that includes the suffix
  /// is not enough: its clause must also do what the suffix just did.
  bool isRedundant(size_t Start) {
    WordInfo &Info = info(Start);
    if (Info.Tested < Clauses.size()) {
      Language Suffix = language(Start);
      for (; Info.Tested < Clauses.size(); ++Info.Tested)
        if (auto It = Languages.find(&Clauses[Info.Tested]);
            It != Languages.end() && It->second.includes(Suffix))
          Info.Including.push_back(It->first);
    }
    return llvm::any_of(Info.Including, [&](const Transition *T) {
      const Assignment &Witness = Path.witness();
      Arguments Sample{Witness.values(Path.elements()[Start].Args.Pre),
                       Witness.values(Path.elements().back().Args.Post),
                       T->Vars.Locals};
      return !Scratch.proves(negation(T->instantiate(T->Formula, Sample)));
    });
  }

  bool accelerate() {
    return llvm::any_of(loopStarts(), [&](size_t Start) {
      const Transition *Learned = learn(Start);
      return Learned && Path.replaceSuffix(Start, *Learned);
    });
  }

  const Transition *learn(size_t Start) {
    WordInfo &Info = info(Start);
    if (Info.Attempts > Restarts / 8 || isRedundant(Start))
      return nullptr;
    ++Info.Attempts;

    ArrayRef<Trace::Element> Suffix = Path.elements().drop_front(Start);
    Terms Literals;
    for (const Trace::Element &E : Suffix)
      append(Literals, implicant(E.condition(), Path.witness()));
    std::optional<Transition> Learned = Transition::accelerate(
        std::vector<Application>(Suffix.begin(), Suffix.end()), Literals,
        Path.witness(), Scratch);
    if (!Learned)
      return nullptr;
    ++LearnedThisRun;
    const Transition *T = add(std::move(*Learned));
    Languages.emplace(T, language(Start).repeated());
    if (Context.Peers)
      Context.Peers->share(*T);
    return T;
  }

  Derivation refute() {
    Derivation D;
    std::optional<StepId> Last;
    for (const Trace::Element &E : Path.elements())
      Last = derive(
          S, {E.Applied, E.Args.with(Path.witness().values(E.Args.all()))},
          Last, D);
    return D;
  }

  /// The search is exhausted. That rests on approximations, so it only counts
  /// if a model can be built; otherwise the search starts again.
  std::optional<Model> prove() {
    constexpr unsigned MaxExhaustions = 8;
    if (CutOff) {
      MaxDepth *= 2;
    } else if (++Exhaustions > MaxExhaustions) {
      throw GiveUp("ADCL found neither a refutation nor a model");
    } else if (llvm::has_single_bit(Exhaustions)) {
      if (std::optional<Model> M = buildModel(0.25 * Exhaustions))
        return M;
    }
    restart();
    return std::nullopt;
  }

  /// Takes at most a tenth of the time spent so far, plus \p Seconds.
  std::optional<Model> buildModel(double Seconds = 0) const {
    std::vector<const Transition *> NewestFirst;
    for (const Transition &T : llvm::reverse(Clauses))
      NewestFirst.push_back(&T);
    try {
      return saturate(
          S, NewestFirst,
          Limit.within(Seconds + (Deadline::now() - StartedAt) / 10));
    } catch (const GiveUp &) {
      Limit.enforce();
      return std::nullopt;
    }
  }

  bool shouldRestart() const {
    constexpr unsigned LearnedPerUnit = 10, StepsPerUnit = 200;
    unsigned Units = luby(Restarts + 1);
    return LearnedThisRun >= Units * LearnedPerUnit ||
           StepsThisRun >= Units * (StepsPerUnit + MaxDepth);
  }

  void restart() {
    ++Restarts;
    if (CutOff)
      MaxDepth += 1 + MaxDepth / 8;
    LearnedThisRun = StepsThisRun = 0;
    CutOff = false;
    Path.restart(Random() % (1U << 30));
    if (Context.Peers)
      for (const Transition *T : Context.Peers->receiveLoops()) {
        Context.count("loops received");
        Received.insert(add(*T));
      }
    for (auto &Candidates : llvm::make_second_range(Outgoing)) {
      llvm::shuffle(Candidates.begin(), Candidates.end(), Random);
      prioritise(Candidates);
    }
  }

  const Transition *add(Transition New) {
    const Transition *T = &Clauses.emplace_back(std::move(New));
    Outgoing[T->From].push_back(T);
    prioritise(Outgoing[T->From]);
    return T;
  }

  /// Queries, then learned clauses, then the others.
  static void prioritise(std::vector<const Transition *> &Candidates) {
    std::vector<const Transition *> Ordered;
    for (int Rank : {0, 1, 2})
      for (const Transition *T : Candidates)
        if ((!T->To ? 0 : T->Loop ? 1 : 2) == Rank)
          Ordered.push_back(T);
    Candidates = std::move(Ordered);
  }

  const System &S;
  const EngineContext &Context;
  Deadline Limit;
  double StartedAt = Deadline::now();
  std::mt19937 Random;
  Trace Path;
  Session Scratch;

  std::deque<Transition> Clauses;
  std::set<const Transition *> Received;
  /// The sequences of original implicants that each of its own learned clauses
  /// stands for.
  std::map<const Transition *, Language> Languages;
  std::map<std::optional<PredicateId>, std::vector<const Transition *>>
      Outgoing;
  std::map<std::vector<unsigned>, WordInfo> Words;

  /// Depth-first search needs a bound, which grows whenever it was reached.
  size_t MaxDepth = 16 + 2 * S.Clauses.size();
  bool CutOff = false;
  unsigned Restarts = 0, Exhaustions = 0, LearnedThisRun = 0, StepsThisRun = 0;
};

class ADCL final : public Engine {
public:
  Certificate solve(const System &S, const EngineContext &Context) override {
    if (!S.isLinear())
      throw GiveUp("ADCL needs linear clauses");
    return Search(S, Context).run();
  }
};

} // namespace
} // namespace hornbeam::adcl

std::unique_ptr<hornbeam::Engine> hornbeam::createADCL() {
  return std::make_unique<adcl::ADCL>();
}
