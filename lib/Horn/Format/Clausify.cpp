//===- Clausify.cpp - From formulas to Horn clauses -----------------------===//
//
// A formula holds if its negation has no satisfiable case. Each case of that
// negation is a clause: its positive atoms are the body, and its one negative
// atom is the head.
//
//===----------------------------------------------------------------------===//

#include "Clausify.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

constexpr size_t MaxCases = 100000;

/// A case in the making: formulas still to split, each with its polarity.
struct Case {
  std::vector<std::pair<Term, bool>> Pending;
  Terms Constraints;
  Clause Result;
};

class Clausifier {
public:
  Clausifier(ArrayRef<Predicate> Predicates, const PredicateSymbols &Symbols)
      : Predicates(Predicates), Symbols(Symbols) {}

  std::vector<Clause> run(const Term &Formula) {
    markPredicates(Formula);
    Cases.push_back({{{Formula, false}}, {}, {}});
    Cases.back().Result.Vars = variablesOf(Formula);
    llvm::erase_if(Cases.back().Result.Vars,
                   [&](const Term &T) { return HasPredicate.contains(T); });

    std::vector<Clause> Clauses;
    while (!Cases.empty()) {
      Case Current = std::move(Cases.back());
      Cases.pop_back();
      while (!Current.Pending.empty()) {
        auto [Next, Holds] = Current.Pending.back();
        Current.Pending.pop_back();
        split(Current, Next, Holds);
      }
      Current.Result.Constraint = conjunction(Current.Constraints);
      Clauses.push_back(std::move(Current.Result));
    }
    return Clauses;
  }

private:
  std::optional<PredicateId> predicateOf(const Term &T) const {
    if (T.op() == Z3_OP_UNINTERPRETED)
      if (auto It = Symbols.find(T.decl().id()); It != Symbols.end())
        return It->second;
    return std::nullopt;
  }

  void markPredicates(const Term &Formula) {
    postOrder(Formula, [&](const Term &T) {
      if (predicateOf(T) ||
          llvm::any_of(T.operands(), [&](const Term &Operand) {
            return HasPredicate.contains(Operand);
          }))
        HasPredicate.insert(T);
    });
  }

  void split(Case &C, const Term &F, bool Holds) {
    bool IsExistential =
        F.is_quantifier() && (Holds ? F.is_exists() : F.is_forall());
    if (IsExistential) {
      Term Body = openQuantifier(F, C.Result.Vars);
      markPredicates(Body);
      C.Pending.emplace_back(Body, Holds);
    } else if (F.is_not()) {
      C.Pending.emplace_back(F.arg(0), !Holds);
    } else if (F.is_implies() && (!Holds || HasPredicate.contains(F))) {
      Term Premise = !F.arg(0);
      if (HasPredicate.contains(F.arg(0)))
        HasPredicate.insert(Premise);
      splitJunction(C, {Premise, F.arg(1)}, Holds, !Holds);
    } else if (F.is_and() && Holds) {
      splitJunction(C, F.operands(), Holds, true);
    } else if (!HasPredicate.contains(F)) {
      C.Constraints.push_back(Holds ? F : negation(F));
    } else if (F.is_and() || F.is_or()) {
      splitJunction(C, F.operands(), Holds, F.is_and() == Holds);
    } else if (std::optional<PredicateId> P = predicateOf(F)) {
      addAtom(C.Result, {*P, F.operands()}, Holds);
    } else {
      Term Expanded = expand(F);
      markPredicates(Expanded);
      C.Pending.emplace_back(Expanded, Holds);
    }
  }

  void splitJunction(Case &C, const Terms &Parts, bool Holds, bool NeedsAll) {
    if (NeedsAll) {
      countWork(0);
      for (const Term &Part : llvm::reverse(Parts))
        C.Pending.emplace_back(Part, Holds);
      return;
    }
    // The alternatives without predicates stay together, as one constraint.
    Terms Alternatives, Plain;
    for (const Term &Part : Parts)
      (HasPredicate.contains(Part) ? Alternatives : Plain).push_back(Part);
    if (!Plain.empty())
      Alternatives.push_back(Holds ? disjunction(Plain) : conjunction(Plain));
    countWork(Alternatives.size() - 1);
    for (const Term &Other : llvm::reverse(llvm::drop_begin(Alternatives))) {
      Cases.push_back(C);
      Cases.back().Pending.emplace_back(Other, Holds);
    }
    C.Pending.emplace_back(Alternatives.front(), Holds);
  }

  /// Shared subformulas can stand for exponentially many cases or conjuncts.
  void countWork(size_t NewCases) {
    constexpr size_t MaxJunctions = 10000000;
    CaseCount += NewCases;
    if (CaseCount > MaxCases || ++Junctions > MaxJunctions)
      throw std::invalid_argument(
          "this formula is too large when split into clauses (the limit is " +
          std::to_string(MaxCases) + " clauses)");
  }

  /// \p F in terms of and, or and not.
  static Term expand(const Term &F) {
    if (F.is_quantifier())
      throw std::invalid_argument(
          "not a Horn clause: a predicate stands under 'forall' in a body, or "
          "under 'exists' in a head");
    Terms A = F.operands();
    if (F.is_ite())
      return z3::implies(A[0], A[1]) && z3::implies(!A[0], A[2]);
    if (A.size() == 2 && A[0].is_bool() && A[1].is_bool()) {
      Term Iff = z3::implies(A[0], A[1]) && z3::implies(A[1], A[0]);
      if (F.is_eq())
        return Iff;
      if (F.is_xor() || F.is_distinct())
        return !Iff;
    }
    throw std::invalid_argument(
        "not a Horn clause: a predicate is an argument of '" +
        F.decl().name().str() + "'");
  }

  void addAtom(Clause &C, Atom A, bool Holds) {
    const std::string &Name = Predicates[A.Pred].Name;
    for (const Term &Arg : A.Args)
      if (HasPredicate.contains(Arg))
        throw std::invalid_argument(
            "not a Horn clause: a predicate is an argument of '" + Name + "'");
    if (Holds)
      C.Body.push_back(std::move(A));
    else if (!C.Head)
      C.Head = std::move(A);
    else if (C.Head->Pred != A.Pred || !llvm::equal(C.Head->Args, A.Args, same))
      throw std::invalid_argument("not a Horn clause: both '" +
                                  Predicates[C.Head->Pred].Name + "' and '" +
                                  Name + "' are positive");
  }

  ArrayRef<Predicate> Predicates;
  const PredicateSymbols &Symbols;
  TermSet HasPredicate;
  std::vector<Case> Cases;
  size_t CaseCount = 1, Junctions = 0;
};

} // namespace

std::vector<Clause> clausify(const Term &Formula,
                             ArrayRef<Predicate> Predicates,
                             const PredicateSymbols &Symbols) {
  return Clausifier(Predicates, Symbols).run(Formula);
}

} // namespace hornbeam
