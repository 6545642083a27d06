//===- Datatype.h - Algebraic datatypes -------------------------*- C++ -*-===//
//
// Z3 knows a datatype by its name alone, so each gets a name of its own here,
// of which baseName() gives the user's part. A parametric type exists only as
// its instances.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_IR_DATATYPE_H
#define HORNBEAM_HORN_IR_DATATYPE_H

#include "hornbeam/Horn/IR/System.h"
#include <variant>

namespace hornbeam {

using Sorts = std::vector<z3::sort>;

struct DatatypeDeclaration {
  struct Field {
    std::string Name;
    /// A sort, or the position of a datatype that is declared with this one.
    std::variant<unsigned, z3::sort> Sort;
  };
  struct Case {
    std::string Name;
    std::vector<Field> Fields;
  };
  std::string Name;
  std::vector<Case> Cases;
  /// Tells apart types that are otherwise declared alike.
  std::string Variant = {};
};

/// Declares types that may refer to each other. The same declarations give the
/// same sorts. Throws std::invalid_argument if one has no finite value.
Sorts declareDatatypes(ArrayRef<DatatypeDeclaration> Group);

struct Constructor {
  z3::func_decl Make, Test;
  std::vector<z3::func_decl> Selectors;

  /// Each selector, applied to \p Value.
  Terms fieldsOf(const Term &Value) const;
  Terms freshFields() const;
};
/// Also for a datatype that was made with Z3's own functions.
const std::vector<Constructor> &constructorsOf(const z3::sort &Datatype);
/// The position of the constructor that \p T applies, tests for, or selects
/// from. Nothing for any other term.
std::optional<unsigned> constructorIn(const Term &T);

/// A datatype as an instance of a parametric one. That is itself an instance,
/// whose arguments are uninterpreted sorts.
struct Origin {
  z3::sort Generic;
  Sorts Arguments;
};
void setOrigin(const z3::sort &Instance, Origin Source);
/// Null unless it is an instance.
const Origin *originOf(const z3::sort &Datatype);

/// \p Roots and the sorts of all their fields, elements and arguments, each
/// once. Parts come first, unless they are recursive.
Sorts sortsWithin(ArrayRef<z3::sort> Roots);
/// The datatypes within the sorts of all subterms.
Sorts datatypesIn(ArrayRef<Term> Roots);
Sorts datatypesIn(const System &S);
/// Whether it is a datatype whose values can hold others of its kind.
bool isRecursive(const z3::sort &Sort);
/// A small value of it.
Term simplestValue(const z3::sort &Datatype);

} // namespace hornbeam

#endif // HORNBEAM_HORN_IR_DATATYPE_H
