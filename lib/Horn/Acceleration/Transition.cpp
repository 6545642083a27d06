//===- Transition.cpp - Original and learned linear clauses ---------------===//

#include "hornbeam/Horn/Acceleration/Transition.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

Arguments Arguments::with(ArrayRef<Term> All) const {
  return {All.take_front(Pre.size()), All.slice(Pre.size(), Post.size()),
          All.take_back(Locals.size())};
}

/// A counter that wraps by `mod` has no closed form, but between two wraps it
/// has. This gives the quotients near zero implicants of their own.
static Terms splitWraps(ArrayRef<Term> Updates) {
  return transform(Updates, [](const Term &T) -> Term {
    if (T.op() != Z3_OP_MOD || !T.arg(1).is_numeral() ||
        numberValue(T.arg(1)) <= 2)
      return T;
    Term Value = T.arg(0), Modulus = T.arg(1), Result = T;
    for (int Quotient : {-1, 1, 0}) {
      Term Rest = Value - Quotient * Modulus;
      Result = z3::ite(Rest >= 0 && Rest < Modulus, Rest, Result);
    }
    return Result;
  });
}

Transition Transition::original(const System &S, ClauseId Id) {
  Clause C = S.Clauses[Id];
  Transition T;
  if (!C.Body.empty()) {
    T.From = C.Body.front().Pred;
    T.Vars.Pre = freshCopies(S.params(C.Body.front().Pred));
  }
  if (C.Head) {
    T.To = C.Head->Pred;
    T.Vars.Post = freshCopies(S.params(C.Head->Pred));
    C.Head->Args = splitWraps(C.Head->Args);
  }
  Instance Bound =
      bindClause(C, concat({C.bodyArgs(), C.headArgs()}), T.Vars.all());
  T.Vars.Locals = Bound.Copy.Vars;
  T.Formula = Bound.Copy.Constraint;
  T.Origin = Id;
  T.OriginValues = std::move(Bound.Values);
  return T;
}

Term Transition::letter(ArrayRef<Term> Literals, const Arguments &Args) const {
  if (Loop)
    return Formula;
  Terms Own = substituteAll(Literals, Args.all(), Vars.all());
  llvm::sort(Own, [](auto &A, auto &B) { return A.id() < B.id(); });
  return conjunction(Own);
}

std::optional<Transition> Transition::accelerate(ArrayRef<Application> Body,
                                                 ArrayRef<Term> Literals,
                                                 const Assignment &Sample,
                                                 Session &Solver) {
  hornbeam::Loop Iteration{
      Body.front().Args.Pre, Body.back().Args.Post, {}, Literals};
  for (const Application &Part : Body) {
    append(Iteration.Locals, Part.Args.Locals);
    if (&Part != &Body.front())
      append(Iteration.Locals, Part.Args.Pre);
  }
  std::optional<AcceleratedLoop> Found =
      hornbeam::accelerate(Iteration, Sample, Solver);
  if (!Found)
    return std::nullopt;
  const AcceleratedLoop &Closure = *Found;

  Transition T;
  T.From = T.To = Body.front().Applied->From;
  T.Vars = {Iteration.Pre, Iteration.Post,
            concat({Closure.Count, Closure.Parameters})};
  T.Formula = Closure.Formula;

  Learned How{Closure.Index, Closure.Count, Body};
  Terms Once = concat({Iteration.Pre, Iteration.Post, Iteration.Locals});
  Terms Each = concat({Closure.PreAt, Closure.PostAt, Closure.LocalsAt});
  for (Application &Part : How.Body)
    Part.Args = Part.Args.with(substituteAll(Part.Args.all(), Once, Each));
  T.Loop = std::move(How);
  return T;
}

StepId derive(const System &S, const Application &A,
              std::optional<StepId> Premise, Derivation &D) {
  const Transition &T = *A.Applied;
  Terms From = T.Vars.all(), To = A.Args.all();
  if (!T.Loop || !T.From || !Premise)
    return D.apply(S.Clauses[T.Origin], T.Origin,
                   substituteAll(T.OriginValues, From, To),
                   Premise ? ArrayRef<StepId>(*Premise) : ArrayRef<StepId>());

  From.push_back(T.Loop->Index);
  To.push_back(freshCopy(T.Loop->Index));
  auto Instantiate = [&](ArrayRef<Term> List) {
    return simplifyAll(substituteAll(List, From, To));
  };
  StepId Enter = D.enter({*T.From, Instantiate(T.Loop->Body.front().Args.Pre)},
                         To.back(), Instantiate(T.Loop->Count)[0], *Premise);
  StepId Last = Enter;
  for (const Application &Part : T.Loop->Body)
    Last =
        derive(S, {Part.Applied, Part.Args.with(Instantiate(Part.Args.all()))},
               Last, D);
  return D.leave({*T.From, A.Args.Post}, Enter, Last);
}

} // namespace hornbeam
