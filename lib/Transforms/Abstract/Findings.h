//===- Findings.h - What an analysis cannot rule out ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_FINDINGS_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_FINDINGS_H

#include "llvm/ADT/SparseBitVector.h"

namespace hornbeam::abstract {

/// What may happen in the executions that it has covered.
struct Findings {
  /// By property.
  llvm::SparseBitVector<> MayFail, MayBeReached;
  /// Whether an assumption or undefined behaviour may end an execution.
  bool RulesOutPaths = false;

  void add(const Findings &Other) {
    MayFail |= Other.MayFail;
    MayBeReached |= Other.MayBeReached;
    RulesOutPaths |= Other.RulesOutPaths;
  }
};

} // namespace hornbeam::abstract

#endif
