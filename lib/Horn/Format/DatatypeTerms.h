//===- DatatypeTerms.h - Constructors, selectors and patterns ---*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_DATATYPETERMS_H
#define HORNBEAM_LIB_HORN_FORMAT_DATATYPETERMS_H

#include "SortReader.h"

namespace hornbeam {

/// Applies the constructor, selector or tester \p Name that fits \p Operands
/// and gives \p Result, if that is known. Null if there is none of that name.
/// Throws std::invalid_argument if none fits, or several do.
Term applyDatatypeSymbol(SortReader &Scope, StringRef Name, Terms Operands,
                         const std::optional<z3::sort> &Result,
                         const SExpr &Where);

/// `(_ is Case)`. Throws std::invalid_argument unless the operand has that
/// case.
Term applyTester(StringRef Case, ArrayRef<Term> Operands);

/// One pattern of a `match` on some term.
struct Pattern {
  Pattern(const SExpr &E, const Term &Subject);

  /// Nothing if it matches every value.
  std::optional<unsigned> Case;
  std::vector<const SExpr *> Names;
  Terms Values;
};

/// \p Match on \p Subject, whose cases have given \p Results.
Term finishMatch(const SExpr &Match, const Term &Subject, Terms Results);

} // namespace hornbeam

#endif // HORNBEAM_LIB_HORN_FORMAT_DATATYPETERMS_H
