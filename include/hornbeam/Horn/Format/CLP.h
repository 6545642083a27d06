//===- CLP.h - Reading and printing Prolog clauses --------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_FORMAT_CLP_H
#define HORNBEAM_HORN_FORMAT_CLP_H

#include "hornbeam/Horn/IR/System.h"
#include "llvm/Support/Error.h"

namespace hornbeam {

/// Variables are integers, and a clause with the head `false` is a query. `/`
/// is exact division by a constant, as in CLP(Q): `X = 1/3*Y` says `3*X = Y`.
/// Errors read "FILE:LINE:COLUMN: error: CAUSE". A predicate without clauses is
/// empty, and gets a line in \p Warnings, since it may be a misspelling.
llvm::Expected<System> readCLP(StringRef Text, StringRef FileName,
                               llvm::raw_ostream &Warnings);

/// Booleans become 0 and 1. Throws GiveUp on any other sort but Int.
void printCLP(llvm::raw_ostream &OS, const System &S);

} // namespace hornbeam

#endif
