//===- TracedClause.cpp - Clauses that know how they arose ----------------===//

#include "TracedClause.h"
#include "hornbeam/Horn/Smt/Equalities.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

static TracedClause traced(Clause C, TracedClause::Expander Expand) {
  return {std::move(C),
          std::make_shared<const TracedClause::Expander>(std::move(Expand))};
}

std::vector<TracedClause> traceClauses(const System &S) {
  std::vector<TracedClause> Clauses;
  for (ClauseId Id = 0; Id < S.Clauses.size(); ++Id) {
    const Clause &C = S.Clauses[Id];
    Clauses.push_back(traced(C, [C, Id](Replay &R, ArrayRef<Term> Values,
                                        ArrayRef<StepId> Premises) {
      // Only the premises know the arguments that a rewrite has sliced away.
      TermMap<Term> Given;
      for (auto [Arg, Value] :
           llvm::zip_equal(C.bodyArgs(), R.Out.factArgs(Premises)))
        Given.emplace(Arg, Value);
      Terms All = Values;
      for (auto [Var, Value] : llvm::zip_equal(C.Vars, All))
        if (auto It = Given.find(Var); It != Given.end())
          Value = It->second;
      return R.Out.apply(C, Id, All, Premises);
    }));
  }
  return Clauses;
}

TracedClause TracedClause::becomes(Clause New, Terms Values) const {
  New.collectVariables();
  TermSet Present = toSet(New.Vars);
  Terms Vanished, Defaults;
  for (const Term &Var : variablesOf(Values))
    if (!Present.contains(Var)) {
      Vanished.push_back(Var);
      Defaults.push_back(defaultValue(Var.get_sort()));
    }
  Values = substituteAll(Values, Vanished, Defaults);
  Terms NewVars = New.Vars;
  return traced(std::move(New), [Old = Expand, NewVars,
                                 Values](Replay &R, ArrayRef<Term> Given,
                                         ArrayRef<StepId> Premises) {
    return (*Old)(R, simplifyAll(substituteAll(Values, NewVars, Given)),
                  Premises);
  });
}

TracedClause simplified(const TracedClause &C) {
  // Body arguments stay variables, which is what slicing and engines prefer.
  TermSet Eliminable = toSet(C.Vars);
  for (const Term &Arg : C.bodyArgs())
    Eliminable.erase(Arg);
  SolvedForm Solved = solveEqualities(C.Constraint, Eliminable);
  Terms Parts = C.terms();
  Parts.front() = Solved.Rest;
  return C.becomes(C.withTerms(simplifyAll(Solved.apply(Parts))),
                   Solved.apply(C.Vars));
}

TracedClause resolve(const TracedClause &Use, size_t Position,
                     const TracedClause &Definition) {
  Instance Inner =
      bindClause(Definition, Definition.headArgs(), Use.Body[Position].Args);
  Clause New = Use;
  auto Hole = New.Body.erase(std::next(New.Body.begin(), Position));
  New.Body.insert(Hole, Inner.Copy.Body.begin(), Inner.Copy.Body.end());
  New.Constraint = conjunction({Inner.Copy.Constraint, Use.Constraint});
  append(New.Vars, Inner.Copy.Vars);

  auto Expand = [Outer = Use.Expand, OuterVars = Use.Vars.size(),
                 Defining = Definition.Expand, Inner, Vars = New.Vars,
                 Position](Replay &R, ArrayRef<Term> Values,
                           ArrayRef<StepId> Premises) {
    size_t Count = Inner.Copy.Body.size();
    std::vector<StepId> OuterPremises = Premises.take_front(Position);
    OuterPremises.push_back(
        (*Defining)(R, simplifyAll(substituteAll(Inner.Values, Vars, Values)),
                    Premises.slice(Position, Count)));
    llvm::append_range(OuterPremises, Premises.drop_front(Position + Count));
    return (*Outer)(R, Values.take_front(OuterVars), OuterPremises);
  };
  return traced(std::move(New), Expand);
}

/// The case that holds; inside a loop, it must hold in every iteration.
static size_t validCase(ArrayRef<Term> Cases, ArrayRef<Term> Assumptions) {
  const Term *Found = llvm::find_if(Cases, [](auto &T) { return T.is_true(); });
  if (Found == Cases.end()) {
    Session Solver;
    Solver.add(conjunction(Assumptions));
    Found = llvm::find_if(Cases, [&](auto &T) { return Solver.proves(T); });
  }
  if (Found == Cases.end())
    throw GiveUp("a step of a merged clause matches none of its sources");
  return Found - Cases.begin();
}

