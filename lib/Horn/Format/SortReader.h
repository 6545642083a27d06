//===- SortReader.h - Sorts, and declarations of sorts ----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_SORTREADER_H
#define HORNBEAM_LIB_HORN_FORMAT_SORTREADER_H

#include "SExpr.h"
#include "hornbeam/Horn/IR/Datatype.h"
#include "llvm/ADT/StringMap.h"
#include <map>

namespace hornbeam {

/// Holds the sorts in scope, and refers to the commands that declared them.
/// Every method throws InputError on bad input.
class SortReader {
public:
  z3::sort read(const SExpr &E);

  /// `(define-sort NAME (PARAM...) SORT)`
  void defineAlias(const SExpr &Command);
  /// `declare-datatype`, or `declare-datatypes` as in SMT-LIB 2.6 or as in Z3.
  /// Returns the types, with placeholders for their parameters.
  Sorts declareDatatypes(const SExpr &Command);
  /// Brings a datatype into scope that was declared elsewhere.
  void adopt(const z3::sort &Datatype);

  /// The instance of the parametric type of which \p Generic is one.
  z3::sort instantiate(const z3::sort &Generic, const Sorts &Arguments,
                       const SExpr &Where);
  /// The constructors, selectors and testers of this name, in all instances.
  ArrayRef<z3::func_decl> symbols(StringRef Name) const;

private:
  class Builder;
  struct Declaration {
    std::vector<StringRef> Params;
    ArrayRef<const SExpr *> Cases;
    /// In Z3's form, the types of one command leave out their parameters.
    bool HasImplicitArguments = false;
  };

  void requireNewName(const SExpr &Name) const;
  void declare(const SExpr &Name, Declaration Own);
  void declare(const SExpr &Name, const SExpr &Body);

  llvm::StringMap<const SExpr *> Aliases;
  llvm::StringMap<Declaration> Declarations;
  /// By name, and by the numbers of the arguments.
  std::map<std::pair<std::string, std::vector<unsigned>>, z3::sort> Instances;
  llvm::StringMap<std::vector<z3::func_decl>> Symbols;
};

z3::sort bitVectorSort(size_t Width, const SExpr &Where);

} // namespace hornbeam

#endif // HORNBEAM_LIB_HORN_FORMAT_SORTREADER_H
