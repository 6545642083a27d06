//===- Slice.cpp - Removing arguments that nothing tests ------------------===//

#include "ArgumentFilter.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

namespace hornbeam {

/// The variables whose value matters to \p C, given the arguments that stay.
static TermSet testedVariables(const Clause &C, const ArgumentFilter &Needed) {
  Terms Tested = concat({C.Constraint, Needed.filter(C).headArgs()});
  TermSet Seen;
  for (const Term &Arg : C.bodyArgs())
    if (!Arg.isVariable() || !Seen.insert(Arg).second)
      Tested.push_back(Arg);
  return toSet(variablesOf(Tested));
}

std::optional<Rewritten> sliceArguments(const System &S, Deadline) {
  Hypergraph Graph(S);
  ArgumentFilter Needed(S, /*KeepAll=*/false);
  llvm::SetVector<ClauseId> Pending;
  for (ClauseId Id = 0; Id < S.Clauses.size(); ++Id)
    Pending.insert(Id);
  while (!Pending.empty()) {
    const Clause &C = S.Clauses[Pending.pop_back_val()];
    TermSet Tested = testedVariables(C, Needed);
    for (const Atom &A : C.Body)
      for (auto [Position, Arg] : llvm::enumerate(A.Args))
        if (!Needed.keeps(A.Pred, Position) &&
            (!Arg.isVariable() || Tested.contains(Arg))) {
          Needed.set(A.Pred, Position, true);
          for (ClauseId Id : Graph.definitions(A.Pred))
            Pending.insert(Id);
        }
  }
  if (Needed.keepsAll())
    return std::nullopt;

  std::vector<TracedClause> Clauses = traceClauses(S);
  for (TracedClause &C : Clauses)
    C = C.becomes(Needed.filter(C), C.Vars);
  return assemble(Needed.predicates(), Clauses,
                  {[Needed](const Model &M) { return Needed.widen(M); },
                   [Needed](const Atom &A) { return Needed.widen(A); }});
}

} // namespace hornbeam
