//===- LiveBlocks.h - Proofs that nothing leaks -----------------*- C++ -*-===//
//
// The clauses do not know what points to a block. They count the blocks that
// are alive, and a count of zero at an audit is a proof. For any other count,
// the interpreter decides whether a block is lost.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_LIVEBLOCKS_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_LIVEBLOCKS_H

#include "Encode/MemoryModel.h"

namespace hornbeam {

class LiveBlocks {
public:
  LiveBlocks(const MemoryLayout &Layout, MemoryModel &Memory, Arithmetic &A,
             Emitter &E);

  void noteAllocation(const llvm::CallInst &Site);
  /// Before the object at \p P ends.
  void noteEnd(const Place &P);
  void audit();

private:
  /// A unique object, or else the region whose other blocks are counted as one.
  const void *groupOf(const llvm::Value &Site) const;
  void change(const void *Group, int By, const Term &Condition);

  const MemoryLayout &Layout;
  MemoryModel &Memory;
  Arithmetic &A;
  Emitter &E;
  std::map<const void *, Number> Counts;
  std::vector<std::pair<PropertyId, const void *>> Watched;
};

} // namespace hornbeam

#endif
