//===- Properties.h - The things that get a verdict -------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_PREPARE_PROPERTIES_H
#define HORNBEAM_LIB_TRANSFORMS_PREPARE_PROPERTIES_H

#include "hornbeam/Transforms/Report.h"
#include <map>

namespace llvm {
class Function;
class Instruction;
class Module;
} // namespace llvm

namespace hornbeam {

using PropertyId = unsigned;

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

/// Erases the marks that NDEBUG left, and returns a warning for each file.
std::vector<std::string> takeRemovedAssertions(llvm::Module &M);

/// Turns every form of assertion into calls of marker::Reach and marker::Fail.
void markAssertions(llvm::Module &M, PropertyTable &Properties);

} // namespace hornbeam

#endif
