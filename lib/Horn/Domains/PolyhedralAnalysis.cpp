//===- PolyhedralAnalysis.cpp - Convex invariants -------------------------===//
//
// Constraints are never put in disjunctive normal form. The SMT solver finds an
// implicant that derives a tuple outside the current polyhedron, its projection
// joins that polyhedron, and so on until there is none.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Domains/PolyhedralAnalysis.h"
#include "hornbeam/Horn/Domains/Polyhedron.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "hornbeam/Horn/Smt/Linear.h"
#include "hornbeam/Horn/Smt/Projection.h"
#include "llvm/ADT/STLExtras.h"
#include <map>
#include <set>

namespace hornbeam {
namespace {

/// A polyhedron for each pack of a predicate's parameters; nothing for "no
/// tuple". Each Boolean is a pack of its own, since every one doubles the
/// vertices of a polyhedron.
using Value = std::optional<std::vector<Polyhedron>>;

Term formula(const Value &V) {
  Terms All;
  for (const Polyhedron &Part : V ? ArrayRef(*V) : ArrayRef<Polyhedron>())
    append(All, Part.constraints());
  return V ? conjunction(All) : boolean(false);
}

/// Thrown to start again, with intervals for this predicate.
struct NeedsIntervals {
  PredicateId Pred;
};

class Analysis {
public:
  Analysis(const System &S, const AnalysisOptions &Options,
           const std::set<PredicateId> &Cheap, Deadline Limit)
      : S(S), Graph(S), Solver(Limit), Values(S.Predicates.size()),
        Thresholds(S.Predicates.size()), Current(Model::constant(S, true)) {
    constexpr unsigned EffortPerQuery = 2000000;
    Solver.limitEffort(EffortPerQuery);
    for (auto [Id, P] : llvm::enumerate(S.Predicates)) {
      Terms Numbers;
      llvm::copy_if(P.Params, std::back_inserter(Numbers),
                    [](const Term &T) { return T.is_arith(); });
      bool IsWhole =
          Numbers.size() <= Options.MaxDimensions && !Cheap.contains(Id);
      Packs.emplace_back(IsWhole && !Numbers.empty(), Numbers);
      for (const Term &Param : P.Params)
        if (Param.is_bool() || (Param.is_arith() && !IsWhole))
          Packs.back().push_back({Param});
    }
  }

  /// The constraints that each clause yields in three rounds, starting from
  /// "every tuple". They relate a loop's arguments to its bounds.
  void collectThresholds() {
    std::vector<TermSet> Known(S.Predicates.size());
    for (unsigned Round = 0; Round < 3; ++Round) {
      Model Next = Current;
      for (PredicateId P : Graph.order())
        guarded(P, [&] {
          Value All;
          for (ClauseId Id : Graph.definitions(P)) {
            Value One;
            absorb(S.Clauses[Id], P, One);
            for (const Term &Constraint : conjuncts(formula(One)))
              if (Known[P].insert(Constraint).second)
                append(Thresholds[P], splitEquations(Constraint));
            join(All, One);
          }
          Next.Formulas[P] = formula(All);
        });
      Current = std::move(Next);
    }
  }

  Model run() {
    for (const std::vector<PredicateId> &Component : Graph.components()) {
      for (PredicateId P : Component)
        Current.Formulas[P] = boolean(false);
      if (ascend(Component))
        for (unsigned Round = 0; Round < 2; ++Round)
          for (PredicateId P : Component)
            guarded(P, [&] { narrow(P); });
    }
    return std::move(Current);
  }

private:
  static void guarded(PredicateId P, function_ref<void()> Body) {
    try {
      Body();
    } catch (const Polyhedron::TooComplex &) {
      throw NeedsIntervals{P};
    }
  }

  static void join(Value &Into, const Value &More) {
    if (!Into || !More) {
      Into = Into ? Into : More;
      return;
    }
    for (auto [Part, Other] : llvm::zip_equal(*Into, *More))
      Part.join(Other);
  }

