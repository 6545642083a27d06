//===- Certificate.h - Models and derivations -------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_IR_CERTIFICATE_H
#define HORNBEAM_HORN_IR_CERTIFICATE_H

#include "hornbeam/Horn/IR/System.h"
#include <variant>

namespace hornbeam {

/// One formula per predicate, over that predicate's parameters.
struct Model {
  Terms Formulas;

  /// Interprets every predicate as \p Value.
  static Model constant(const System &S, bool Value);
  Term apply(const System &S, const Atom &A) const;
  /// The constraint of \p C, and its body atoms as interpreted here.
  Term body(const System &S, const Clause &C) const;
  /// Satisfiable exactly if this interpretation violates \p C.
  Term violation(const System &S, const Clause &C) const;
  void strengthen(PredicateId P, const Term &Formula) {
    Formulas[P] = conjunction({Formulas[P], Formula});
  }
};

using StepId = unsigned;

/// One inference. Terms are ground, except for the symbols that loops declare.
///
/// A loop is a proof by induction. Its Enter step assumes the state after Index
/// of Count iterations, the steps that follow derive the next state, and its
/// Leave step concludes the state after Count iterations. An argument of either
/// fact that is a new symbol stands for "some value".
struct Step {
  enum class Kind : uint8_t { Apply, Enter, Leave };
  Kind Rule = Kind::Apply;
  /// What is derived; nothing stands for `false`.
  std::optional<Atom> Fact;
  /// Apply: one step per body atom. Enter: the state before the loop.
  /// Leave: the Enter step, and the step that derives the next state.
  std::vector<StepId> Premises;

  /// Apply: the clause, and a value for each of its variables.
  ClauseId Applied = 0;
  Terms Values;

  /// Enter: a new integer symbol, and the number of iterations.
  Term Index, Count;
};

/// Steps in order, each after its premises. The last derives `false`.
struct Derivation {
  std::vector<Step> Steps;

  StepId apply(const Clause &C, ClauseId Id, ArrayRef<Term> Values,
               ArrayRef<StepId> Premises);
  StepId enter(Atom State, const Term &Index, const Term &Count, StepId Before);
  StepId leave(Atom State, StepId Enter, StepId Next);

  /// The fact of a step that does not derive `false`.
  const Atom &fact(StepId Id) const;
  /// The arguments of the facts of \p Premises, end to end.
  Terms factArgs(ArrayRef<StepId> Premises) const;
};

/// A model shows `sat`; a derivation shows `unsat`.
using Certificate = std::variant<Model, Derivation>;

} // namespace hornbeam

#endif
