//===- Views.cpp - Thread-modular invariants as clauses -------------------===//

#include "Encode/Threads/Views.h"
#include "llvm/ADT/STLExtras.h"
#include <deque>

namespace hornbeam {
namespace {

/// Positions in Program::Threads, in order. A pool can be there twice.
using View = std::vector<unsigned>;

std::vector<View> chooseViews(const Program &P, ThreadView Level) {
  unsigned Count = P.Threads.size();
  std::vector<View> Views;
  if (Level == ThreadView::All || Count == 1) {
    bool HasOnePool =
        llvm::count_if(P.Threads, std::mem_fn(&ThreadCode::IsPool)) == 1;
    View &All = Views.emplace_back();
    for (unsigned Each = 0; Each < Count; ++Each)
      All.insert(All.end(), P.Threads[Each].IsPool && HasOnePool ? 2 : 1, Each);
    return Views;
  }
  for (unsigned First = 0; First < Count; ++First) {
    if (Level == ThreadView::Each)
      Views.push_back({First});
    for (unsigned Second = First + !P.Threads[First].IsPool;
         Level == ThreadView::Pairs && Second < Count; ++Second)
      Views.push_back({First, Second});
  }
  return Views;
}

/// A thread at a position.
using Place = std::pair<unsigned, int>;

class ViewBuilder {
public:
  ViewBuilder(const Program &P, function_ref<Term(int)> Position,
              ArrayRef<View> Views, ProgramClauses &Result)
      : P(P), Position(Position), Views(Views.begin(), Views.end()),
        Result(Result) {
    for (unsigned Thread = 0; Thread < P.Threads.size(); ++Thread)
      findVariables(Thread);
  }

  void run() {
    // Each clause has a copy of a step, once the solver has inlined it.
    constexpr size_t MaxClauses = 20000;
    for (const View &Each : Views)
      addStart(Each);
    for (; !Pending.empty(); Pending.pop_front()) {
      const std::vector<Place> &At = Pending.front();
      for (unsigned Slot = 0; Slot < At.size(); ++Slot)
        addOwnStep(At, Slot);
      for (unsigned Thread = 0; Thread < P.Threads.size(); ++Thread)
        if (P.Threads[Thread].IsPool ||
            !llvm::is_contained(llvm::make_first_range(At), Thread))
          At.size() == 1 ? addReliance(At, Thread)
                         : addInterference(At, Thread);
      if (Result.Stories.size() > MaxClauses)
        throw GiveUp("its threads are too large to encode");
    }
  }

private:
  /// A thread in a clause, with the values of its private variables.
  struct Instance {
    Place At;
    TermMap<Term> Values;
  };
  struct State {
    TermMap<Term> Shared;
    std::vector<Instance> Threads;
  };

  /// Null at a position from which no step leads.
  const ThreadCode::Step *stepAt(Place At) const {
    return At.second < ThreadCode::First
               ? nullptr
               : &P.Threads[At.first].Steps[At.second - ThreadCode::First];
  }
  std::vector<Place> placesOf(unsigned Thread) const {
    std::vector<Place> All;
    for (int Step : llvm::seq<int>(P.Threads[Thread].Steps.size()))
      All.emplace_back(Thread, ThreadCode::First + Step);
    return All;
  }

  /// Fills Common, and Live for this thread.
  void findVariables(unsigned Thread) {
    auto Add = [](Terms &To, const Term &Variable) {
      bool IsNew = llvm::none_of(
          To, [&](const Term &Old) { return same(Old, Variable); });
      if (IsNew)
        To.push_back(Variable);
      return IsNew;
    };
    for (bool Grows = true; std::exchange(Grows, false);)
      for (Place At : placesOf(Thread)) {
        const ProcedureSignature &Step = Result.Signatures[stepAt(At)->Proc];
        TermSet Written = toSet(Step.Outputs);
        for (const Term &Input : Step.Inputs)
          Grows |= Add(P.Private.contains(Input) ? Live[At] : Common, Input);
        for (int Next : stepAt(At)->Next)
          for (const Term &Later : Terms(Live[{Thread, Next}]))
            Grows |= !Written.contains(Later) && Add(Live[At], Later);
      }
  }

  static TermMap<Term> anyValues(ArrayRef<Term> Variables) {
    TermMap<Term> Values;
    for (const Term &Variable : Variables)
      Values.emplace(Variable, freshCopy(Variable));
    return Values;
  }

  TermMap<Term> &holderOf(const Term &Variable, State &S, Instance &Own) const {
    return P.Private.contains(Variable) ? Own.Values : S.Shared;
  }

  /// Any thread at \p At, in the state \p S.
  Instance anyInstance(Place At, State &S) {
    Instance New{At, anyValues(Live[At])};
    const Term &Own = P.Threads[At.first].Position;
    holderOf(Own, S, New)[Own] = Position(At.second);
    return New;
  }

