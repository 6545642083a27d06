//===- Paths.cpp - Clauses as guarded assignments -------------------------===//

#include "Paths.h"
#include "hornbeam/Horn/Smt/Equalities.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::segments {

std::vector<Path> findPaths(const System &S, const Clause &C,
                            const Model &Known, Session &Solver) {
  // Each path multiplies the guesses, and a lost one only loses some of them.
  constexpr unsigned MaxPathsPerAtom = 12;
  std::vector<Path> All;
  for (const Atom &Source : C.Body) {
    Clause Own = bindClause(C, Source.Args, S.params(Source.Pred)).Copy;
    Terms Next = freshCopies(C.Head ? S.params(C.Head->Pred) : Terms());
    Term Formula =
        conjunction({equalities(Next, Own.headArgs()), Own.Constraint});
    Session::Scope InClause(Solver, conjunction({Formula, Known.body(S, Own)}));
    for (unsigned Count = 0;
         Count < MaxPathsPerAtom && Solver.check() == z3::sat; ++Count) {
      Term Taken = conjunction(implicant(Formula, Solver.assignment()));
      Solver.add(negation(Taken));
      SolvedForm Solved =
          solveEqualities(Taken, toSet(concat({Next, Own.Vars})));
      All.push_back({Source.Pred, conjuncts(Solved.Rest), Solved.apply(Next)});
    }
  }
  return All;
}

Loop::Loop(ArrayRef<Term> Params, std::vector<Path> Paths)
    : Body(std::move(Paths)) {
  for (auto [Position, Param] : llvm::enumerate(Params)) {
    if (!Param.is_int() || Body.empty())
      continue;
    Terms Changes;
    for (const Path &Each : Body)
      Changes.push_back(simplify(Each.Next[Position] - Param));
    const Term &Step = Changes.front();
    if (Step.is_numeral() && numberValue(Step) != 0 &&
        llvm::all_of(Changes, [&](auto &Each) { return same(Each, Step); })) {
      Counters.push_back(Param);
      Steps.push_back(Step);
    }
  }
}

int Loop::directionOf(const Term &Index) const {
  if (!Index.is_int())
    return 0;
  Terms Next;
  for (auto [Counter, Step] : llvm::zip_equal(Counters, Steps))
    Next.emplace_back(Counter + Step);
  Term Change = simplify(substitute(Index, Counters, Next) - Index);
  return Change.is_numeral() ? sgn(numberValue(Change)) : 0;
}

Loop::Iteration Loop::anyFromNow() const {
  Term Variable = freshVariable("n", context().int_sort());
  // Named by a counter's value, an iteration keeps its name as the loop runs.
  Term Ahead = Variable;
  for (auto [Counter, Step] : llvm::zip_equal(Counters, Steps))
    if (abs(numberValue(Step)) == 1) {
      Ahead = (Variable - Counter) * Step;
      break;
    }
  Iteration Later{{}, Ahead >= 0};
  for (auto [Counter, Step] : llvm::zip_equal(Counters, Steps))
    Later.Counters.push_back(simplify(Counter + Step * Ahead));
  return Later;
}

} // namespace hornbeam::segments
