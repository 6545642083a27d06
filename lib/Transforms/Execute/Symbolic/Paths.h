//===- Paths.h - Path conditions, and what they imply -----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_PATHS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_PATHS_H

#include "Execute/Bits/Expr.h"
#include "llvm/ADT/DenseMap.h"
#include <deque>

namespace hornbeam::symbolic {

using namespace bits;

/// The branch conditions that lead to a point. They form a tree, so two paths
/// that meet can tell where they parted.
struct Path {
  const Path *Parent;
  /// An ancestor that makes climbing take logarithmic time.
  const Path *Shortcut;
  unsigned Depth;
  Expr Last, Guard;

  /// Whether it is \p Earlier, or goes on from there.
  bool continues(const Path &Earlier) const;
};

class Paths {
public:
  Paths();
  const Path *root() const { return &All.front(); }
  const Path *branch(const Path *From, Expr Condition);

  struct Junction {
    const Path *Both;
    /// Tells the two apart, where one of them is taken.
    Expr IsFirst;
  };
  Junction join(const Path *First, const Path *Second);

  /// \p Fact holds from here on.
  void learn(const Path *Here, Expr Fact);
  /// \p E, or something simpler that has its value here.
  Expr refine(const Path *Here, Expr E) const;

private:
  bool isKnown(const Path *Here, Expr Flag, bool Value, unsigned Depth) const;

  std::deque<Path> All;
  /// By flag and value: the latest paths on which it has become known.
  llvm::DenseMap<uint64_t, llvm::SmallVector<const Path *, 1>> Facts;
};

} // namespace hornbeam::symbolic

#endif
