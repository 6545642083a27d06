//===- Literals.h - Candidate facts about each predicate --------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_GUESS_LITERALS_H
#define HORNBEAM_LIB_HORN_ENGINES_GUESS_LITERALS_H

#include "hornbeam/Horn/IR/System.h"

namespace hornbeam::guess {

/// For each predicate, the comparisons that the clauses make, carried to its
/// parameters. Each is followed by its negation.
std::vector<Terms> mineLiterals(const System &S);

} // namespace hornbeam::guess

#endif