  State anyState(ArrayRef<Place> At) {
    State New{anyValues(Common), {}};
    for (Place Each : At)
      New.Threads.push_back(anyInstance(Each, New));
    return New;
  }

  Terms sharedValues(const State &S) const {
    Terms Values;
    for (const Term &Variable : Common)
      Values.push_back(S.Shared.at(Variable));
    return Values;
  }

  /// Nothing if these threads are no view. It queues a new predicate.
  std::optional<Atom> invariantOf(State S) {
    std::sort(S.Threads.begin(), S.Threads.end(),
              [](auto &A, auto &B) { return A.At < B.At; });
    std::vector<Place> At;
    TermSet Positions;
    std::string Name = "$invariant";
    for (const Instance &Each : S.Threads) {
      At.push_back(Each.At);
      Positions.insert(P.Threads[Each.At.first].Position);
      Name += "." + P.Threads[Each.At.first].Name + "@" +
              std::to_string(Each.At.second);
    }
    auto Threads = llvm::make_first_range(At);
    if (!Views.contains(View(Threads.begin(), Threads.end())))
      return std::nullopt;

    Terms Args;
    auto Pass = [&](ArrayRef<Term> Variables, const TermMap<Term> &Values) {
      for (const Term &Variable : Variables)
        if (!Positions.contains(Variable))
          Args.push_back(Values.at(Variable));
    };
    Pass(Common, S.Shared);
    for (const Instance &Each : S.Threads)
      Pass(Live[Each.At], Each.Values);
    auto [Entry, IsNew] = Invariants.try_emplace(At);
    if (IsNew) {
      Entry->second = Result.Clauses.addPredicate(makePredicateFor(Name, Args));
      Pending.push_back(At);
    }
    return Atom{Entry->second, Args};
  }

  Term areDistinct(ArrayRef<Instance> Threads) const {
    Terms Identities, Differences;
    for (const Instance &Each : Threads)
      if (auto Found = Each.Values.find(P.Identity);
          P.Threads[Each.At.first].IsPool && Found != Each.Values.end()) {
        for (const Term &Other : Identities)
          Differences.emplace_back(Other != Found->second);
        Identities.push_back(Found->second);
      }
    return conjunction(Differences);
  }

  void add(Atom Head, std::vector<Atom> Body, const Term &Constraint,
           ClauseStory Story) {
    Clause New{std::move(Head), std::move(Body), Constraint, {}};
    New.Vars = variablesOf(New.terms());
    Result.Clauses.addClause(std::move(New));
    Result.Stories.push_back(std::move(Story));
  }

  /// Adds a clause for each tuple of positions that \p After can have. Those
  /// before \p Slot are chosen. Only the thread at \p Mover has taken a step,
  /// but it may have started another.
  void addOutcomes(State After, std::optional<unsigned> Mover,
                   ArrayRef<Atom> Body, const Term &Constraint,
                   unsigned Slot = 0) {
    if (Slot == After.Threads.size())
      return add(*invariantOf(After), Body, Constraint,
                 {1, {{boolean(true), /*IsCall=*/true, 1, {}}}});
    auto [Thread, Before] = After.Threads[Slot].At;
    const Term &Variable = P.Threads[Thread].Position;
    Term Now = holderOf(Variable, After, After.Threads[Slot]).at(Variable);
    std::set<int> Choices{Before};
    if (Slot == Mover)
      Choices = stepAt({Thread, Before})->Next;
    else if (Before == ThreadCode::NotStarted && !same(Now, Position(Before)))
      Choices.insert(ThreadCode::First);
    for (int Next : Choices) {
      Instance &Own = After.Threads[Slot];
      Own.At.second = Next;
      // A thread that has just started has written none of its variables.
      Own.Values.merge(anyValues(Live[Own.At]));
      addOutcomes(After, Mover, Body,
                  same(Now, Position(Next))
                      ? Constraint
                      : conjunction({Constraint, Now == Position(Next)}),
                  Slot + 1);
    }
  }

  void addStart(const View &Of) {
    std::vector<Place> At;
    for (unsigned Thread : Of)
      At.emplace_back(Thread, Thread == 0 || P.Threads[Thread].IsPool
                                  ? ThreadCode::First
                                  : ThreadCode::NotStarted);
    State First = anyState(At);
    for (auto &[Variable, Value] : First.Shared)
      if (auto Found = P.Initial.find(Variable); Found != P.Initial.end())
        Value = Found->second;
    add(*invariantOf(First), {}, areDistinct(First.Threads), {});
  }