/// With the conjuncts that all cases share in front.
static Term factoredDisjunction(ArrayRef<Term> Cases) {
  TermMap<size_t> Occurrences;
  for (const Term &Case : Cases)
    for (const Term &Conjunct : conjuncts(Case))
      ++Occurrences[Conjunct];
  auto IsShared = [&](const Term &T) { return Occurrences[T] == Cases.size(); };

  Terms Shared, Rests;
  llvm::copy_if(conjuncts(Cases.front()), std::back_inserter(Shared), IsShared);
  for (const Term &Case : Cases) {
    Terms Own = conjuncts(Case);
    llvm::erase_if(Own, IsShared);
    Rests.push_back(conjunction(Own));
  }
  return conjunction(concat({Shared, disjunction(Rests)}));
}

TracedClause merge(ArrayRef<TracedClause> Parallel) {
  Terms Shape = Parallel.front().terms();
  for (Term &Arg : llvm::drop_begin(Shape))
    Arg = freshVariable(Arg.isVariable() ? baseName(Arg) : "a", Arg.get_sort());
  Clause New = Parallel.front().withTerms(Shape);
  Terms Args = concat({New.bodyArgs(), New.headArgs()});
  New.Vars = Args;

  Terms Cases;
  std::vector<std::pair<decltype(TracedClause::Expand), Terms>> Sources;
  for (const TracedClause &C : Parallel) {
    Instance Case = bindClause(C, concat({C.bodyArgs(), C.headArgs()}), Args);
    Cases.push_back(Case.Copy.Constraint);
    append(New.Vars, Case.Copy.Vars);
    Sources.emplace_back(C.Expand, std::move(Case.Values));
  }
  New.Constraint = factoredDisjunction(Cases);

  auto Expand = [Cases, Sources, Vars = New.Vars](Replay &R,
                                                  ArrayRef<Term> Values,
                                                  ArrayRef<StepId> Premises) {
    const auto &[Source, SourceValues] = Sources[validCase(
        simplifyAll(substituteAll(Cases, Vars, Values)), R.Assumptions)];
    return (*Source)(R, substituteAll(SourceValues, Vars, Values), Premises);
  };
  return traced(std::move(New), Expand);
}

static Derivation replay(const Derivation &D,
                         ArrayRef<decltype(TracedClause::Expand)> Expanders,
                         const Lifting &Lift) {
  Replay R;
  std::vector<StepId> NewIds;
  for (auto [Id, Old] : llvm::enumerate(D.Steps)) {
    std::vector<StepId> Premises;
    Premises.reserve(Old.Premises.size());
    for (StepId Premise : Old.Premises)
      Premises.push_back(NewIds.at(Premise));
    if (Old.Rule == Step::Kind::Apply) {
      NewIds.push_back((*Expanders[Old.Applied])(R, Old.Values, Premises));
    } else if (Old.Rule == Step::Kind::Enter) {
      NewIds.push_back(R.Out.enter(Lift.LiftState(D.fact(Id)), Old.Index,
                                   Old.Count, Premises.at(0)));
      R.Assumptions.emplace_back(0 <= Old.Index && Old.Index < Old.Count);
    } else {
      NewIds.push_back(R.Out.leave(Lift.LiftState(D.fact(Id)), Premises.at(0),
                                   Premises.at(1)));
      R.Assumptions.pop_back();
    }
  }
  return std::move(R.Out);
}

Rewritten assemble(std::vector<Predicate> Predicates,
                   ArrayRef<TracedClause> Clauses, Lifting Lift) {
  System Result{std::move(Predicates), {}};
  std::vector<decltype(TracedClause::Expand)> Expanders;
  for (const TracedClause &C : Clauses)
    if (!C.Constraint.is_false()) {
      Result.addClause(static_cast<const Clause &>(C));
      Expanders.push_back(C.Expand);
    }
  return {std::move(Result),
          [Expanders = std::move(Expanders),
           Lift = std::move(Lift)](const Certificate &Proof) -> Certificate {
            if (const auto *M = std::get_if<Model>(&Proof))
              return Lift.LiftModel(*M);
            return replay(std::get<Derivation>(Proof), Expanders, Lift);
          }};
}

} // namespace hornbeam
