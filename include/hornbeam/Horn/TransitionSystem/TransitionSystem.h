//===- TransitionSystem.h - Init, step and error ----------------*- C++ -*-===//
//
// Model checking algorithms speak of initial states, a step and errors, not of
// clauses. A system with at most one atom in each body can be read that way: a
// StateLayout packs all predicates into one state, and the facts, rules and
// queries become the three formulas. An engine works on those alone, and this
// class turns its path into a derivation, or its invariant into a model, of the
// original clauses.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_TRANSITIONSYSTEM_TRANSITIONSYSTEM_H
#define HORNBEAM_HORN_TRANSITIONSYSTEM_TRANSITIONSYSTEM_H

#include "hornbeam/Horn/Smt/Session.h"
#include "hornbeam/Horn/TransitionSystem/StateLayout.h"
#include <deque>

namespace hornbeam {

/// A linear system as three formulas. A set of states is a formula over
/// state(0); other variables in it are existential. The system must outlive
/// this.
class TransitionSystem {
public:
  /// Throws GiveUp if \p S is not linear.
  TransitionSystem(const System &S, Deadline Limit);

  /// The variables of the state after \p Time steps.
  const Terms &state(unsigned Time);
  /// \p Formula, which is over state(0), moved to \p Time.
  Term at(const Term &Formula, unsigned Time);
  /// The inverse of at().
  Term from(const Term &Formula, unsigned Time);

  Term initial(unsigned Time = 0) { return any(Facts, Time, Time); }
  Term step(unsigned Time) { return any(Rules, Time, Time + 1); }
  Term error(unsigned Time) { return any(Queries, Time, Time); }
  /// The states that are no error, without other variables.
  Term safe();

  /// Adds invariants of the predicates. Returns them as one set of states.
  Term assume(const Model &Invariants);
  const Term &known() const { return Known; }

  /// A derivation that needs no state, from a query with no atom.
  std::optional<Derivation> refuteAtOnce();
  /// \p Path has the values of each state, from an initial one to an error.
  Derivation derivation(ArrayRef<Terms> Path);
  /// The same for the first \p Steps steps in \p Witness.
  Derivation derivation(const Assignment &Witness, unsigned Steps);

  /// \p Invariant must be inductive, given known().
  Model model(const Term &Invariant) const;
  /// For a safe invariant that follows from itself in the last \p K states.
  Model modelFromInduction(Term Invariant, unsigned K);

private:
  Instance bind(ClauseId Id, ArrayRef<Term> Pre, ArrayRef<Term> Post) const;
  Term any(ArrayRef<ClauseId> Ids, unsigned Before, unsigned After);
  bool extend(ArrayRef<ClauseId> Ids, ArrayRef<Term> Pre, ArrayRef<Term> Post,
              Derivation &D);

  const System &S;
  Deadline Limit;
  StateLayout Layout;
  std::vector<ClauseId> Facts, Rules, Queries, Direct;
  std::deque<Terms> States;
  Term Known = boolean(true);
  Session Scratch;
};

} // namespace hornbeam

#endif
