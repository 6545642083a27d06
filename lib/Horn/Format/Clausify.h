//===- Clausify.h - From formulas to Horn clauses ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_CLAUSIFY_H
#define HORNBEAM_LIB_HORN_FORMAT_CLAUSIFY_H

#include "hornbeam/Horn/IR/System.h"

namespace hornbeam {

/// Finds the predicate that a term applies, if it applies one.
using PredicateLookup = function_ref<std::optional<PredicateId>(const Term &)>;

/// Clauses equivalent to the universal closure of \p Formula. Only parts that
/// contain predicates are split. Throws std::invalid_argument, with the cause,
/// if the formula is not Horn.
std::vector<Clause> clausify(const Term &Formula, const System &S,
                             PredicateLookup Lookup);

} // namespace hornbeam

#endif
