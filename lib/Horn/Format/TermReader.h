//===- TermReader.h - From S-expressions to sorts and terms -----*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_TERMREADER_H
#define HORNBEAM_LIB_HORN_FORMAT_TERMREADER_H

#include "SortReader.h"

namespace hornbeam {

/// Holds the names in scope. Every method throws InputError on bad input.
class TermReader {
public:
  TermReader() = default;
  /// With the datatypes of \p S in scope.
  explicit TermReader(const System &S);

  z3::sort readSort(const SExpr &E) { return Types.read(E); }
  /// Uses no recursion, so terms may nest to any depth.
  Term readTerm(const SExpr &E);
  Term readTerm(const SExpr &E, const z3::sort &Sort);

  /// Carries out \p Command if it defines a sort, a datatype or a function.
  bool readDefinition(const SExpr &Command);
  /// The same for `define-fun-rec` and `define-funs-rec`, which give measures.
  bool readRecursiveDefinition(const SExpr &Command);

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
  const SExpr *advanceMatch(Frame &F);
  Term apply(const SExpr &E, Terms Operands);
  Term applyName(const SExpr &Name, Terms Operands,
                 const std::optional<z3::sort> &Result);
  Term applyCompound(const SExpr &Head, Terms Operands);
  void noteLabels(const SExpr &Annotated, const Term &Value);
  Terms bindVariables(const SExpr &Declarations);
  void bind(ArrayRef<const SExpr *> Bindings, ArrayRef<Term> Values);
  void unbind(ArrayRef<const SExpr *> Bindings);
  void defineFunction(const SExpr &Command);
  void declareDatatypes(const SExpr &Command);

  SortReader Types;
  llvm::StringMap<Terms> Bound;
  llvm::StringMap<Function> Functions;
  /// Tools repeat labels and give them the names of other things, so they
  /// yield to every other declaration.
  llvm::StringMap<Term> Labels;
};

} // namespace hornbeam

#endif
