//===- Invariants.h - What each value can be, in any execution --*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_INVARIANTS_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_INVARIANTS_H

#include "Abstract/Memory/Scalar.h"
#include <map>

namespace hornbeam {
struct Facts;
} // namespace hornbeam

namespace hornbeam::abstract {

/// The values of one instruction, phi or parameter, over all contexts.
struct ValueSet {
  /// For a float, they are its keys.
  std::optional<Number> Numbers;
  /// For a pointer, by the site of the object. Null is for a bare
  /// address.
  std::map<const llvm::Value *, Number> Offsets, Sizes;
  bool MayBeAnywhere = false, MayDangle = false;

  void add(Viewer Eye, const Scalar &Value);
};

/// An instruction or a block that never runs has no entry.
using Invariants = llvm::DenseMap<const llvm::Value *, ValueSet>;

hornbeam::Facts toFacts(const Invariants &All);

} // namespace hornbeam::abstract

#endif