  /// Adds to \p Into what \p C derives now. True if that was anything new.
  bool absorb(const Clause &C, PredicateId P, Value &Into) {
    Term Body = Current.body(S, C);
    if (Body.is_false())
      return false;
    Body = conjunction({Body, equalities(S.params(P), C.headArgs())});
    Session::Scope InClause(Solver, Body);
    Term Known = formula(Into);
    for (bool Grew = false;; Grew = true) {
      Solver.add(negation(Known));
      z3::check_result Answer = Solver.check();
      if (Answer == z3::unsat)
        return Grew;
      // If the solver cannot tell, or the projection adds nothing, take all.
      Term Before = Known;
      for (bool IsPrecise : {Answer == z3::sat, false})
        if (same(Known, Before)) {
          join(Into, IsPrecise ? sample(P, Body) : everything(P));
          Known = formula(Into);
        }
    }
  }

  Value everything(PredicateId P) const {
    Value All{std::in_place};
    for (const Terms &Pack : Packs[P])
      All->emplace_back(Pack, Terms());
    return All;
  }

  Value sample(PredicateId P, const Term &Body) const {
    Assignment Witness = Solver.assignment();
    Terms Cube = project(implicant(Body, Witness), toSet(S.params(P)), Witness);
    Value Result{std::in_place};
    for (const Terms &Pack : Packs[P])
      Result->emplace_back(Pack, project(Cube, toSet(Pack), Witness));
    return Result;
  }

  /// The least fixed point of one component, with widening at the targets of
  /// its back edges. True if it widened.
  bool ascend(ArrayRef<PredicateId> Component) {
    constexpr unsigned JoinsBeforeWidening = 2, WideningsWithThresholds = 12;
    std::set<PredicateId> Heads, Pending(Component.begin(), Component.end());
    for (PredicateId P : Component)
      for (ClauseId Id : Graph.definitions(P))
        for (const Atom &A : S.Clauses[Id].Body)
          if (Graph.isBackEdge(S.Clauses[Id], A))
            Heads.insert(A.Pred);

    std::map<PredicateId, unsigned> Updates;
    auto Update = [&](PredicateId P) {
      Value New = Values[P];
      bool Grew = false;
      for (ClauseId Id : Graph.definitions(P))
        Grew |= absorb(S.Clauses[Id], P, New);
      if (!Grew)
        return;
      if (unsigned Count = ++Updates[P];
          Heads.contains(P) && Count > JoinsBeforeWidening)
        for (auto [Part, Old] : llvm::zip_equal(*New, *Values[P]))
          Part.widen(Old,
                     Count < WideningsWithThresholds ? Thresholds[P] : Terms());
      set(P, New);
      for (ClauseId Id : Graph.uses(P))
        if (const std::optional<Atom> &Head = S.Clauses[Id].Head)
          Pending.insert(Head->Pred);
    };
    auto IsPending = [&](PredicateId P) { return Pending.contains(P); };
    while (llvm::any_of(Component, IsPending))
      for (PredicateId P : Component)
        if (Pending.erase(P))
          guarded(P, [&] { Update(P); });
    return !Heads.empty();
  }

  /// What the clauses derive from a solution is a solution again.
  void narrow(PredicateId P) {
    Value New;
    for (ClauseId Id : Graph.definitions(P))
      absorb(S.Clauses[Id], P, New);
    if (New && Values[P])
      for (auto [Part, Old] : llvm::zip_equal(*New, *Values[P]))
        Part.meet(Old);
    set(P, New);
  }

  void set(PredicateId P, const Value &New) {
    Values[P] = New;
    Current.Formulas[P] = formula(New);
  }

  const System &S;
  Hypergraph Graph;
  Session Solver;
  std::vector<std::vector<Terms>> Packs;
  std::vector<Value> Values;
  std::vector<Terms> Thresholds;
  Model Current;
};

} // namespace

bool hasPolyhedra() { return true; }

Model analysePolyhedra(const System &S, const AnalysisOptions &Options,
                       Deadline Limit) {
  std::set<PredicateId> Cheap;
  while (true) {
    try {
      Analysis A(S, Options, Cheap, Limit);
      if (Options.UsesThresholds)
        A.collectThresholds();
      return A.run();
    } catch (const NeedsIntervals &Failure) {
      // Its neighbours would most likely fail next.
      size_t Arity = S.params(Failure.Pred).size(), Before = Cheap.size();
      for (auto [Id, P] : llvm::enumerate(S.Predicates))
        if (P.Params.size() >= Arity)
          Cheap.insert(Id);
      if (Cheap.size() == Before)
        throw GiveUp("even intervals are too complex");
    }
  }
}

} // namespace hornbeam