  Terms inputsOf(State &S, Instance &Mover) const {
    Terms Inputs;
    for (const Term &Variable :
         Result.Signatures[stepAt(Mover.At)->Proc].Inputs)
      Inputs.push_back(holderOf(Variable, S, Mover).at(Variable));
    return Inputs;
  }

  /// Updates \p S and \p Mover, and returns the atom that says how.
  Atom takeStep(State &S, Instance &Mover) const {
    const ProcedureSignature &Step = Result.Signatures[stepAt(Mover.At)->Proc];
    Atom Summary{Step.Summary, inputsOf(S, Mover)};
    for (const Term &Variable : Step.Outputs) {
      Summary.Args.push_back(freshCopy(Variable));
      holderOf(Variable, S, Mover)[Variable] = Summary.Args.back();
    }
    return Summary;
  }

  void addOwnStep(ArrayRef<Place> At, unsigned Slot) {
    const ThreadCode::Step *Step = stepAt(At[Slot]);
    if (!Step)
      return;
    State S = anyState(At);
    Atom Before = *invariantOf(S);
    // One view is enough for a thread's goals.
    auto Threads = llvm::make_first_range(At);
    View Own(Threads.begin(), Threads.end());
    if (std::optional<PredicateId> Called =
            Result.Signatures[Step->Proc].Called;
        Called && Checker.try_emplace(At[Slot].first, Own).first->second == Own)
      add({*Called, inputsOf(S, S.Threads[Slot])}, {Before}, boolean(true),
          {1, {}});
    Atom Summary = takeStep(S, S.Threads[Slot]);
    addOutcomes(S, Slot, {Before, Summary}, boolean(true));
  }

  bool changesShared(Place At) const {
    return !llvm::all_of(
        Result.Signatures[stepAt(At)->Proc].Outputs,
        [&](const Term &Output) { return P.Private.contains(Output); });
  }

  void addInterference(ArrayRef<Place> At, unsigned Thread) {
    for (Place From : placesOf(Thread)) {
      if (!changesShared(From))
        continue;
      State S = anyState(At);
      Instance Other = anyInstance(From, S);
      std::vector<Atom> Body{*invariantOf(S)};
      for (unsigned Slot = 0; Slot < At.size(); ++Slot) {
        State Replaced = S;
        Replaced.Threads[Slot] = Other;
        if (std::optional<Atom> Known = invariantOf(std::move(Replaced)))
          Body.push_back(std::move(*Known));
      }
      std::vector<Instance> All = S.Threads;
      All.push_back(Other);
      Body.push_back(takeStep(S, Other));
      addOutcomes(S, std::nullopt, Body, areDistinct(All));
    }
  }

  /// What the steps of \p Thread can do to the shared variables.
  PredicateId guaranteeOf(unsigned Thread) {
    if (auto Found = Guarantees.find(Thread); Found != Guarantees.end())
      return Found->second;
    PredicateId New = Guarantees[Thread] =
        Result.Clauses.addPredicate(makePredicateFor(
            "$guarantee." + P.Threads[Thread].Name, concat({Common, Common})));
    for (Place From : placesOf(Thread)) {
      if (!changesShared(From))
        continue;
      State S = anyState(From);
      Terms Before = sharedValues(S);
      std::vector<Atom> Body{*invariantOf(S)};
      Body.push_back(takeStep(S, S.Threads.front()));
      add({New, concat({Before, sharedValues(S)})}, std::move(Body),
          boolean(true), {});
    }
    return New;
  }

  /// For a view of one thread, interference needs no clause for each pair.
  void addReliance(ArrayRef<Place> At, unsigned Thread) {
    State Before = anyState(At), After{anyValues(Common), Before.Threads};
    Atom Step{guaranteeOf(Thread),
              concat({sharedValues(Before), sharedValues(After)})};
    addOutcomes(After, std::nullopt, {*invariantOf(Before), Step},
                boolean(true));
  }

  const Program &P;
  function_ref<Term(int)> Position;
  const std::set<View> Views;
  ProgramClauses &Result;
  /// The variables that last from one step to another: the shared ones, and the
  /// private ones at each place.
  Terms Common;
  std::map<Place, Terms> Live;
  std::map<std::vector<Place>, PredicateId> Invariants;
  std::deque<std::vector<Place>> Pending;
  /// By thread.
  std::map<unsigned, PredicateId> Guarantees;
  std::map<unsigned, View> Checker;
};

} // namespace

bool addViews(const Program &P, ThreadView Level,
              function_ref<Term(int)> Position, ProgramClauses &Result) {
  std::vector<View> Views = chooseViews(P, Level);
  ViewBuilder(P, Position, Views, Result).run();
  return Views.size() == 1 &&
         llvm::none_of(P.Threads, std::mem_fn(&ThreadCode::IsPool));
}

} // namespace hornbeam
