//===- Houdini.cpp - The inductive part of candidates ---------------------===//

#include "hornbeam/Horn/Domains/Houdini.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/IR/Instances.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include <numeric>

namespace hornbeam {

constexpr unsigned EffortPerQuery = 2000000;

/// Opens each universal quantifier. They share their variables, so that few
/// instances serve them all.
static Terms forArbitraryValues(Terms Goals) {
  Terms Shared;
  for (Term &Goal : Goals) {
    if (!Goal.is_quantifier() || !Goal.is_forall())
      continue;
    Terms Own;
    Goal = openQuantifier(Goal, Own);
    for (auto [Position, Variable] : llvm::enumerate(Own))
      if (Position == Shared.size())
        Shared.push_back(Variable);
      else if (z3::eq(Variable.get_sort(), Shared[Position].get_sort()))
        Goal = substitute(Goal, Variable, Shared[Position]);
  }
  return Goals;
}

void amend(const System &S, const std::vector<bool> &Chosen,
           std::vector<ClauseId> Suspect, Model &M, Deadline Limit) {
  Hypergraph Graph(S);
  Session Solver(Limit);
  Solver.limitEffort(EffortPerQuery);
  llvm::SetVector<ClauseId> Pending(Suspect.begin(), Suspect.end());
  while (!Pending.empty()) {
    const Clause &C = S.Clauses[Pending.pop_back_val()];
    if (!C.Head || M.Formulas[C.Head->Pred].is_true())
      continue;
    PredicateId Head = C.Head->Pred;
    Terms Lemmas = conjuncts(M.Formulas[Head]), Kept;
    Terms Goals =
        forArbitraryValues(substituteAll(Lemmas, S.params(Head), C.Head->Args));
    Session::Scope InClause(Solver, instantiate(M.body(S, C), Goals));
    std::vector<bool> Holds = Solver.implied(Goals);
    for (auto [I, Lemma] : llvm::enumerate(Lemmas))
      if (Holds[I])
        Kept.push_back(Lemma);
    if (Kept.size() == Lemmas.size())
      continue;
    M.Formulas[Head] = conjunction(Kept);
    for (ClauseId User : Graph.uses(Head))
      if (Chosen[User])
        Pending.insert(User);
  }
}

Model inductivePart(const System &S, Model Candidates, Deadline Limit) {
  std::vector<ClauseId> All(S.Clauses.size());
  std::iota(All.begin(), All.end(), 0);
  amend(S, std::vector<bool>(All.size(), true), All, Candidates, Limit);
  return Candidates;
}

/// Adds to \p Needed what the body of \p C must have to imply its head there.
static void requireSupport(const System &S, const Clause &C, const Model &M,
                           Model &Needed, Session &Solver) {
  Terms Flags, Parts{Needed.violation(S, C)};
  TermMap<std::pair<PredicateId, Term>> Lemmas;
  for (const Atom &A : C.Body)
    for (const Term &Lemma : conjuncts(M.Formulas[A.Pred])) {
      Flags.push_back(freshVariable("needed", context().bool_sort()));
      Lemmas.try_emplace(Flags.back(), A.Pred, Lemma);
      Parts.push_back(implication(Flags.back(),
                                  substitute(Lemma, S.params(A.Pred), A.Args)));
    }
  Session::Scope Violated(Solver, instantiate(conjunction(Parts)));
  if (Flags.empty())
    return;
  if (Solver.isSat(Flags))
    throw GiveUp("it is not a model");
  // The simple lemmas come first in a model, and so are dropped last.
  std::reverse(Flags.begin(), Flags.end());
  for (const Term &Flag : Solver.minimalCore(Flags))
    Needed.strengthen(Lemmas.at(Flag).first, Lemmas.at(Flag).second);
}

Model neededPart(const System &S, const Model &M, Deadline Limit) {
  Hypergraph Graph(S);
  Session Solver(Limit);
  Solver.limitEffort(EffortPerQuery);
  Model Needed = Model::constant(S, true);
  llvm::SetVector<ClauseId> Pending(Graph.queries().begin(),
                                    Graph.queries().end());
  try {
    while (!Pending.empty()) {
      const Clause &C = S.Clauses[Pending.pop_back_val()];
      Terms Before = Needed.Formulas;
      requireSupport(S, C, M, Needed, Solver);
      for (const Atom &A : C.Body)
        if (!same(Before[A.Pred], Needed.Formulas[A.Pred]))
          for (ClauseId Id : Graph.definitions(A.Pred))
            Pending.insert(Id);
    }
  } catch (const GiveUp &) {
    return M;
  }
  return Needed;
}

bool excludesQueries(const System &S, const Model &M, Deadline Limit) {
  Session Solver(Limit);
  Solver.limitEffort(EffortPerQuery);
  return llvm::all_of(S.Clauses, [&](const Clause &C) {
    return C.Head || Solver.proves(negation(instantiate(M.body(S, C))));
  });
}

} // namespace hornbeam
