//===- Plan.h - The order in which to run a function ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_PLAN_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_PLAN_H

#include "Core/Core.h"
#include "Core/LoopOrder.h"
#include "llvm/ADT/DenseMap.h"

namespace hornbeam::symbolic {

/// A block runs once all paths to it have arrived, and a loop is finished
/// before anything after it starts. That is what lets paths merge.
struct Plan {
  explicit Plan(const llvm::Function &F);

  using Part = core::Part;
  std::vector<Part> Parts;

  /// Where a value is kept. Most have one current value on all paths. But one
  /// that is used after its loop depends on when a path left the loop, and so
  /// is carried by each path.
  struct Home {
    unsigned Number;
    bool IsCarried;
  };
  llvm::DenseMap<const llvm::Value *, Home> Homes;
  unsigned SharedCount = 0, CarriedCount = 0;
  llvm::DenseMap<const llvm::BasicBlock *, unsigned> BlockNumbers;
  llvm::DenseMap<const llvm::Instruction *, core::Primitive> Primitives;
};

} // namespace hornbeam::symbolic

#endif
