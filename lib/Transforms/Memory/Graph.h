//===- Graph.h - The unification-based points-to graph ----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_MEMORY_GRAPH_H
#define HORNBEAM_LIB_TRANSFORMS_MEMORY_GRAPH_H

#include <cstdint>
#include <map>
#include <set>
#include <vector>

namespace llvm {
class Value;
} // namespace llvm

namespace hornbeam {

/// A byte offset into a node.
struct Cell {
  unsigned Node;
  int64_t Offset;

  Cell operator+(int64_t Delta) const { return {Node, Offset + Delta}; }
};

struct Access {
  enum class Kind : uint8_t {
    LoadBits,
    LoadPointer,
    StoreBits,
    StorePointer,
    /// Bits in an initialiser, which can be read in any pieces.
    InitialBits,
    /// Where a copy or a fill starts or ends. It has no size.
    Cut
  };
  int64_t Offset;
  uint64_t Size;
  Kind What;

  auto operator<=>(const Access &) const = default;
};

/// Objects that some pointer cannot tell apart, laid over each other.
struct Node {
  /// Offsets count modulo this, unless it is 0.
  uint64_t Stride = 0;
  /// Each allocation site, and the offset at which its objects start.
  std::vector<std::pair<const llvm::Value *, int64_t>> Objects;
  std::set<Access> Accesses;
  /// Where the pointer stored at an offset points.
  std::map<int64_t, Cell> Links;

  enum Flag : uint32_t {
    Written = 1 << 0,
    Freed = 1 << 1,
    /// A pointer to it is stored, returned or merged, and so may outlive it.
    Kept = 1 << 2,
    /// The program looks at its address.
    Addressed = 1 << 3,
    /// It is filled with a byte that may not be zero.
    Filled = 1 << 4,
    HasLongInitialiser = 1 << 5,

    // What else a pointer to it may be.
    MayBeNull = 1 << 6,
    /// Null plus an offset.
    NullMoves = 1 << 7,
    /// A constant address, which no object has.
    MayBeFixed = 1 << 8,
    /// Any address, that of an exposed object included.
    MayBeOutside = 1 << 9,
    MadeFromInteger = 1 << 10,

    // What code outside can do with it. Core.h has the words.
    Exposed = 1 << 11,
    AlwaysExposed = 1 << 12,
    HoldsExposed = 1 << 13,
    Escapes = 1 << 14,
    Overwritten = 1 << 15,
    /// It is exported, or is found from there, so an address outside may be
    /// its.
    ReachedByName = 1 << 16,
    /// It is exposed, and something may write to what is exposed.
    Clobbered = 1 << 17,
    /// It may get contents from outside.
    Replaced = 1 << 18,
    /// It can change unseen, so every read gives an arbitrary value.
    Untracked = 1 << 19,
    /// More than one thread may reach one of its objects.
    Shared = 1 << 20,

    HoldsAnyPointer = MayBeFixed | MayBeOutside | Replaced | Untracked
  };
  unsigned Flags = 0;
};

/// \p Offset modulo \p Stride, not negative; or itself if there is no stride.
int64_t residue(int64_t Offset, uint64_t Stride);

/// The element that \p Offset lies in; 0 if there is no stride.
int64_t elementOf(int64_t Offset, uint64_t Stride);

class PointsToGraph {
public:
  Cell fresh();

  /// The representative of \p C, with its offset reduced by the stride.
  Cell find(Cell C);
  Node &operator[](Cell C) { return Nodes[find(C).Node]; }
  bool isSame(Cell A, Cell B) { return find(A).Node == find(B).Node; }
  /// The nodes that represent themselves.
  std::vector<Cell> roots() const;

  void unify(Cell A, Cell B);
  /// Records that pointers into \p C move by multiples of \p Step.
  void addStride(Cell C, uint64_t Step);
  void addAccess(Cell C, uint64_t Size, Access::Kind What);
  void addFlags(Cell C, unsigned Flags);
  Cell link(Cell C);

  /// Grows whenever the graph loses a distinction.
  unsigned revision() const { return Revision; }
  void touch() { ++Revision; }

private:
  void setStride(unsigned Root, uint64_t Step);
  void addLinks(unsigned Root, const std::map<int64_t, Cell> &Links,
                int64_t Shift);
  void settle();

  std::vector<Node> Nodes;
  /// Where each node's offset 0 lies in its parent.
  std::vector<Cell> Parents;
  std::vector<std::pair<Cell, Cell>> Pending;
  unsigned Revision = 0;
};

} // namespace hornbeam

#endif
