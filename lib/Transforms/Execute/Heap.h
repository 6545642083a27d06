//===- Heap.h - The interpreter's memory ------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_HEAP_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_HEAP_H

#include "Execute/Datum.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include <map>
#include <memory>
#include <vector>

namespace llvm {
class Value;
} // namespace llvm

namespace hornbeam::execute {

/// Bytes in a row, as three arrays. A word can be read or written at each.
struct Span {
  uint8_t *Bits = nullptr, *Unsure = nullptr;
  Tag *Origins = nullptr;

  Span operator+(uint64_t Offset) const {
    return {Bits + Offset, Unsure + Offset, Origins + Offset};
  }
  Byte get() const { return {*Bits, *Unsure, *Origins}; }
  void fill(uint64_t Count, Byte With) const;
};

/// The bytes of one object. A large object has pages only where it is used.
class Contents {
public:
  static constexpr uint64_t PageBytes = 4096;
  /// Room for a word at the last byte.
  static constexpr uint64_t Padding = 8;

  Contents() = default;
  Contents(uint64_t Size, Byte Each);
  Contents(const Contents &Other);
  Contents(Contents &&) = default;
  Contents &operator=(const Contents &Other) { return *this = Contents(Other); }
  Contents &operator=(Contents &&) = default;
  ~Contents() = default;
  bool exists() const { return Small || Large; }

  /// It runs to the end of the page.
  Span at(uint64_t Offset) {
    return Small ? view(Small.get(), capacity()) + Offset : page(Offset);
  }
  void prefetch() const {
    if (!Small)
      return;
    Span Start = view(Small.get(), capacity());
    __builtin_prefetch(Start.Bits);
    __builtin_prefetch(Start.Unsure + Padding);
    __builtin_prefetch(Start.Origins + Padding);
    __builtin_prefetch(Start.Origins + 2 * Padding);
  }
  void fill(uint64_t Begin, uint64_t End, Byte With);
  /// Visits the pages that exist, each with its offset and its size.
  void forEachPage(llvm::function_ref<void(uint64_t, Span, uint64_t)> Visit);
  /// What the bytes without a page hold, from each offset to the next.
  void forEachGap(llvm::function_ref<void(uint64_t, Byte)> Visit) const;
  size_t countPages() const { return Large ? Large->Pages.size() : 1; }
  /// Whether all contents together have grown too large to go on.
  static bool isExhausted();

private:
  struct Release {
    uint32_t Capacity;
    void operator()(Tag *Start) const;
  };
  using Storage = std::unique_ptr<Tag[], Release>;
  struct Paged {
    llvm::DenseMap<uint64_t, Storage> Pages;
    /// What the bytes without a page hold, from each offset to the next.
    std::map<uint64_t, Byte> Background;
  };
  static Storage reserve(uint64_t Capacity);
  static Span view(Tag *Start, uint64_t Capacity) {
    auto *Bits = reinterpret_cast<uint8_t *>(Start + Capacity);
    return {Bits, Bits + Capacity, Start};
  }
  uint32_t capacity() const { return Small.get_deleter().Capacity; }
  Span page(uint64_t Offset);

  Storage Small;
  std::unique_ptr<Paged> Large;
};

/// It fills one cache line, as following a pointer waits for it.
struct alignas(64) Object {
  uint64_t Base = 0, Size = 0;
  /// The bits of its address that its alignment leaves open.
  uint64_t UnsureBits = 0;
  /// Null for an object from outside.
  const llvm::Value *Site = nullptr;
  Contents Bytes;

  bool IsAlive : 1 = true, IsHeap : 1 = false, IsReadOnly : 1 = false;
  /// It is what an uninitialised pointer points to, and cannot be accessed.
  bool IsInvalid : 1 = false;
  bool IsExposed : 1 = false;
  /// Code outside may have changed it, or ended it.
  bool IsShared : 1 = false, MayHaveEnded : 1 = false;
  bool HasNewPointers : 1 = false;

  bool isOutside() const { return !Site; }
  bool contains(uint64_t Address, uint64_t Count) const {
    return Address - Base <= Size && Count <= Size - (Address - Base);
  }
};

/// Addresses are never reused, so that a stale pointer is always recognised.
class Heap {
public:
  explicit Heap(unsigned PointerBits);

  /// A pointer to a new object without contents. Nothing if there is no room.
  std::optional<Slot> add(uint64_t Size, uint64_t Alignment,
                          const llvm::Value *Site);
  Object &operator[](Tag Pointer) { return Objects[Pointer.id()]; }
  const Object &operator[](Tag Pointer) const { return Objects[Pointer.id()]; }
  uint32_t size() const { return Objects.size(); }
  /// The live, exposed object that has this address, or ends at it.
  std::optional<Tag> find(uint64_t Address) const;
  /// Whether \p Value is all of a pointer to an object, as an integer or not.
  bool isAddress(const Datum &Value) const;

  const unsigned PointerBits;

private:
  std::vector<Object> Objects;
  uint64_t NextAddress;
};

} // namespace hornbeam::execute

#endif
