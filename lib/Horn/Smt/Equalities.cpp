//===- Equalities.cpp - Eliminating defined variables ---------------------===//

#include "hornbeam/Horn/Smt/Equalities.h"
#include "hornbeam/Horn/Smt/Linear.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

/// One round: picks a definition per conjunct, and applies them all at once.
class Definitions {
public:
  explicit Definitions(const TermSet &Eliminable) : Eliminable(Eliminable) {}

  void collect(const Term &Formula) {
    TermSet Bounds;
    for (const Term &Conjunct : conjuncts(Formula)) {
      if (defineDirectly(Conjunct))
        continue;
      std::optional<LinearConstraint> Row = LinearConstraint::of(Conjunct);
      if (!Row || Row->Rel == LinearConstraint::Relation::Below ||
          llvm::none_of(Row->Sum.factors(), [&](const Term &Factor) {
            return Eliminable.contains(Factor);
          }))
        continue;
      if (Row->Rel == LinearConstraint::Relation::AtMost) {
        // Only two opposite bounds make an equation.
        Bounds.insert(Row->toTerm());
        Row->Sum.scale(-1);
        if (!Bounds.contains(Row->toTerm()))
          continue;
      }
      defineLinearly(*Row);
    }
  }

  /// Closes the definitions under each other, dropping one of each cycle.
  void resolve(Terms &Variables, Terms &Values) {
    for (const Term &Variable : Order)
      if (Term Value = expand(Variable); !same(Value, Variable)) {
        Variables.push_back(Variable);
        Values.push_back(Value);
      }
  }

private:
  bool define(const Term &Variable, const Term &Value) {
    if (!Eliminable.contains(Variable) || Defined.contains(Variable) ||
        mentions(Value, {Variable}))
      return false;
    Defined.emplace(Variable, Value);
    Order.push_back(Variable);
    return true;
  }

  bool defineDirectly(const Term &Conjunct) {
    bool Holds = !Conjunct.is_not();
    Term Atom = Holds ? Conjunct : Term(Conjunct.arg(0));
    if (Atom.isVariable())
      return define(Atom, boolean(Holds));
    if (!Atom.is_eq() || !(Holds || Atom.arg(0).is_bool()))
      return false;
    auto Side = [&](unsigned I) {
      return Holds ? Term(Atom.arg(I)) : negation(Atom.arg(I));
    };
    return define(Atom.arg(0), Side(1)) || define(Atom.arg(1), Side(0));
  }

  void defineLinearly(const LinearConstraint &Row) {
    for (const Term &Factor : Row.Sum.factors()) {
      if (!Eliminable.contains(Factor))
        continue;
      LinearSum Rest = Row.Sum;
      mpq_class Coefficient = Rest.extract(Factor);
      if (Factor.is_int() && (abs(Coefficient) != 1 || !Rest.isOverIntegers()))
        continue;
      Rest.scale(-1 / Coefficient);
      if (define(Factor, Rest.toTerm(Factor.get_sort())))
        return;
    }
  }

  /// Depth-first with an explicit stack, as chains of definitions are long.
  Term expand(const Term &Root) {
    std::vector<std::pair<Term, bool>> Pending{{Root, false}};
    while (!Pending.empty()) {
      auto [T, PartsDone] = Pending.back();
      Pending.pop_back();
      if (Expanded.contains(T))
        continue;
      auto Definition = Defined.find(T);
      bool IsDefined = Definition != Defined.end();
      Terms Parts = IsDefined ? Terms{Definition->second} : T.operands();
      if (PartsDone) {
        for (Term &Part : Parts)
          Part = Expanded.at(Part);
        Expanded[T] = IsDefined       ? Parts.front()
                      : Parts.empty() ? T
                                      : withOperands(T, Parts);
      } else if (IsDefined && !Entered.insert(T).second) {
        Expanded[T] = T; // It depends on itself, so it stays a variable.
      } else {
        Pending.emplace_back(T, true);
        for (const Term &Part : Parts)
          Pending.emplace_back(Part, false);
      }
    }
    return Expanded.at(Root);
  }

  const TermSet &Eliminable;
  Terms Order;
  TermMap<Term> Defined, Expanded;
  TermSet Entered;
};

} // namespace

SolvedForm solveEqualities(const Term &Formula, const TermSet &Eliminable) {
  SolvedForm Result{{}, {}, Formula};
  // The first round reads the formula as written, before Z3 rearranges it.
  for (bool First = true;; First = false) {
    Definitions Round(Eliminable);
    Round.collect(Result.Rest);
    Terms Variables, Values;
    Round.resolve(Variables, Values);
    if (Variables.empty() && !First)
      break;
    Result.Rest = simplify(substitute(Result.Rest, Variables, Values));
    Result.Values = substituteAll(Result.Values, Variables, Values);
    append(Result.Variables, Variables);
    append(Result.Values, Values);
  }
  Result.Values = simplifyAll(Result.Values);
  return Result;
}

} // namespace hornbeam
