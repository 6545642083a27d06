//===- TransitionSystem.cpp - Init, step and error ------------------------===//

#include "hornbeam/Horn/TransitionSystem/TransitionSystem.h"
#include "hornbeam/Horn/Interpolation/Interpolation.h"
#include "hornbeam/Horn/Smt/Projection.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

TransitionSystem::TransitionSystem(const System &S, Deadline Limit)
    : S(S), Limit(Limit), Layout(S), Scratch(Limit) {
  if (!S.isLinear())
    throw GiveUp("it needs linear clauses");
  for (auto [Id, C] : llvm::enumerate(S.Clauses))
    (C.Body.empty() ? (C.Head ? Facts : Direct) : (C.Head ? Rules : Queries))
        .push_back(Id);
}

const Terms &TransitionSystem::state(unsigned Time) {
  while (States.size() <= Time)
    States.push_back(freshCopies(Layout.predicate().Params));
  return States[Time];
}

Term TransitionSystem::at(const Term &Formula, unsigned Time) {
  return substitute(Formula, state(0), state(Time));
}

Term TransitionSystem::from(const Term &Formula, unsigned Time) {
  return substitute(Formula, state(Time), state(0));
}

Instance TransitionSystem::bind(ClauseId Id, ArrayRef<Term> Pre,
                                ArrayRef<Term> Post) const {
  const Clause &C = S.Clauses[Id];
  Terms Patterns, Targets;
  for (const Atom &A : C.Body) {
    Patterns = Layout.pack(A);
    Targets = Pre;
  }
  if (C.Head) {
    append(Patterns, Layout.pack(*C.Head));
    append(Targets, Post);
  }
  return bindClause(C, Patterns, Targets);
}

Term TransitionSystem::any(ArrayRef<ClauseId> Ids, unsigned Before,
                           unsigned After) {
  Terms Cases;
  for (ClauseId Id : Ids)
    Cases.push_back(bind(Id, state(Before), state(After)).Copy.Constraint);
  return conjunction({at(Known, Before), disjunction(Cases)});
}

Term TransitionSystem::safe() {
  return negation(eliminate(error(0), toSet(state(0)), Limit));
}

Term TransitionSystem::assume(const Model &Invariants) {
  Terms Parts;
  for (auto [P, Formula] : llvm::enumerate(Invariants.Formulas))
    Parts.push_back(Layout.pack(P, Formula));
  Term New =
      substitute(conjunction(Parts), Layout.predicate().Params, state(0));
  Known = conjunction({Known, New});
  return New;
}

bool TransitionSystem::extend(ArrayRef<ClauseId> Ids, ArrayRef<Term> Pre,
                              ArrayRef<Term> Post, Derivation &D) {
  return llvm::any_of(Ids, [&](ClauseId Id) {
    Instance Bound = bind(Id, Pre, Post);
    Session::Scope Applies(Scratch, Bound.Copy.Constraint);
    if (!Scratch.isSat())
      return false;
    std::vector<StepId> Premises(Bound.Copy.Body.size(), D.Steps.size() - 1);
    D.apply(S.Clauses[Id], Id, Scratch.assignment().values(Bound.Values),
            Premises);
    return true;
  });
}

std::optional<Derivation> TransitionSystem::refuteAtOnce() {
  Derivation D;
  return extend(Direct, {}, {}, D) ? std::optional(D) : std::nullopt;
}

Derivation TransitionSystem::derivation(ArrayRef<Terms> Path) {
  Derivation D;
  bool Follows = extend(Facts, {}, Path.front(), D);
  for (auto [Pre, Post] : llvm::zip(Path, Path.drop_front()))
    Follows = Follows && extend(Rules, Pre, Post, D);
  if (!Follows || !extend(Queries, Path.back(), {}, D))
    throw GiveUp("a step of the path matches no clause");
  return D;
}

Derivation TransitionSystem::derivation(const Assignment &Witness,
                                        unsigned Steps) {
  std::vector<Terms> Path;
  for (unsigned Time = 0; Time <= Steps; ++Time)
    Path.push_back(Witness.values(state(Time)));
  return derivation(Path);
}

Model TransitionSystem::model(const Term &Invariant) const {
  return Layout.unpack(substitute(conjunction({Known, Invariant}),
                                  States.front(), Layout.predicate().Params));
}

// An interpolant between the first step of the induction and the others holds
// initially and after that step. With it, the induction needs one step less.
Model TransitionSystem::modelFromInduction(Term Invariant, unsigned K) {
  for (; K > 1; --K) {
    Terms Fails{negation(at(Invariant, K))};
    for (unsigned Time = 1; Time < K; ++Time)
      append(Fails, {at(Invariant, Time), step(Time)});
    Term Reached = disjunction({initial(1), conjunction({Invariant, step(0)})});
    std::optional<Term> Lemma = interpolate(Reached, conjunction(Fails), Limit);
    if (!Lemma)
      throw GiveUp("the induction does not hold");
    Invariant = conjunction({Invariant, from(*Lemma, 1)});
  }
  return model(Invariant);
}

} // namespace hornbeam
