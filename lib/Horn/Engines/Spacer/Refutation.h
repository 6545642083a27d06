//===- Refutation.h - Derivations from Spacer's proofs ----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_SPACER_REFUTATION_H
#define HORNBEAM_LIB_HORN_ENGINES_SPACER_REFUTATION_H

#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

/// \p Relations has Z3's symbol for each predicate, then the one for `false`.
Derivation readRefutation(const System &S, ArrayRef<z3::func_decl> Relations,
                          const Term &Proof);

} // namespace hornbeam

#endif
