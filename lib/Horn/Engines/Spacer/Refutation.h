//===- Refutation.h - Derivations from Spacer's proofs ----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_SPACER_REFUTATION_H
#define HORNBEAM_LIB_HORN_ENGINES_SPACER_REFUTATION_H

#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

/// From the id of Z3's symbol to its predicate. The one after the last
/// predicate stands for `false`.
using RelationNumbers = std::unordered_map<unsigned, PredicateId>;

Derivation readRefutation(const System &S, const RelationNumbers &Predicates,
                          const Term &Proof);

} // namespace hornbeam

#endif
