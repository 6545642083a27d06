//===- States.cpp - The reachable states, one by one ----------------------===//

#include "hornbeam/Horn/Engines/States.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"
#include <deque>

namespace hornbeam {
namespace {

/// The check of a longer list would take too long.
constexpr size_t MaxStates = 5000;
constexpr unsigned MaxSuccessors = 32;

/// That \p Params are one of \p Tuples, as a tree of decisions.
Term isOneOf(ArrayRef<Term> Params, ArrayRef<ArrayRef<Term>> Tuples) {
  if (Params.empty())
    return boolean(!Tuples.empty());
  llvm::MapVector<unsigned, std::pair<Term, std::vector<ArrayRef<Term>>>> Cases;
  for (ArrayRef<Term> Each : Tuples) {
    auto &[Value, Rests] = Cases[Each.front().id()];
    Value = Each.front();
    Rests.push_back(Each.drop_front());
  }
  Terms Parts;
  for (const auto &[Value, Rests] : llvm::make_second_range(Cases))
    Parts.push_back(conjunction(
        {Params.front() == Value, isOneOf(Params.drop_front(), Rests)}));
  return disjunction(Parts);
}

class Search {
public:
  Search(const System &S, Deadline Limit)
      : S(S), Graph(S), Limit(Limit), Seen(S.Predicates.size()) {}

  Certificate run() {
    for (auto [Id, C] : llvm::enumerate(S.Clauses))
      if (C.Body.empty() && !follow(Id, std::nullopt))
        return refutation();
    // The list grows as it is read.
    for (size_t From = 0; From < States.size(); ++From)
      for (ClauseId Id : Graph.uses(States[From].Pred))
        if (!follow(Id, From))
          return refutation();
    return model();
  }

private:
  struct State {
    PredicateId Pred;
    Terms Args;
    /// How it was first derived.
    ClauseId Applied;
    std::optional<size_t> From;
  };

  Term applies(ClauseId Id, std::optional<size_t> From) const {
    return equalities(S.Clauses[Id].bodyArgs(),
                      From ? States[*From].Args : Terms());
  }

  Session &solverFor(ClauseId Id) {
    auto [It, IsNew] = Solvers.try_emplace(Id, Limit);
    if (IsNew)
      It->second.add(S.Clauses[Id].Constraint);
    return It->second;
  }

  /// False if it has derived `false`, which is then the last state.
  bool follow(ClauseId Id, std::optional<size_t> From) {
    const Clause &C = S.Clauses[Id];
    Session &Solver = solverFor(Id);
    Session::Scope InState(Solver, applies(Id, From));
    for (unsigned Count = 0; Solver.isSat(); ++Count) {
      if (!C.Head) {
        States.push_back({0, {}, Id, From});
        return false;
      }
      if (Count == MaxSuccessors || States.size() == MaxStates)
        throw GiveUp("there are too many states");
      Terms Args = Solver.assignment().values(C.Head->Args);
      Solver.add(negation(equalities(C.Head->Args, Args)));
      PredicateId P = C.Head->Pred;
      if (Seen[P].insert(equalities(S.params(P), Args)).second)
        States.push_back({P, std::move(Args), Id, From});
    }
    return true;
  }

  Derivation refutation() {
    std::vector<const State *> Path;
    for (std::optional<size_t> At = States.size() - 1; At;
         At = States[*At].From)
      Path.push_back(&States[*At]);
    Derivation D;
    std::vector<StepId> Premises;
    for (const State *Each : llvm::reverse(Path)) {
      const Clause &C = S.Clauses[Each->Applied];
      std::optional<Assignment> Witness =
          solverFor(Each->Applied)
              .satisfy(applies(Each->Applied, Each->From) &&
                       equalities(C.headArgs(), Each->Args));
      if (!Witness)
        throw GiveUp("a step cannot be repeated");
      Premises = {D.apply(C, Each->Applied, Witness->values(C.Vars), Premises)};
    }
    return D;
  }

  Model model() const {
    std::vector<std::vector<ArrayRef<Term>>> Tuples(S.Predicates.size());
    for (const State &Each : States)
      Tuples[Each.Pred].emplace_back(Each.Args);
    Model M;
    for (auto [P, Own] : llvm::zip_equal(S.Predicates, Tuples))
      M.Formulas.push_back(isOneOf(P.Params, Own));
    return M;
  }

  const System &S;
  const Hypergraph Graph;
  const Deadline Limit;
  std::map<ClauseId, Session> Solvers;
  std::deque<State> States;
  std::vector<TermSet> Seen;
};

class Enumeration final : public Engine {
public:
  Certificate solve(const System &S, const EngineContext &Context) override {
    if (!S.isLinear())
      throw GiveUp("the search for states needs linear clauses");
    return Search(S, Context.Limit).run();
  }
};

} // namespace

std::unique_ptr<Engine> createStates() {
  return std::make_unique<Enumeration>();
}

} // namespace hornbeam
