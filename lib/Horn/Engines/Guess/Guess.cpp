//===- Guess.cpp - Invariants from the clauses' syntax --------------------===//
//
// An invariant is a conjunction of "guard implies description". Each starts as
// false, and each tuple that a clause derives from outside it weakens it. The
// guards grow richer in stages: none, the literals that split a loop's phases,
// and intervals of an argument that nothing bounds or changes, like the index
// of an array's cell.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Engines/Guess.h"
#include "Description.h"
#include "Literals.h"
#include "Simulation.h"
#include "hornbeam/Horn/Engines/Exchange.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"
#include <set>

namespace hornbeam::guess {
namespace {

constexpr double SecondsPerStage = 1;

struct Case {
  /// Positions of literals.
  std::vector<size_t> Guard;
  Description Within;
};

class Search {
public:
  Search(const System &S, Deadline Limit)
      : S(S), Graph(S), Limit(Limit), Literals(mineLiterals(S)),
        Cases(S.Predicates.size(), std::vector<Case>(1)),
        Proved(Model::constant(S, true)) {
    constexpr double SimulationSeconds = 0.05;
    Executions = simulate(S, Limit.within(SimulationSeconds));
  }

  /// Whether the invariants exclude every query.
  bool runStage(double Seconds) {
    constexpr unsigned EffortPerQuery = 500000;
    Session Solver(Limit.within(Seconds));
    Solver.limitEffort(EffortPerQuery);
    Model Current = Proved;
    for (PredicateId P : Graph.order()) {
      for (const Terms &Tuple : Executions[P])
        admit(P, Assignment(z3::model(context())), Tuple,
              substituteAll(Literals[P], S.params(P), Tuple));
      Current.Formulas[P] = formula(P);
    }

    // By rank, so that a loop settles before the code after it is looked at.
    std::vector<size_t> Rank(S.Predicates.size());
    std::set<std::pair<size_t, ClauseId>> Pending;
    for (auto [Position, P] : llvm::enumerate(Graph.order())) {
      Rank[P] = Position;
      for (ClauseId Id : Graph.definitions(P))
        Pending.emplace(Position, Id);
    }
    while (!Pending.empty()) {
      const Clause &C =
          S.Clauses[Pending.extract(Pending.begin()).value().second];
      if (!C.Head || !weakenFor(C, *C.Head, Current, Solver))
        continue;
      for (ClauseId Id : Graph.uses(C.Head->Pred))
        if (const std::optional<Atom> &Head = S.Clauses[Id].Head;
            Head && Graph.isRelevant(Head->Pred))
          Pending.emplace(Rank[Head->Pred], Id);
    }
    for (PredicateId P : Graph.order())
      Proved.strengthen(P, Current.Formulas[P]);
    return llvm::all_of(Graph.queries(), [&](ClauseId Id) {
      return Solver.proves(negation(Proved.body(S, S.Clauses[Id])));
    });
  }

  void guardByLiterals() {
    for (PredicateId P : Graph.order()) {
      std::vector<Case> Richer(1);
      for (size_t Literal : undecided(P))
        Richer.push_back({{Literal}, {}});
      Cases[P] = std::move(Richer);
    }
  }

  void guardByIntervals() {
    for (PredicateId P : Graph.order()) {
      std::vector<Case> Richer(1);
      TermSet Free = toSet(S.params(P));
      for (const Term &Bounded : variablesOf(Proved.Formulas[P]))
        Free.erase(Bounded);
      for (const Term &Index : rigidParams(P)) {
        std::vector<size_t> Lower, Upper;
        for (size_t Literal : undecided(P)) {
          auto Row = LinearConstraint::of(Literals[P][Literal]);
          int Side =
              Row && Free.contains(Index) ? sgn(Row->Sum.extract(Index)) : 0;
          if (Side != 0 && !mentions(Row->Sum.factors(), Free))
            (Side < 0 ? Lower : Upper).push_back(Literal);
        }
        for (size_t From : Lower)
          for (size_t To : Upper)
            if ((From ^ 1) != To && Richer.size() < MaxCases)
              Richer.push_back({{From, To}, {}});
      }
      Cases[P] = std::move(Richer);
    }
  }

  const Model &invariants() const { return Proved; }

private:
  static constexpr size_t MaxCases = 200;

  std::vector<size_t> undecided(PredicateId P) const {
    std::vector<size_t> Open;
    const Description &Always = Cases[P].front().Within;
    for (size_t Literal = 0; Literal < Literals[P].size(); ++Literal)
      if (!Always.implies(Literal) && !Always.implies(Literal ^ 1))
        Open.push_back(Literal);
    return Open;
  }

  /// The integers that every clause from \p P to \p P passes on unchanged.
  Terms rigidParams(PredicateId P) const {
    Terms Rigid;
    for (auto [Position, Param] : llvm::enumerate(S.params(P))) {
      auto Keeps = [&, At = Position](ClauseId Id) {
        const Clause &C = S.Clauses[Id];
        auto Own = llvm::make_filter_range(
            C.Body, [&](const Atom &A) { return A.Pred == P; });
        return Own.empty() || llvm::any_of(Own, [&](const Atom &A) {
                 return same(A.Args[At], C.headArgs()[At]);
               });
      };
      if (Param.is_int() && llvm::all_of(Graph.definitions(P), Keeps))
        Rigid.push_back(Param);
    }
    return Rigid;
  }

