//===- Conflicts.h - The accesses that nothing orders ----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_CONFLICTS_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_THREADS_CONFLICTS_H

#include "Lower/Threads/Protection.h"

namespace hornbeam::lowering {

/// What one instruction does to memory that threads share, in one thread.
struct SharedAccess {
  const llvm::Instruction *At;
  unsigned Thread;
  const Guarantees *Given;
  Extent Bytes;
  bool Writes;
  /// Whether another thread's access conflicts with it, were it not for locks.
  bool IsContended = false;
  /// The accesses that nothing orders it with, as far as they are few.
  llvm::SmallVector<const SharedAccess *, 2> Rivals;
  bool HasFurtherRivals = false;
};

struct Conflicts {
  explicit Conflicts(Protection &Facts);

  std::vector<SharedAccess> Accesses;
  /// By lock: whether only its holder releases it, and nothing else touches it
  /// meanwhile. No other lock protects anything.
  llvm::BitVector IsDisciplined;
};

} // namespace hornbeam::lowering

#endif
