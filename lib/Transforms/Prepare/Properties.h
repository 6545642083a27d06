//===- Properties.h - The things that get a verdict -------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_PREPARE_PROPERTIES_H
#define HORNBEAM_LIB_TRANSFORMS_PREPARE_PROPERTIES_H

#include "hornbeam/Transforms/Report.h"
#include <map>

namespace llvm {
class Instruction;
class Module;
} // namespace llvm

namespace hornbeam {

using PropertyId = unsigned;

SourceLocation locate(const llvm::Instruction &I);

/// Copies of one piece of source, as from a header, are one property.
class PropertyTable {
public:
  PropertyId intern(const Property &P);
  const Property &operator[](PropertyId Id) const { return All[Id]; }
  size_t size() const { return All.size(); }

  /// Whether the property has a point that can be reached without failing.
  bool hasReach(PropertyId Id) const { return WithReach.contains(Id); }
  void addReach(PropertyId Id) { WithReach.insert(Id); }

private:
  std::vector<Property> All;
  std::map<Property, PropertyId> Ids;
  std::set<PropertyId> WithReach;
};

/// Turns every form of assertion into calls of marker::Reach and marker::Fail.
void markAssertions(llvm::Module &M, PropertyTable &Properties);

} // namespace hornbeam

#endif
