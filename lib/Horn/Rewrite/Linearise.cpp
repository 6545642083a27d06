//===- Linearise.cpp - Linear clauses over stacks of goals ----------------===//
//
// The thesis partially evaluates a depth-first interpreter. This builds the
// residual clauses directly: one predicate per stack of goals, which holds if
// all of the goals do.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Rewrite/Dimension.h"
#include "hornbeam/Horn/Smt/Projection.h"
#include "llvm/ADT/STLExtras.h"
#include <map>
#include <numeric>

namespace hornbeam {
namespace {

/// The top is last, and so are its arguments.
using Stack = std::vector<PredicateId>;

/// The positions of a body's atoms, in the order in which they are pushed.
std::vector<size_t> pushOrder(const Clause &C) {
  std::vector<size_t> Order(C.Body.size());
  std::iota(Order.begin(), Order.end(), 0);
  llvm::sort(Order, [&](size_t A, size_t B) {
    return std::pair(C.Body[B].Pred, A) < std::pair(C.Body[A].Pred, B);
  });
  return Order;
}

class Linearisation {
public:
  Linearisation(const System &Bounded, Deadline Limit) : S(Bounded) {
    constexpr size_t MaxClauses = 20000;
    Hypergraph Graph(S);
    for (ClauseId Id : Graph.queries())
      addClause(Id, std::nullopt);
    for (PredicateId Next = 0; Next < Stacks.size(); ++Next) {
      Limit.enforce();
      if (Linear.Clauses.size() > MaxClauses)
        throw GiveUp("the linear clauses are too many");
      // The way back for models needs the stack below, too.
      if (Stacks[Next].size() > 1)
        predicateFor({Stacks[Next].begin(), Stacks[Next].end() - 1});
      for (ClauseId Id : Graph.definitions(Stacks[Next].back()))
        addClause(Id, Next);
    }
  }

  /// A goal holds of what every context that it stands in allows.
  Model translate(const Model &M) const {
    constexpr double EliminationSeconds = 2;
    Deadline Limit = Deadline().within(EliminationSeconds);
    Model Result = Model::constant(S, true);
    for (auto [Id, Goals] : llvm::enumerate(Stacks)) {
      const Terms &Own = S.params(Goals.back());
      Terms Context =
          freshCopies(ArrayRef(Linear.params(Id)).drop_back(Own.size()));
      Term Holds = M.apply(Linear, {PredicateId(Id), concat({Context, Own})});
      if (Goals.size() > 1) {
        Atom Below{Ids.at({Goals.begin(), Goals.end() - 1}), Context};
        Holds = negation(
            eliminate(M.apply(Linear, Below) && !Holds, toSet(Own), Limit));
      }
      Result.strengthen(Goals.back(), Holds);
    }
    return Result;
  }

  /// Runs the stack machine, with a step for each goal on the stack.
  Derivation translate(const Derivation &D) const {
    Derivation Out;
    std::vector<std::vector<StepId>> Derived;
    for (auto [Id, Old] : llvm::enumerate(D.Steps)) {
      std::vector<StepId> Steps;
      if (!Old.Premises.empty())
        Steps = Derived.at(Old.Premises.front());
      if (Old.Rule == Step::Kind::Apply)
        apply(Old, Steps, Out);
      else if (Old.Rule == Step::Kind::Enter)
        Steps.back() =
            Out.enter(top(D.fact(Id)), Old.Index, Old.Count, Steps.back());
      else
        leave(top(D.fact(Id)), Steps, Derived.at(Old.Premises.back()), Out);
      Derived.push_back(std::move(Steps));
    }
    return Out;
  }

  System Linear;

private:
  PredicateId predicateFor(const Stack &Goals) {
    auto [It, IsNew] = Ids.try_emplace(Goals, Stacks.size());
    if (IsNew) {
      std::string Name;
      Terms Params;
      for (PredicateId Goal : Goals) {
        Name += (Name.empty() ? "" : "+") + S.Predicates[Goal].Name;
        append(Params, S.params(Goal));
      }
      Stacks.push_back(Goals);
      Linear.addPredicate(makePredicateFor(Name, Params));
    }
    return It->second;
  }

  void addClause(ClauseId Id, std::optional<PredicateId> For) {
    const Clause &C = S.Clauses[Id];
    Clause New{std::nullopt, {}, C.Constraint, C.Vars};
    Stack Goals;
    Terms Args;
    if (For) {
      Goals.assign(Stacks[*For].begin(), Stacks[*For].end() - 1);
      Args = freshCopies(
          ArrayRef(Linear.params(*For)).drop_back(C.headArgs().size()));
      append(New.Vars, Args);
      New.Head = {*For, concat({Args, C.headArgs()})};
    }
    for (size_t Position : pushOrder(C)) {
      Goals.push_back(C.Body[Position].Pred);
      append(Args, C.Body[Position].Args);
    }
    if (!Goals.empty())
      New.Body.push_back({predicateFor(Goals), std::move(Args)});
    Linear.addClause(std::move(New));
    Origins.push_back(Id);
  }

  Atom top(const Atom &Fact) const {
    PredicateId Goal = Stacks[Fact.Pred].back();
    return {Goal, ArrayRef(Fact.Args).take_back(S.params(Goal).size())};
  }

  void apply(const Step &Old, std::vector<StepId> &Steps,
             Derivation &Out) const {
    ClauseId Id = Origins[Old.Applied];
    const Clause &C = S.Clauses[Id];
    std::vector<StepId> Premises(C.Body.size());
    std::vector<size_t> Order = pushOrder(C);
    for (size_t Position : llvm::reverse(Order)) {
      Premises[Position] = Steps.back();
      Steps.pop_back();
    }
    Steps.push_back(Out.apply(
        C, Id, ArrayRef(Old.Values).take_front(C.Vars.size()), Premises));
  }

  static void leave(Atom State, std::vector<StepId> &Entered,
                    ArrayRef<StepId> Iterated, Derivation &Out) {
    if (ArrayRef(Entered).drop_back() != Iterated.drop_back())
      throw GiveUp("a loop changes more than one goal on the stack");
    Entered.back() =
        Out.leave(std::move(State), Entered.back(), Iterated.back());
  }

  System S;
  std::vector<Stack> Stacks;
  std::map<Stack, PredicateId> Ids;
  std::vector<ClauseId> Origins;
};

} // namespace

Rewritten linearise(const System &Bounded, Deadline Limit) {
  Linearisation L(Bounded, Limit);
  return {L.Linear, [L](const Certificate &Proof) {
            return std::visit(
                [&](const auto &P) { return Certificate(L.translate(P)); },
                Proof);
          }};
}

} // namespace hornbeam
