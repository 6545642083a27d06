//===- Lengths.h - The relations that a summary keeps -----------*- C++ -*-===//
//
// Much of C passes a buffer with its length, and gets back how much of it was
// used. Intervals cannot say either, so a summary has these two beside them.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_LENGTHS_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_LENGTHS_H

#include "Abstract/Memory/Memory.h"

namespace hornbeam::abstract {

/// One argument leads to as many elements as another says.
struct Room {
  unsigned Buffer, Length;
  Int ElementSize;

  /// A sum that is then at most zero; nothing unless it leads to one object.
  std::optional<Linear> excess(llvm::ArrayRef<Scalar> Args, Viewer Eye) const;
  bool holds(llvm::ArrayRef<Scalar> Args, Viewer Eye) const;
};
std::vector<Room> findRooms(llvm::ArrayRef<Scalar> Args, Viewer Eye);
/// Whether there is one whose length is no constant.
bool hasVariableRoom(llvm::ArrayRef<Scalar> Args, Viewer Eye);

/// On return, some numbers add up to at most a length plus Slack.
struct Consumption {
  struct Part {
    /// The argument that points to it; nothing for the result.
    std::optional<unsigned> Pointer;
    unsigned Width;
  };
  llvm::SmallVector<Part, 2> Parts;
  unsigned Length;
  Int Slack = 0;
};

/// A state in which a call has returned, and has its result in the top frame.
class Return {
public:
  Return(llvm::ArrayRef<Scalar> Args, State &Now, Backdrop &Behind,
         Objects &Table)
      : Args(Args), Now(Now), Heap(Now, Behind, Table), Table(Table) {}

  std::vector<Consumption> findConsumptions(llvm::ArrayRef<Room> Rooms);
  /// False if no execution is left.
  bool assume(const Consumption &Known);

private:
  std::vector<Consumption::Part> findOutputs() const;
  std::optional<Linear> excess(const Consumption &Subject);

  llvm::ArrayRef<Scalar> Args;
  State &Now;
  Memory Heap;
  Objects &Table;
};

} // namespace hornbeam::abstract

#endif
