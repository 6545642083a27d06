//===- SortPrinter.h - Printing names and sorts -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_SORTPRINTER_H
#define HORNBEAM_LIB_HORN_FORMAT_SORTPRINTER_H

#include "hornbeam/Horn/IR/Datatype.h"
#include "llvm/Support/raw_ostream.h"

namespace hornbeam {

/// \p Name, between bars if SMT-LIB needs them.
std::string quoteSymbol(StringRef Name);
/// SMT-LIB leaves these to solvers, with bars or without.
inline bool isSolversName(StringRef Name) {
  return Name.starts_with("@") || Name.starts_with(".");
}

/// What the user calls a datatype, without its arguments.
std::string nameOf(const z3::sort &Datatype);
std::string sortText(const z3::sort &Sort);
/// The commands that declare \p Datatypes, which must hold all their parts.
void printDatatypes(llvm::raw_ostream &OS, const Sorts &Datatypes);

} // namespace hornbeam

#endif // HORNBEAM_LIB_HORN_FORMAT_SORTPRINTER_H
