//===- State.h - Some executions, at one point of the program ---*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_STATE_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_STATE_H

#include "Abstract/Memory/Block.h"

namespace hornbeam::abstract {

/// The live values of one call.
struct Frame : Counted<Frame> {
  std::vector<Scalar> Registers;
  Ref<Frame> Caller;
};

/// Copies share all their parts.
struct State {
  Knowledge Known;
  /// Those that are not, or no longer, as in the Backdrop. No pointer leads to
  /// a slot that neither has.
  SharedMap<Block> Blocks;
  Ref<Frame> Top;
  /// The last point at which it has split: see Fixpoint/Join.h.
  unsigned Fork = 0;
};

/// The memory in which an analysis starts. It makes each block when that is
/// first asked for.
class Backdrop {
public:
  virtual ~Backdrop() = default;
  virtual const Block *find(SlotId Id) = 0;
};

/// The globals, with their first values.
class InitialMemory : public Backdrop {
public:
  explicit InitialMemory(Objects &Table) : Table(Table) {}
  const Block *find(SlotId Id) override;

private:
  Objects &Table;
  std::map<SlotId, Block> Made;
};

/// Merges the registers and the blocks, but not the knowledge. With
/// \p FollowsRight, the result has only the slots of the right side.
State mergeStates(Merger &Rule, const State &Left, const State &Right,
                  Backdrop &Behind, bool FollowsRight = false);

} // namespace hornbeam::abstract

#endif
