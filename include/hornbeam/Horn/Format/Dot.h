//===- Dot.h - Pictures for Graphviz ----------------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_FORMAT_DOT_H
#define HORNBEAM_HORN_FORMAT_DOT_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "llvm/Support/raw_ostream.h"

namespace hornbeam {

/// Predicates are ellipses, and clauses are numbered boxes between them.
void drawClauses(llvm::raw_ostream &OS, const System &S);

/// Each fact, with arrows from its premises. A loop is a frame.
void drawDerivation(llvm::raw_ostream &OS, const System &S,
                    const Derivation &D);

} // namespace hornbeam

#endif
