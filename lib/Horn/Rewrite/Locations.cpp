//===- Locations.cpp - Recover the control-flow graph ---------------------===//
//
// Many systems are a program folded into one predicate, with its program
// counter in some arguments. A copy of the predicate for each value of those
// gives inlining chains to fold, and convex invariants a place to differ.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Rewrite/Rewrite.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"
#include <map>
#include <set>

namespace hornbeam {
namespace {

using Positions = std::vector<std::vector<size_t>>;

/// What a clause does with the variables that it gives to its head.
struct Assignments {
  /// Set to a constant somewhere; and used in any way but that or a copy.
  TermSet Constant, Computed;
  TermMap<Terms> Copies;

  explicit Assignments(const Clause &C) {
    postOrder(C.Constraint, [&](const Term &T) {
      Terms Operands = T.operands();
      if (T.is_eq() && Operands[0].isVariable() && Operands[1].isVariable()) {
        Copies[Operands[0]].push_back(Operands[1]);
        Copies[Operands[1]].push_back(Operands[0]);
        return;
      }
      bool Fixes = T.is_and() || T.is_or() || T.is_not() ||
                   (T.is_eq() && llvm::any_of(Operands, [](const Term &Side) {
                      return Side.is_numeral();
                    }));
      for (const Term &Operand : Operands)
        if (Operand.isVariable())
          (Fixes ? Constant : Computed).insert(Operand);
    });
  }
};

bool isValue(const Term &T) {
  return T.is_numeral() || T.is_true() || T.is_false();
}

bool choosesValue(const Term &T) {
  return isValue(T) ||
         (T.is_ite() && choosesValue(T.arg(1)) && choosesValue(T.arg(2)));
}

/// The arguments that every clause either keeps or sets to constants, and that
/// some rule sets.
Positions findCounters(const System &S, bool Numbers) {
  std::set<std::pair<PredicateId, size_t>> Set, Spoilt;
  for (const Clause &C : S.Clauses) {
    Assignments Uses(C);
    for (auto [Position, Arg] : llvm::enumerate(C.headArgs())) {
      auto IsOld = [&, At = Position](const Term &T) {
        return !C.Body.empty() && At < C.Body.front().Args.size() &&
               same(C.Body.front().Args[At], T);
      };
      if (IsOld(Arg))
        continue;
      if (!choosesValue(Arg) &&
          (!Uses.Constant.contains(Arg) || Uses.Computed.contains(Arg) ||
           !llvm::all_of(Uses.Copies[Arg], IsOld)))
        Spoilt.emplace(C.Head->Pred, Position);
      else if (!C.Body.empty() && (Numbers || Arg.is_bool()))
        Set.emplace(C.Head->Pred, Position);
    }
  }
  Positions Counters(S.Predicates.size());
  for (auto [P, Position] : Set)
    if (!Spoilt.contains({P, Position}))
      Counters[P].push_back(Position);
  return Counters;
}

/// Follows the clauses from the facts, with all other arguments unknown.
class Explorer {
public:
  Explorer(const System &S, Positions Counters, Deadline Limit)
      : S(S), Graph(S), Counters(std::move(Counters)), Solver(Limit) {}

  /// Throws GiveUp if there are too many locations.
  std::optional<Rewritten> run() {
    for (auto [Id, C] : llvm::enumerate(S.Clauses))
      if (C.Body.empty())
        follow(Id, {});
    for (PredicateId From = 0; From < Values.size(); ++From)
      for (ClauseId Id : Graph.uses(Parts.PredicateOrigins[From]))
        follow(Id, From);
    if (Values.size() <= Graph.order().size())
      return std::nullopt;
    return partitionRewrite(S, std::move(Parts), std::move(Labels));
  }

private:
  Terms counters(const Atom &A) const {
    Terms Selected;
    for (size_t Position : Counters[A.Pred])
      Selected.push_back(A.Args[Position]);
    return Selected;
  }

  /// \p Formula with constants in place of those \p Args that are variables.
  static Term fix(const Term &Formula, ArrayRef<Term> Args,
                  ArrayRef<Term> Constants) {
    Terms From, To;
    for (auto [Arg, Constant] : llvm::zip_equal(Args, Constants))
      if (Arg.isVariable()) {
        From.push_back(Arg);
        To.push_back(Constant);
      }
    return simplify(conjunction(
        {substitute(Formula, From, To), equalities(Args, Constants)}));
  }

  PredicateId location(PredicateId P, const Terms &Constants) {
    constexpr size_t MaxLocations = 400;
    Term Label = equalities(counters({P, S.params(P)}), Constants);
    auto [It, IsNew] = Known.try_emplace({P, Label.id()}, Values.size());
    if (IsNew) {
      if (Values.size() == MaxLocations)
        throw GiveUp("there are too many locations");
      Parts.copyPredicate(S, P);
      Values.push_back(Constants);
      Labels.Formulas.push_back(Label);
    }
    return It->second;
  }

  void follow(ClauseId Id, ArrayRef<PredicateId> From) {
    constexpr unsigned MaxSuccessors = 40;
    const Clause &C = S.Clauses[Id];
    Term Leaves = From.empty() ? C.Constraint
                               : fix(C.Constraint, counters(C.Body.front()),
                                     Values[From.front()]);
    Terms Next = C.Head ? counters(*C.Head) : Terms();
    Session::Scope InClause(Solver, Leaves);
    for (unsigned Successors = 0; Solver.isSat(); ++Successors) {
      if (Successors == MaxSuccessors)
        throw GiveUp("a location has too many successors");
      Terms Constants = Solver.assignment().values(Next);
      Parts.copyClause(S, Id, C.Head ? location(C.Head->Pred, Constants) : 0,
                       From);
      Parts.Copies.Clauses.back().Constraint = fix(Leaves, Next, Constants);
      Solver.add(negation(equalities(Next, Constants)));
    }
  }

  const System &S;
  Hypergraph Graph;
  Positions Counters;
  Session Solver;
  Expansion Parts;
  Model Labels;
  /// Per location, the values of its counters.
  std::vector<Terms> Values;
  std::map<std::pair<PredicateId, unsigned>, PredicateId> Known;
};

} // namespace

bool hasProgramCounter(const System &S) {
  return S.isLinear() && llvm::any_of(findCounters(S, true),
                                      [](auto &C) { return !C.empty(); });
}

std::optional<Rewritten> recoverLocations(const System &S, Deadline Limit) {
  if (!hasProgramCounter(S))
    return std::nullopt;
  // Booleans alone, if numbers that look like counters are data after all.
  for (bool Numbers : {true, false})
    try {
      return Explorer(S, findCounters(S, Numbers), Limit).run();
    } catch (const GiveUp &) {
      continue;
    }
  return std::nullopt;
}

} // namespace hornbeam
