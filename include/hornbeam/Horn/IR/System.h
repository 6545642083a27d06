//===- System.h - Constrained Horn clauses ----------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_IR_SYSTEM_H
#define HORNBEAM_HORN_IR_SYSTEM_H

#include "hornbeam/Horn/IR/Term.h"
#include <optional>

namespace hornbeam {

/// Positions in System::Predicates and System::Clauses.
using PredicateId = unsigned;
using ClauseId = unsigned;

struct Predicate {
  std::string Name;
  /// The variables over which a model defines this predicate. They depend only
  /// on position and sort, and occur in no clause.
  Terms Params;
};

Predicate makePredicate(StringRef Name, ArrayRef<z3::sort> Sorts);
/// A predicate that can be applied to \p Args.
Predicate makePredicateFor(StringRef Name, ArrayRef<Term> Args);

struct Atom {
  PredicateId Pred;
  Terms Args;
};

/// For all Vars: Body and Constraint imply Head. A query has no head.
struct Clause {
  std::optional<Atom> Head;
  std::vector<Atom> Body;
  Term Constraint;
  Terms Vars;

  bool isQuery() const { return !Head; }
  Terms headArgs() const { return Head ? Head->Args : Terms(); }
  Terms bodyArgs() const;
  /// The constraint, then the head's arguments, then the body's.
  Terms terms() const;
  /// This clause with the result of terms() replaced; Vars stay.
  Clause withTerms(ArrayRef<Term> Replacements) const;
  /// Sets Vars to the variables that occur.
  void collectVariables() { Vars = variablesOf(terms()); }
};

/// A copy of a clause, and what each of the original's variables became in it.
struct Instance {
  Clause Copy;
  Terms Values;
};

/// Copies \p C so that each of its terms in \p Patterns equals the term in
/// \p Targets. Copy.Vars are the fresh variables that stand for the rest.
Instance bindClause(const Clause &C, ArrayRef<Term> Patterns,
                    ArrayRef<Term> Targets);

struct System {
  std::vector<Predicate> Predicates;
  std::vector<Clause> Clauses;

  PredicateId addPredicate(Predicate P);
  ClauseId addClause(Clause C);
  const Terms &params(PredicateId P) const { return Predicates[P].Params; }
  /// Whether no body has more than one atom.
  bool isLinear() const;
  /// Whether some predicate has an argument of this kind.
  bool hasArgument(Z3_sort_kind Kind) const;
};

} // namespace hornbeam

#endif
