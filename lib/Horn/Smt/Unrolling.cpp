//===- Unrolling.cpp - All derivations in one formula ---------------------===//

#include "hornbeam/Horn/Smt/Unrolling.h"

namespace hornbeam {

Unrolling::Unrolling(const System &S, Deadline Limit) : S(S), Graph(S) {
  for (const Predicate &P : S.Predicates) {
    Args.push_back(freshCopies(P.Params));
    Used.push_back(freshVariable("used", context().bool_sort()));
  }
  for (const Clause &C : S.Clauses) {
    Limit.enforce();
    Terms Targets, Parts;
    for (const Atom &A : C.Body) {
      append(Targets, Args[A.Pred]);
      Parts.push_back(Used[A.Pred]);
    }
    if (C.Head)
      append(Targets, Args[C.Head->Pred]);
    Instance Bound =
        bindClause(C, concat({C.bodyArgs(), C.headArgs()}), Targets);
    Parts.push_back(Bound.Copy.Constraint);
    Applies.push_back(conjunction(Parts));
    Values.push_back(std::move(Bound.Values));
  }
}

Term Unrolling::anyOf(ArrayRef<ClauseId> Clauses) const {
  Terms Cases;
  for (ClauseId Id : Clauses)
    Cases.push_back(Applies[Id]);
  return disjunction(Cases);
}

Derivation Unrolling::derivation(const Assignment &Witness) const {
  Derivation D;
  extract(Graph.queries(), Witness, D);
  return D;
}

StepId Unrolling::extract(ArrayRef<ClauseId> Candidates,
                          const Assignment &Witness, Derivation &D) const {
  for (ClauseId Id : Candidates) {
    if (!Witness.holds(Applies[Id]))
      continue;
    std::vector<StepId> Premises;
    for (const Atom &A : S.Clauses[Id].Body)
      Premises.push_back(extract(Graph.definitions(A.Pred), Witness, D));
    return D.apply(S.Clauses[Id], Id, Witness.values(Values[Id]), Premises);
  }
  throw GiveUp("the SMT solver's model cannot be evaluated");
}

} // namespace hornbeam
