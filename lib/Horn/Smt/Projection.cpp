//===- Projection.cpp - Model-based projection ----------------------------===//

#include "hornbeam/Horn/Smt/Projection.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "llvm/ADT/STLExtras.h"
#include <z3_spacer.h>

namespace hornbeam {

Terms project(ArrayRef<Term> Literals, const TermSet &Kept,
              const Assignment &Witness) {
  Terms Dropped = variablesOf(Literals);
  Witness.values(Dropped); // Z3 needs a value for every variable.
  auto IsKept = [&](const Term &T) { return Kept.contains(T); };
  llvm::erase_if(Dropped, IsKept);
  if (Dropped.empty())
    return Literals;

  std::vector<Z3_app> Bound(Dropped.begin(), Dropped.end());
  Term Projected(Z3_qe_model_project(context(), Witness.model(), Bound.size(),
                                     Bound.data(), conjunction(Literals)));
  // What Z3 could not eliminate is fixed to its value.
  Terms Left = variablesOf(Projected);
  llvm::erase_if(Left, IsKept);
  Projected = simplify(substitute(Projected, Left, Witness.values(Left)));
  if (!Witness.holds(Projected))
    throw GiveUp("model-based projection failed");
  return implicant(Projected, Witness);
}

Term eliminate(const Term &Formula, const TermSet &Kept, Deadline Limit) {
  if (llvm::all_of(variablesOf(Formula),
                   [&](auto &T) { return Kept.contains(T); }))
    return Formula;
  Session Solver(Limit);
  Solver.add(Formula);
  Terms Cubes;
  while (Solver.isSat()) {
    Assignment Witness = Solver.assignment();
    Cubes.push_back(
        conjunction(project(implicant(Formula, Witness), Kept, Witness)));
    Solver.add(negation(Cubes.back()));
  }
  return disjunction(Cubes);
}

} // namespace hornbeam
