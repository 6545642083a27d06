//===- Propagate.cpp - Constants and equalities among arguments -----------===//
//
// Each predicate starts as underivable. Every tuple that a clause can derive
// and the description so far excludes weakens that description, until all
// clauses preserve it.
//
//===----------------------------------------------------------------------===//

#include "ArgumentFilter.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include <map>

namespace hornbeam {
namespace {

class Propagator {
public:
  Propagator(const System &S, Deadline Limit)
      : S(S), Solver(Limit), Invariants(Model::constant(S, false)),
        Equals(S.Predicates.size()), Feasible(S.Clauses.size()) {
    constexpr unsigned EffortPerQuery = 300000;
    Solver.limitEffort(EffortPerQuery);
  }

  void analyse() {
    Hypergraph Graph(S);
    llvm::SetVector<ClauseId> Pending;
    for (ClauseId Id = S.Clauses.size(); Id-- > 0;)
      Pending.insert(Id);
    while (!Pending.empty()) {
      ClauseId Id = Pending.pop_back_val();
      const Clause &C = S.Clauses[Id];
      if (!C.Head)
        continue;
      if (weakenFor(Id, *C.Head))
        for (ClauseId User : Graph.uses(C.Head->Pred))
          Pending.insert(User);
    }
  }

  std::optional<Rewritten> rewrite() const {
    ArgumentFilter Needed(S, /*KeepAll=*/true);
    for (auto [P, Known] : llvm::enumerate(Equals))
      for (auto [Position, Value] : llvm::enumerate(Known))
        Needed.set(P, Position, same(Value, S.params(P)[Position]));

    std::vector<TracedClause> Clauses;
    for (auto [Id, C] : llvm::enumerate(traceClauses(S))) {
      if (C.Head && !Feasible[Id])
        continue;
      Clause New = Needed.filter(C);
      New.Constraint = Invariants.body(S, C);
      Clauses.push_back(C.becomes(New, C.Vars));
    }
    if (Needed.keepsAll() && Clauses.size() == S.Clauses.size())
      return std::nullopt;

    Lifting Lift;
    Lift.LiftModel = [Needed, Known = Invariants](const Model &Narrow) {
      Model M = Needed.widen(Narrow);
      for (auto [P, Invariant] : llvm::enumerate(Known.Formulas))
        M.strengthen(P, Invariant);
      return M;
    };
    Lift.LiftState = [Needed, Known = Equals,
                      Predicates = S.Predicates](const Atom &Narrow) {
      Atom A = Needed.widen(Narrow);
      A.Args = substituteAll(Known[A.Pred], Predicates[A.Pred].Params, A.Args);
      return A;
    };
    return assemble(Needed.predicates(), Clauses, std::move(Lift));
  }

private:
  /// Makes the clause preserve the invariants. True if its head's changed.
  bool weakenFor(ClauseId Id, const Atom &Head) {
    const Term &Invariant = Invariants.Formulas[Head.Pred];
    Term Body = Invariants.body(S, S.Clauses[Id]);
    if (Body.is_false() || (Feasible[Id] && Invariant.is_true()))
      return false;
    Session::Scope InClause(Solver, Body);
    Feasible[Id] = Feasible[Id] || Solver.check() != z3::unsat;

    bool Changed = false;
    while (Feasible[Id] && !Invariant.is_true()) {
      Session::Scope Outside(Solver, negation(Invariants.apply(S, Head)));
      z3::check_result Answer = Solver.check();
      if (Answer == z3::unsat)
        break;
      Term Before = Invariant;
      if (Answer == z3::sat)
        admit(Head.Pred, Solver.assignment().values(Head.Args));
      if (same(Before, Invariant))
        describe(Head.Pred, S.params(Head.Pred));
      Changed = true;
    }
    return Changed;
  }

  /// Keeps together only the arguments that \p Tuple gives one value.
  void admit(PredicateId P, const Terms &Tuple) {
    bool IsFirst = Invariants.Formulas[P].is_false();
    Terms Refined = IsFirst ? Tuple : Equals[P];
    std::map<std::pair<unsigned, unsigned>, Term> Leaders;
    for (auto [Known, Value, Param] :
         llvm::zip_equal(Refined, Tuple, S.params(P))) {
      bool IsConstant =
          Value.is_numeral() || Value.is_true() || Value.is_false();
      if (!IsConstant || !same(Known, Value))
        Known =
            Leaders.try_emplace({Known.id(), Value.id()}, Param).first->second;
    }
    describe(P, Refined);
  }

  void describe(PredicateId P, const Terms &Values) {
    Equals[P] = Values;
    Invariants.Formulas[P] = equalities(S.params(P), Values);
  }

  const System &S;
  Session Solver;
  Model Invariants;
  /// For each argument: its constant, or the first parameter that equals it.
  std::vector<Terms> Equals;
  std::vector<bool> Feasible;
};

} // namespace

std::optional<Rewritten> propagateEqualities(const System &S, Deadline Limit) {
  Propagator P(S, Limit);
  try {
    P.analyse();
  } catch (const GiveUp &) {
    return std::nullopt;
  }
  return P.rewrite();
}

} // namespace hornbeam
