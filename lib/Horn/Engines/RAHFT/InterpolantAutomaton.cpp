//===- InterpolantAutomaton.cpp - Infeasible traces -----------------------===//

#include "InterpolantAutomaton.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

namespace hornbeam::rahft {

LabelledAutomaton traceAutomaton(const Expansion &Trace,
                                 const Model &Interpolants) {
  LabelledAutomaton Result{
      TreeAutomaton::ofClauses(
          Trace.Copies, std::vector<bool>(Trace.ClauseOrigins.size(), true)),
      Interpolants.Formulas};
  for (TreeAutomaton::Transition &T : Result.Transitions)
    T.Symbol = Trace.ClauseOrigins[T.Symbol].value_or(0);
  return Result;
}

namespace {

class Builder {
public:
  Builder(const System &S, ArrayRef<unsigned> Families, Deadline Limit)
      : S(S), Families(Families), Solver(Limit) {
    constexpr unsigned EffortPerQuery = 500000;
    Solver.limitEffort(EffortPerQuery);
  }

  LabelledAutomaton run(const Expansion &Trace, const Model &Interpolants) {
    for (PredicateId P = 0; P < S.Predicates.size(); ++P)
      stateFor(P, boolean(true));
    // The trace's own transitions stand even where a query below fails.
    std::vector<State> Merged;
    for (auto [P, Label] :
         llvm::zip_equal(Trace.PredicateOrigins, Interpolants.Formulas))
      Merged.push_back(stateFor(P, Label));
    for (TreeAutomaton::Transition T :
         traceAutomaton(Trace, Interpolants).Transitions) {
      for (State &Q : T.From)
        Q = Merged[Q];
      T.To = T.To == TreeAutomaton::Accept ? T.To : Merged[T.To];
      Result.Transitions.push_back(std::move(T));
    }
    for (ClauseId Id = 0; Id < S.Clauses.size(); ++Id)
      addTransitions(Id);
    return std::move(Result);
  }

private:
  State stateFor(PredicateId P, const Term &Label) {
    std::vector<State> &Known = StatesOf[Families[P]];
    for (State Q : Known)
      if (same(Result.Labels[Q], Label))
        return Q;
    Known.push_back(Result.Labels.size());
    Result.Labels.push_back(Label);
    return Known.back();
  }

  void addTransitions(ClauseId Id) {
    constexpr size_t MaxCombinations = 256;
    const Clause &C = S.Clauses[Id];
    std::vector<ArrayRef<State>> Choices;
    size_t Count = 1;
    for (const Atom &A : C.Body) {
      Choices.push_back(
          ArrayRef(StatesOf[Families[A.Pred]])
              .take_front(std::max<size_t>(MaxCombinations / Count, 1)));
      Count *= Choices.back().size();
    }
    for (const std::vector<State> &From : combinations(Choices))
      for (State To : targets(C, From))
        Result.Transitions.push_back({Id, From, To});
  }

  /// Copies of a clause have the same answer, so it is kept by their terms.
  const std::vector<State> &targets(const Clause &C, ArrayRef<State> From) {
    Terms Body{C.Constraint}, Heads;
    for (auto [A, Q] : llvm::zip_equal(C.Body, From))
      Body.push_back(substitute(Result.Labels[Q], S.params(A.Pred), A.Args));
    std::vector<unsigned> Key{C.Head ? Families[C.Head->Pred] : ~0U};
    for (const Term &Arg : C.headArgs())
      Key.push_back(Arg.id());
    auto [It, IsNew] = Answers[conjunction(Body)].try_emplace(Key);
    if (!IsNew)
      return It->second;

    Session::Scope InClause(Solver, conjunction(Body));
    if (Solver.check() == z3::unsat)
      return It->second = {TreeAutomaton::Accept};
    if (!C.Head)
      return It->second;
    ArrayRef<State> Candidates = StatesOf[Families[C.Head->Pred]];
    for (State Q : Candidates)
      Heads.push_back(
          substitute(Result.Labels[Q], S.params(C.Head->Pred), C.Head->Args));
    std::vector<bool> IsImplied = Solver.implied(Heads);
    for (auto [I, Q] : llvm::enumerate(Candidates))
      if (IsImplied[I])
        It->second.push_back(Q);
    return It->second;
  }

  const System &S;
  ArrayRef<unsigned> Families;
  Session Solver;
  LabelledAutomaton Result;
  std::map<unsigned, std::vector<State>> StatesOf;
  TermMap<std::map<std::vector<unsigned>, std::vector<State>>> Answers;
};

} // namespace

LabelledAutomaton interpolantAutomaton(const System &S,
                                       ArrayRef<unsigned> Families,
                                       const Expansion &Trace,
                                       const Model &Interpolants,
                                       Deadline Limit) {
  return Builder(S, Families, Limit).run(Trace, Interpolants);
}

} // namespace hornbeam::rahft
