//===- Saturation.cpp - Models from learned clauses -----------------------===//

#include "Saturation.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "hornbeam/Horn/Smt/Projection.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::adcl {

Model saturate(const System &S, ArrayRef<const Transition *> Transitions,
               Deadline Limit) {
  constexpr unsigned EffortPerQuery = 2000000;
  Session Solver(Limit);
  Solver.limitEffort(EffortPerQuery);
  Model Reached = Model::constant(S, false);

  auto AddsStates = [&](const Transition *T) {
    Term Step = conjunction(
        {T->From ? Reached.apply(S, {*T->From, T->Vars.Pre}) : boolean(true),
         T->Formula});
    Term Known =
        T->To ? Reached.apply(S, {*T->To, T->Vars.Post}) : boolean(false);
    Session::Scope IsNew(Solver, conjunction({Step, negation(Known)}));
    // Only the original clauses must be closed.
    if (T->Loop ? Solver.check() != z3::sat : !Solver.isSat())
      return false;
    if (!T->To)
      throw GiveUp("ADCL's search missed a refutation");
    Assignment Witness = Solver.assignment();
    Term States = conjunction(
        project(implicant(Step, Witness), toSet(T->Vars.Post), Witness));
    Term &All = Reached.Formulas[*T->To];
    All =
        disjunction({All, substitute(States, T->Vars.Post, S.params(*T->To))});
    return true;
  };
  while (llvm::any_of(Transitions, AddsStates))
    ;
  return Reached;
}

} // namespace hornbeam::adcl
