//===- Logic.h - CBMC's operators, as GNU C ---------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_DRIVER_CBMC_LOGIC_H
#define HORNBEAM_LIB_DRIVER_CBMC_LOGIC_H

#include "Tokens.h"
#include "llvm/ADT/ArrayRef.h"

namespace hornbeam::cbmc {

/// A token, or a bracket with what it holds and its closing bracket.
struct Tree {
  Token First;
  std::vector<Tree> Inside;
  std::optional<Token> Closing;

  bool is(llvm::StringRef Text) const { return First.Text == Text; }
};
using Trees = std::vector<Tree>;
using Phrase = llvm::ArrayRef<Tree>;

/// \p Pattern at the place of \p Near, with `@0`, `@1`, ... replaced by \p
/// Parts.
Trees instantiate(llvm::StringRef Pattern, const Token &Near,
                  llvm::ArrayRef<Phrase> Parts);

/// The parts of \p Whole between the tokens that are \p Separator.
std::vector<Phrase> splitAt(Phrase Whole, llvm::StringRef Separator);
/// Whether an operator of \p Whole binds less tightly than `==>`.
bool hasLooseOperator(Phrase Whole);

constexpr llvm::StringLiteral ForAll = "__CPROVER_forall",
                              Exists = "__CPROVER_exists";

/// A loop that tries all values of the variable that the start of \p Body lets
/// through. \p Plain is the same body in plain C.
Trees loopOver(const Token &Quantifier, Phrase Declaration, Phrase Body,
               Phrase Plain);

/// Rewrites `==>`, `<==>` and the quantifiers. What is malformed stays, for
/// clang to report.
Tokens rewriteLogic(llvm::ArrayRef<Token> Rest);

} // namespace hornbeam::cbmc

#endif
