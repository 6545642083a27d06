//===- Specialise.cpp - Constraint specialisation -------------------------===//

#include "hornbeam/Horn/Rewrite/Specialise.h"
#include "TracedClause.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

static Atom call(const Atom &A) { return {2 * A.Pred, A.Args}; }
static Atom answer(const Atom &A) { return {2 * A.Pred + 1, A.Args}; }

System queryAnswer(const System &S, bool LeftToRight) {
  System Result;
  for (const Predicate &P : S.Predicates)
    for (const char *Suffix : {".call", ".answer"})
      Result.addPredicate({P.Name + Suffix, P.Params});
  for (Clause C : S.Clauses) {
    std::vector<Atom> Goals = std::exchange(C.Body, {});
    std::optional<Atom> Head = C.Head;
    if (!LeftToRight)
      std::reverse(Goals.begin(), Goals.end());
    if (Head)
      C.Body.push_back(call(*Head));
    for (const Atom &Goal : Goals) {
      C.Head = call(Goal);
      Result.addClause(C);
      C.Body.push_back(answer(Goal));
    }
    C.Head = Head ? std::optional(answer(*Head)) : std::nullopt;
    Result.addClause(std::move(C));
  }
  return Result;
}

static std::optional<Rewritten> specialiseOnce(const System &S,
                                               bool LeftToRight,
                                               const AnalysisOptions &Options,
                                               Deadline Limit) {
  Model Search = analysePolyhedra(queryAnswer(S, LeftToRight), Options, Limit);
  Model Answers, Calls;
  for (PredicateId P = 0; P < S.Predicates.size(); ++P) {
    Calls.Formulas.push_back(Search.Formulas[2 * P]);
    Answers.Formulas.push_back(Search.Formulas[2 * P + 1]);
  }

  constexpr unsigned EffortPerQuery = 300000;
  Session Solver(Limit);
  Solver.limitEffort(EffortPerQuery);
  bool Changed = false;
  std::vector<TracedClause> Clauses = traceClauses(S);
  for (TracedClause &C : Clauses) {
    Terms Added = conjuncts(
        conjunction({Answers.body(S, C),
                     C.Head ? Answers.apply(S, *C.Head) : boolean(true)}));
    Session::Scope InClause(Solver, C.Constraint);
    std::vector<bool> IsImplied = Solver.implied(Added);
    for (auto [I, Constraint] : llvm::enumerate(Added))
      if (!IsImplied[I]) {
        C.Constraint = conjunction({C.Constraint, Constraint});
        Changed = true;
      }
    if (Solver.proves(negation(C.Constraint))) {
      C.Constraint = boolean(false);
      Changed = true;
    }
  }
  if (!Changed)
    return std::nullopt;

  // Nothing is claimed of a tuple that the search never asks for.
  return assemble(S.Predicates, Clauses, {[Answers, Calls](Model M) {
                    for (auto [Formula, Answer, Call] : llvm::zip_equal(
                             M.Formulas, Answers.Formulas, Calls.Formulas))
                      Formula =
                          implication(Call, conjunction({Answer, Formula}));
                    return M;
                  }});
}

Rewrite specialiseConstraints(unsigned Rounds, AnalysisOptions Options) {
  return [=](const System &Original, Deadline Total) {
    unsigned Done = 0;
    auto Round = [&](const System &S,
                     Deadline Limit) -> std::optional<Rewritten> {
      try {
        if (Done < Rounds)
          return specialiseOnce(S, Done++ % 2 == 0, Options, Limit);
      } catch (const GiveUp &) { // The rounds so far still stand.
        Done = Rounds;
      }
      return std::nullopt;
    };
    return fixedPoint({pruneClauses, Round})(Original, Total);
  };
}

} // namespace hornbeam
