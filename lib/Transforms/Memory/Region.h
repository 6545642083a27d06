//===- Region.h - Memory split into independent parts -----------*- C++ -*-===//
//
// A pointer's region, and its offset modulo the region's stride, are known
// statically. At run time it only needs to say which object it points into and,
// if there is a stride, at which element.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_REGION_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_REGION_H

#include "llvm/ADT/SmallVector.h"
#include <optional>
#include <vector>

namespace llvm {
class Value;
} // namespace llvm

namespace hornbeam {

struct Node;
struct Region;

/// Bytes that every access takes whole, or not at all.
struct Field {
  int64_t Offset;
  uint64_t Size;
  bool IsPointer = false;
  /// False if it is used both as a pointer and as something else.
  bool IsTracked = true;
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
  /// Positive, and unique in the program. The null pointer has 0.
  unsigned Id;
  int64_t Start;
  std::optional<uint64_t> Size;
  /// Whether at most one such object is alive at a time.
  bool IsUnique;
  bool IsHeap;
  /// Whether it keeps its initial value.
  bool IsConstant;
};

struct Region {
  uint64_t Stride = 0;
  std::vector<MemoryObject> Objects;
  /// Only those that the program reads.
  std::vector<Field> Fields;
  /// A wild region's objects are not known, let alone their contents.
  bool IsWild = false;
  bool IsTracked = true;
  bool IsFreed = false;
  /// Whether a read can see a value that the program never wrote.
  bool HasInputs = true;

  /// The fields that start within these bytes, in memory order.
  llvm::SmallVector<Piece, 1> pieces(int64_t Offset, uint64_t Size) const;
};

/// Cuts \p N wherever an access starts or ends. Includes fields never read if
/// they are untracked.
std::vector<Field> splitIntoFields(const Node &N);

struct Address {
  const Region *In;
  int64_t Offset;
};

} // namespace hornbeam

#endif
