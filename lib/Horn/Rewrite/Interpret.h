//===- Interpret.h - Models for inlined predicates --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_REWRITE_INTERPRET_H
#define HORNBEAM_LIB_HORN_REWRITE_INTERPRET_H

#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

/// A predicate and its clauses, as they were when it was inlined.
struct EliminatedPredicate {
  PredicateId Pred;
  std::vector<Clause> Definitions, Uses;
};

/// A formula for the predicate that satisfies its clauses, given that \p M
/// satisfies their resolvents. It is quantifier-free unless that takes long.
Term interpret(const System &S, const EliminatedPredicate &E, const Model &M);

} // namespace hornbeam

#endif