  Term formula(PredicateId P) const {
    const Description &Always = Cases[P].front().Within;
    Terms Parts = Always.facts(S.params(P), Literals[P], nullptr);
    TermSet Unguarded = toSet(Parts);
    for (const Case &C : llvm::drop_begin(Cases[P])) {
      Terms Guard, Facts = C.Within.facts(S.params(P), Literals[P], &Always);
      for (size_t Literal : C.Guard)
        Guard.push_back(Literals[P][Literal]);
      llvm::erase_if(Facts, [&](const Term &Fact) {
        return Unguarded.contains(Fact) ||
               llvm::any_of(Guard, [&](auto &G) { return same(G, Fact); });
      });
      Parts.push_back(implication(conjunction(Guard), conjunction(Facts)));
    }
    return conjunction(Parts);
  }

  /// Weakens the head until the clause implies it. True if that changed it.
  bool weakenFor(const Clause &C, const Atom &Head, Model &Current,
                 Session &Solver) {
    PredicateId P = Head.Pred;
    Term Body = conjunction({Current.body(S, C), Proved.body(S, C)});
    if (Body.is_false())
      return false;
    Session::Scope InClause(Solver, Body);
    Terms AtHead = substituteAll(Literals[P], S.params(P), Head.Args);
    for (bool Changed = false;; Changed = true) {
      Session::Scope Outside(Solver, negation(Current.apply(S, Head)));
      z3::check_result Answer = Solver.check();

      if (Answer == z3::unsat)
        return Changed;
      if (Answer == z3::sat)
        admit(P, Solver.assignment(), Head.Args, AtHead);
      Term Weaker = formula(P);
      if (same(Weaker, Current.Formulas[P])) {
        dropArithmetic(P);
        Weaker = formula(P);
      }
      Current.Formulas[P] = Weaker;
    }
  }

  void admit(PredicateId P, const Assignment &Witness, ArrayRef<Term> Args,
             ArrayRef<Term> AtHead) {
    Sample New{Witness.values(Args), llvm::BitVector(AtHead.size())};
    for (size_t Literal = 0; Literal < AtHead.size(); Literal += 2)
      New.Satisfied.set(Literal + !Witness.holds(AtHead[Literal]));
    for (Case &C : Cases[P])
      if (llvm::all_of(C.Guard, [&](size_t L) { return New.Satisfied[L]; }))
        C.Within.add(New, S.params(P));
  }

  /// Equations with large coefficients are what the solver most often fails on.
  void dropArithmetic(PredicateId P) {
    bool HadAny = false;
    for (Case &C : Cases[P])
      HadAny |= C.Within.dropArithmetic();
    if (!HadAny)
      throw GiveUp("the SMT solver cannot decide a guess");
  }

  const System &S;
  Hypergraph Graph;
  Deadline Limit;
  std::vector<Terms> Literals;
  /// Derivable tuples, which every stage starts from.
  std::vector<std::vector<Terms>> Executions;
  /// Per predicate. The first has no guard.
  std::vector<std::vector<Case>> Cases;
  /// The result of the last stage that finished.
  Model Proved;
};

class Guess final : public Engine {
public:
  explicit Guess(std::unique_ptr<Engine> SubSolver)
      : SubSolver(std::move(SubSolver)) {}

  Certificate solve(const System &S, const EngineContext &Context) override {
    EngineContext Rest = Context;
    Search Invariants(S, Context.Limit);
    try {
      if (Invariants.runStage(SecondsPerStage))
        return Invariants.invariants();
      // The guarded ones are many, and would slow the other engine down.
      Rest.Invariants = Invariants.invariants();
      if (Context.Peers)
        Context.Peers->share(*Rest.Invariants);
    } catch (const GiveUp &) {
      return SubSolver->solve(S, Rest);
    }
    for (auto Enrich : {&Search::guardByIntervals, &Search::guardByLiterals})
      try {
        Search Richer = Invariants;
        (Richer.*Enrich)();
        if (Richer.runStage(SecondsPerStage))
          return Richer.invariants();
      } catch (const GiveUp &) {
        Context.Limit.enforce();
      }
    return SubSolver->solve(S, Rest);
  }

private:
  std::unique_ptr<Engine> SubSolver;
};

} // namespace
} // namespace hornbeam::guess

hornbeam::Model hornbeam::guessPlainInvariants(const System &S,
                                               Deadline Limit) {
  guess::Search Invariants(S, Limit);
  Invariants.runStage(guess::SecondsPerStage);
  return Invariants.invariants();
}

std::unique_ptr<hornbeam::Engine>
hornbeam::createGuess(std::unique_ptr<Engine> SubSolver) {
  return std::make_unique<guess::Guess>(std::move(SubSolver));
}
