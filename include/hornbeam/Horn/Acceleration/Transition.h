//===- Transition.h - Original and learned linear clauses -------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ACCELERATION_TRANSITION_H
#define HORNBEAM_HORN_ACCELERATION_TRANSITION_H

#include "hornbeam/Horn/Acceleration/Acceleration.h"
#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

/// Terms for the body's arguments, the head's, and a clause's other variables.
struct Arguments {
  Terms Pre, Post, Locals;

  Terms all() const { return concat({Pre, Post, Locals}); }
  /// The same shape, filled from a list like all().
  Arguments with(ArrayRef<Term> All) const;
};

struct Transition;

struct Application {
  const Transition *Applied;
  Arguments Args;
};

struct Transition {
  /// Nothing before a fact, and after a query.
  std::optional<PredicateId> From, To;
  /// Distinct variables, which Formula relates.
  Arguments Vars;
  Term Formula;

  /// An original clause: its number, and its variables as terms over Vars.
  ClauseId Origin = 0;
  Terms OriginValues;

  /// A learned clause remembers how it arose. Terms are over Vars and Index.
  struct Learned {
    Term Index, Count;
    /// The iteration that follows Index others.
    std::vector<Application> Body;
  };
  std::optional<Learned> Loop;

  static Transition original(const System &S, ClauseId Id);
  /// The clause that repeats \p Body, if there is one. \p Literals describe one
  /// iteration, of which \p Sample is an instance.
  static std::optional<Transition> accelerate(ArrayRef<Application> Body,
                                              ArrayRef<Term> Literals,
                                              const Assignment &Sample,
                                              Session &Solver);

  /// One term for all applications that have the implicant \p Literals.
  Term letter(ArrayRef<Term> Literals, const Arguments &Args) const;

  Term instantiate(const Term &T, const Arguments &Args) const {
    return substitute(T, Vars.all(), Args.all());
  }
};

/// Adds the steps behind \p A, with one loop for each learned clause.
StepId derive(const System &S, const Application &A,
              std::optional<StepId> Premise, Derivation &D);

} // namespace hornbeam

#endif
