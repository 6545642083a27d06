//===- Region.h - Memory split into independent parts -----------*- C++ -*-===//
//
// Core's memory is objects and bytes. Most programs use it in a typed way, and
// regions record that. A pointer's region, and its offset modulo the region's
// stride, are known statically. At run time it only needs to say which object
// it points into and, if there is a stride, at which element. A region that is
// used in no typed way has a stride of 1, and then it is bytes again.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_REGION_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_REGION_H

#include "Memory/Graph.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"
#include <optional>

namespace hornbeam {

struct Region;

/// Bytes that every access takes whole, or not at all.
struct Field {
  int64_t Offset;
  uint64_t Size;
  /// Whether it is only ever used as a whole pointer.
  bool IsPointer = false;
  /// Whether it is used both as a pointer and as bits. It then holds the bits.
  bool HoldsAddress = false;
  /// Where a pointer field points.
  const Region *Target = nullptr;
};

/// One field of one element, as part of an access.
struct Piece {
  const Field *Of;
  /// Relative to the element and to the byte at which the access starts.
  int64_t Element;
  uint64_t Offset;
};

/// A global, a function, or what one instruction allocates.
struct MemoryObject {
  const llvm::Value *Site;
  /// Positive, and unique in the program.
  unsigned Id;
  int64_t Start;
  std::optional<uint64_t> Size;
  /// Whether only the latest object of its site can matter.
  bool IsUnique;
  bool IsHeap;
  /// Whether it keeps its initial value.
  bool IsConstant;
  /// Whether its life can end before the program's.
  bool CanEnd;
};

struct Region {
  uint64_t Stride = 0;
  /// A member array has those of its struct.
  llvm::ArrayRef<MemoryObject> Objects;
  /// Only those that the program reads.
  std::vector<Field> Fields;
  /// Those of Node.
  unsigned Flags = 0;
  /// Whether a read can see a value that the program never wrote.
  bool HasInputs = true;
  /// Whether the end of each object's life is a `core.end`.
  bool HasKnownLifetimes = true;
  /// Where its pointers, and those of its members, lead. None is a member.
  std::vector<const Region *> Successors;

  /// For a member array: its struct, and its bytes in the struct's offsets. The
  /// two regions count offsets from the same point.
  const Region *Struct = nullptr;
  int64_t MemberStart = 0;
  uint64_t MemberSize = 0;
  std::vector<const Region *> Members;

  bool has(unsigned AnyOf) const { return (Flags & AnyOf) != 0; }
  /// Whether no thread can tell what another has in it.
  bool isPrivate() const { return !has(Node::Shared | Node::Addressed); }
  bool isTracked() const { return !has(Node::Untracked); }
  /// Whether a pointer into it may lead to memory that is not the program's.
  bool leadsOutside() const {
    return has(Node::MayBeFixed | Node::MayBeOutside);
  }
  /// Whether a pointer into it may have no object, and yet not be null.
  bool hasBareAddresses() const {
    return leadsOutside() || has(Node::NullMoves);
  }
  /// The region of the whole objects.
  const Region &whole() const { return Struct ? *Struct : *this; }
  /// The whole, and then its members.
  llvm::SmallVector<const Region *, 2> family() const;
  /// For a member: whether this offset in the struct is in it.
  bool covers(int64_t Offset) const;
  /// The member that covers this offset, or else itself.
  const Region &holding(int64_t Offset) const;

  /// The fields that start within these bytes, in memory order.
  llvm::SmallVector<Piece, 1> pieces(int64_t Offset, uint64_t Size) const;
};

/// Cuts \p N wherever an access starts or ends. Includes fields never read if
/// they hold addresses.
std::vector<Field> splitIntoFields(const Node &N);

struct Address {
  const Region *In;
  int64_t Offset;
};

} // namespace hornbeam

#endif
