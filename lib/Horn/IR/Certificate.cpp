//===- Certificate.cpp - Models and derivations ---------------------------===//

#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

Model Model::constant(const System &S, bool Value) {
  return {Terms(S.Predicates.size(), boolean(Value))};
}

Term Model::apply(const System &S, const Atom &A) const {
  return substitute(Formulas[A.Pred], S.params(A.Pred), A.Args);
}

Term Model::body(const System &S, const Clause &C) const {
  Terms Parts{C.Constraint};
  for (const Atom &A : C.Body)
    Parts.push_back(apply(S, A));
  return conjunction(Parts);
}

Term Model::violation(const System &S, const Clause &C) const {
  return conjunction(
      {body(S, C), negation(C.Head ? apply(S, *C.Head) : boolean(false))});
}

StepId Derivation::apply(const Clause &C, ClauseId Id, ArrayRef<Term> Values,
                         ArrayRef<StepId> Premises) {
  Step New;
  New.Premises = Premises;
  New.Applied = Id;
  New.Values = simplifyAll(Values);
  if (C.Head)
    New.Fact = {C.Head->Pred,
                simplifyAll(substituteAll(C.Head->Args, C.Vars, New.Values))};
  Steps.push_back(std::move(New));
  return Steps.size() - 1;
}

StepId Derivation::enter(Atom State, const Term &Index, const Term &Count,
                         StepId Before) {
  Steps.push_back(
      {Step::Kind::Enter, std::move(State), {Before}, 0, {}, Index, Count});
  return Steps.size() - 1;
}

StepId Derivation::leave(Atom State, StepId Enter, StepId Next) {
  Steps.push_back(
      {Step::Kind::Leave, std::move(State), {Enter, Next}, 0, {}, {}, {}});
  return Steps.size() - 1;
}

const Atom &Derivation::fact(StepId Id) const {
  const std::optional<Atom> &Fact = Steps.at(Id).Fact;
  if (!Fact)
    throw GiveUp("a derivation uses 'false' as a premise");
  return *Fact;
}

Terms Derivation::factArgs(ArrayRef<StepId> Premises) const {
  Terms Args;
  for (StepId Premise : Premises)
    append(Args, fact(Premise).Args);
  return Args;
}

} // namespace hornbeam
