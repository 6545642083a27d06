//===- Properties.h - The things that get a verdict -------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_PROPERTIES_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_PROPERTIES_H

#include "hornbeam/Transforms/Report.h"
#include <map>

namespace llvm {
class DILocation;
class DISubprogram;
class Function;
class Instruction;
} // namespace llvm

namespace hornbeam {

using PropertyId = unsigned;

/// A function's declaration in the source; null if it has none. Unlike LLVM's
/// functions, several of Core's can share one.
llvm::DISubprogram *sourceOf(const llvm::Function &F);
void setSource(llvm::Function &F, llvm::DISubprogram *Source);

SourceLocation locate(const llvm::DILocation &Loc);
SourceLocation locate(const llvm::Instruction &I);
SourceLocation locate(const llvm::Function &F);

/// Copies of one piece of source, as from a header, are one property.
class PropertyTable {
public:
  PropertyId intern(const Property &P);
  const Property &operator[](PropertyId Id) const { return All[Id]; }
  bool isAssertionAt(const SourceLocation &Where) const {
    auto Next = Ids.lower_bound({Where});
    return Next != Ids.end() && Next->first.Where == Where &&
           Next->first.Kind == PropertyKind::Assertion;
  }
  size_t size() const { return All.size(); }

  /// Whether the property has a point that can be reached without failing.
  bool hasReach(PropertyId Id) const { return WithReach.contains(Id); }
  void addReach(PropertyId Id) { WithReach.insert(Id); }

private:
  std::vector<Property> All;
  std::map<Property, PropertyId> Ids;
  std::set<PropertyId> WithReach;
};

/// "undefined behaviour (KIND)"
std::string describeUndefined(PropertyKind Kind);

} // namespace hornbeam

#endif
