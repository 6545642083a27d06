//===- TermReader.h - From S-expressions to sorts and terms -----*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_TERMREADER_H
#define HORNBEAM_LIB_HORN_FORMAT_TERMREADER_H

#include "SExpr.h"
#include "hornbeam/Horn/IR/Term.h"
#include "llvm/ADT/StringMap.h"

namespace hornbeam {

/// Holds the names in scope. Every method throws InputError on bad input.
class TermReader {
public:
  z3::sort readSort(const SExpr &E);
  /// Uses no recursion, so terms may nest to any depth.
  Term readTerm(const SExpr &E);
  Term readTerm(const SExpr &E, const z3::sort &Sort);

  /// `(define-sort NAME (PARAM...) SORT)`
  void defineSort(const SExpr &Command);
  /// `(define-fun NAME ((PARAM SORT)...) SORT BODY)`
  void defineFunction(const SExpr &Command);

  /// Applying \p Name gives \p Body with the arguments in place of \p Params.
  struct Function {
    Terms Params;
    Term Body;
  };
  void define(const SExpr &Name, Function F);
  const Function *lookup(StringRef Name) const;

private:
  struct Frame;
  const SExpr *advance(Frame &F);
  Term finish(Frame &F);
  Term readLeaf(const SExpr &E);
  Term apply(const SExpr &E, Terms Operands);
  Term applyCompound(const SExpr &Head, Terms Operands);
  Terms bindVariables(const SExpr &Declarations);
  void bind(const SExpr &Bindings, ArrayRef<Term> Values);
  void unbind(const SExpr &Bindings);

  using SortArguments = std::vector<std::pair<StringRef, z3::sort>>;
  z3::sort readSort(const SExpr &E, const SortArguments &Args, unsigned Depth);

  llvm::StringMap<Terms> Bound;
  llvm::StringMap<Function> Functions;
  llvm::StringMap<const SExpr *> SortDefinitions;
};

} // namespace hornbeam

#endif
