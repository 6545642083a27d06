//===- Memory.h - The live objects of a path --------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_MEMORY_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_MEMORY_H

#include "Execute/Symbolic/Contents.h"

namespace hornbeam::symbolic {

/// An object on some paths.
struct Presence {
  ObjectId Id;
  Expr IsAlive;
  History Bytes;
  /// Which of its bits were never written. Null unless the program asks.
  History Marks;
};

/// In the order of the objects. Those that are not in it have ended or never
/// began, except for globals, which then have their first value.
using Snapshot = std::vector<Presence>;

class Memory {
public:
  Memory(AddressSpace &Space, bool HasMarks)
      : Space(Space), HasMarks(HasMarks) {}

  /// Null if it is not alive.
  const Presence *find(const Snapshot &In, ObjectId Id);
  Presence *findToChange(Snapshot &In, ObjectId Id);
  Expr isAlive(const Snapshot &In, ObjectId Id);

  void begin(Snapshot &In, ObjectId Id) const;
  void end(Snapshot &In, ObjectId Id, const Path *Where, Expr When);
  Snapshot join(Expr IsFirst, const Snapshot &First, const Snapshot &Second);

  /// Marks that are all set, or all clear.
  History marks(bool IsUnwritten) const;

private:
  const Presence &firstValueOf(ObjectId Global);

  AddressSpace &Space;
  const bool HasMarks;
  std::map<ObjectId, Presence> FirstValues;
};

} // namespace hornbeam::symbolic

#endif
