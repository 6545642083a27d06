//===- Views.cpp - Thread-modular invariants as clauses -------------------===//

#include "Encode/Threads/Views.h"
#include "llvm/ADT/STLExtras.h"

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

class ViewBuilder {
public:
  ViewBuilder(const Program &P, ProgramClauses &Result)
      : P(P), Result(Result), Own(P.Threads.size()) {
    TermSet Seen;
    for (auto [Thread, Variables] : llvm::zip_equal(P.Threads, Own)) {
      TermSet SeenHere;
      for (unsigned Step : Thread.Steps)
        for (const Term &Input : Result.Signatures[Step].Inputs)
          if (bool IsPrivate = P.Private.contains(Input);
              (IsPrivate ? SeenHere : Seen).insert(Input).second)
            (IsPrivate ? Variables : Common).push_back(Input);
    }
  }

  void run(ArrayRef<View> Views) {
    // Each clause has a copy of a step, once the solver has inlined it.
    constexpr size_t MaxClauses = 20000;
    for (const View &Each : Views)
      declare(Each);
    for (const View &Each : Views) {
      addStart(Each);
      for (unsigned Slot = 0; Slot < Each.size(); ++Slot)
        addOwnSteps(Each, Slot);
      for (unsigned Thread = 0; Thread < P.Threads.size(); ++Thread)
        if (P.Threads[Thread].IsPool || !llvm::is_contained(Each, Thread))
          addInterference(Each, Thread);
      if (Result.Stories.size() > MaxClauses)
        throw GiveUp("its threads are too large to encode");
    }
  }

private:
  /// A thread in a clause, with the values of its private variables.
  struct Instance {
    unsigned Thread;
    TermMap<Term> Values;
  };
  struct State {
    TermMap<Term> Shared;
    std::vector<Instance> Threads;
  };

  static TermMap<Term> anyValues(ArrayRef<Term> Variables) {
    TermMap<Term> Values;
    for (const Term &Variable : Variables)
      Values.emplace(Variable, freshCopy(Variable));
    return Values;
  }

  State anyState(const View &Of) const {
    State New{anyValues(Common), {}};
    for (unsigned Thread : Of)
      New.Threads.push_back({Thread, anyValues(Own[Thread])});
    return New;
  }

  Terms argumentsOf(const State &S) const {
    Terms Args;
    for (const Term &Variable : Common)
      Args.push_back(S.Shared.at(Variable));
    for (const Instance &Each : S.Threads)
      for (const Term &Variable : Own[Each.Thread])
        Args.push_back(Each.Values.at(Variable));
    return Args;
  }

  /// Nothing if these threads are no view.
  std::optional<Atom> invariantOf(State S) const {
    std::sort(S.Threads.begin(), S.Threads.end(),
              [](auto &A, auto &B) { return A.Thread < B.Thread; });
    View Of;
    for (const Instance &Each : S.Threads)
      Of.push_back(Each.Thread);
    auto Found = Invariants.find(Of);
    return Found == Invariants.end()
               ? std::nullopt
               : std::optional(Atom{Found->second, argumentsOf(S)});
  }

  void declare(const View &Of) {
    std::string Name = "$invariant";
    for (unsigned Thread : Of)
      Name += "." + P.Threads[Thread].Name;
    Invariants[Of] = Result.Clauses.addPredicate(
        makePredicateFor(Name, argumentsOf(anyState(Of))));
  }

  Term areDistinct(ArrayRef<Instance> Threads) const {
    Terms Identities, Differences;
    for (const Instance &Each : Threads)
      if (auto Found = Each.Values.find(P.Identity);
          P.Threads[Each.Thread].IsPool && Found != Each.Values.end()) {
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

  void addStart(const View &Of) {
    State First = anyState(Of);
    auto Initialise = [&](TermMap<Term> &Values) {
      for (auto &[Variable, Value] : Values)
        if (auto Found = P.Initial.find(Variable); Found != P.Initial.end())
          Value = Found->second;
    };
    Initialise(First.Shared);
    for (Instance &Each : First.Threads)
      Initialise(Each.Values);
    add(*invariantOf(First), {}, areDistinct(First.Threads), {});
  }

  Terms inputsOf(const ProcedureSignature &Step, const State &S,
                 const Instance &Mover) const {
    Terms Inputs;
    for (const Term &Variable : Step.Inputs)
      Inputs.push_back((P.Private.contains(Variable) ? Mover.Values : S.Shared)
                           .at(Variable));
    return Inputs;
  }

  /// Updates \p S and \p Mover, and returns the atom that says how.
  Atom take(const ProcedureSignature &Step, State &S, Instance &Mover) const {
    Atom Summary{Step.Summary, inputsOf(Step, S, Mover)};
    for (const Term &Variable : Step.Outputs) {
      Summary.Args.push_back(freshCopy(Variable));
      (P.Private.contains(Variable) ? Mover.Values : S.Shared)[Variable] =
          Summary.Args.back();
    }
    return Summary;
  }

  void addOwnSteps(const View &Of, unsigned Slot) {
    bool HasGoals = Checked.insert(Of[Slot]).second;
    for (unsigned Proc : P.Threads[Of[Slot]].Steps) {
      const ProcedureSignature &Step = Result.Signatures[Proc];
      State S = anyState(Of);
      Atom Before = *invariantOf(S);
      if (HasGoals && Step.Called)
        add({*Step.Called, inputsOf(Step, S, S.Threads[Slot])}, {Before},
            boolean(true), {1, {}});
      Atom Summary = take(Step, S, S.Threads[Slot]);
      add(*invariantOf(S), {Before, Summary}, boolean(true),
          {1, {{boolean(true), /*IsCall=*/true, 1, {}}}});
    }
  }

  void addInterference(const View &Of, unsigned Thread) {
    for (unsigned Proc : P.Threads[Thread].Steps) {
      const ProcedureSignature &Step = Result.Signatures[Proc];
      if (llvm::all_of(Step.Outputs, [&](const Term &Output) {
            return P.Private.contains(Output);
          }))
        continue;
      State S = anyState(Of);
      Instance Other{Thread, anyValues(Own[Thread])};
      std::vector<Atom> Body{*invariantOf(S)};
      for (unsigned Slot = 0; Slot < Of.size(); ++Slot) {
        State Replaced = S;
        Replaced.Threads[Slot] = Other;
        if (std::optional<Atom> Known = invariantOf(std::move(Replaced)))
          Body.push_back(std::move(*Known));
      }
      std::vector<Instance> All = S.Threads;
      All.push_back(Other);
      Body.push_back(take(Step, S, Other));
      add(*invariantOf(S), std::move(Body), areDistinct(All), {});
    }
  }

  const Program &P;
  ProgramClauses &Result;
  /// The variables that last from one step to another: the shared ones, and
  /// those of each thread.
  Terms Common;
  std::vector<Terms> Own;
  std::map<View, PredicateId> Invariants;
  /// The threads whose goals some view has.
  std::set<unsigned> Checked;
};

} // namespace

bool addViews(const Program &P, ThreadView Level, ProgramClauses &Result) {
  std::vector<View> Views = chooseViews(P, Level);
  ViewBuilder(P, Result).run(Views);
  return Views.size() == 1 &&
         llvm::none_of(P.Threads, std::mem_fn(&ThreadCode::IsPool));
}

} // namespace hornbeam
