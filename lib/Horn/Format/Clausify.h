//===- Clausify.h - From formulas to Horn clauses ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_CLAUSIFY_H
#define HORNBEAM_LIB_HORN_FORMAT_CLAUSIFY_H

#include "hornbeam/Horn/IR/System.h"

namespace hornbeam {

/// Predicates by the id of their Z3 declaration, which the caller keeps alive.
using PredicateSymbols = std::unordered_map<unsigned, PredicateId>;

/// Clauses equivalent to the universal closure of \p Formula. Only parts that
/// contain predicates are split. Throws std::invalid_argument, with the cause,
/// if the formula is not Horn.
std::vector<Clause> clausify(const Term &Formula,
                             ArrayRef<Predicate> Predicates,
                             const PredicateSymbols &Symbols);

} // namespace hornbeam

#endif
