//===- Facts.h - What one prover tells the others ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_FACTS_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_FACTS_H

#include "hornbeam/Support/Process.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Instructions.h"

namespace hornbeam {

/// What holds in each execution, up to its first failed requirement. A value
/// that has no entry may be anything.
struct Facts {
  /// Some objects that a pointer may lead into.
  struct Target {
    /// What has made them. Null stands for the pointers without an object.
    const llvm::Value *Site;
    llvm::ConstantRange Offsets, Sizes;
  };

  llvm::DenseMap<const llvm::Value *, llvm::ConstantRange> Integers;
  llvm::DenseMap<const llvm::Value *, std::vector<Target>> Pointers;
  /// No other block runs.
  llvm::DenseSet<const llvm::Value *> Blocks;

  /// Whether it is worth a fact: whether it does not follow from its operands.
  static bool isSubject(const llvm::Value &V);

  /// These two are for a forked process and its parent, in which each value has
  /// the same address.
  void appendTo(Message &Fields) const;
  static Facts read(llvm::ArrayRef<std::string> Fields);
};

} // namespace hornbeam

#endif
