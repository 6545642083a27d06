//===- Heap.h - The interpreter's memory ------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CONFIRM_HEAP_H
#define HORNBEAM_LIB_TRANSFORMS_CONFIRM_HEAP_H

#include "hornbeam/Transforms/Options.h"
#include "llvm/ADT/APInt.h"
#include "llvm/ADT/DenseMap.h"
#include <deque>
#include <map>

namespace llvm {
class Value;
} // namespace llvm

namespace hornbeam::confirm {

/// Thrown to end the execution.
struct Stop {
  std::string Reason;
  /// Set if the reason is undefined behaviour of a kind that can be checked.
  std::optional<PropertyKind> Undefined;
};
[[noreturn]] void undefined(PropertyKind Kind);

/// Bytes that a function with no body is taken to have written.
struct Overwrite {
  std::string Function;
  uint64_t Call = 0;
  unsigned Argument = 0;
  /// Where that argument pointed.
  uint64_t Address = 0;
};

struct Object {
  uint64_t Base = 0, Size = 0;
  const llvm::Value *Site = nullptr;
  bool IsAlive = true, IsHeap = false, IsConstant = false;
  /// It came from unknown code, so all that is known is its address.
  bool IsOpaque = false;
  /// Whether bytes never written are zero, rather than unknown.
  bool IsZeroed = false;
  std::optional<Overwrite> LastOverwrite;

  std::optional<uint8_t> get(uint64_t Offset) const;
  void set(uint64_t Offset, std::optional<uint8_t> Byte);
  void forget();
  /// Makes all bytes unknown, but remembers what they were.
  void doubt();
  std::optional<uint8_t> previous(uint64_t Offset) const;

private:
  static constexpr size_t PageSize = 32;
  /// Added to a byte that is in doubt.
  static constexpr int Doubted = -512;
  /// Sparse, since objects can be huge. A negative entry is unknown.
  llvm::DenseMap<uint64_t, std::array<int16_t, PageSize>> Pages;
};

/// One leaf of a value. A pointer also knows its object, if it has one.
struct Datum {
  llvm::APInt Bits;
  Object *Target = nullptr;
};

/// Addresses are never reused, so that a stale pointer is always recognised.
class Heap {
public:
  explicit Heap(unsigned PointerBits) : PointerBits(PointerBits) {}

  Datum allocate(uint64_t Size, const llvm::Value *Site,
                 uint64_t Alignment = 1);
  /// The pointer with this address.
  Datum pointerAt(const llvm::APInt &Address);
  /// The offset in its object, if an access of \p Size bytes is defined.
  static uint64_t check(const Datum &Pointer, uint64_t Size, bool Writes);

private:
  unsigned PointerBits;
  std::deque<Object> Objects;
  uint64_t NextAddress = 1 << 16;
};

} // namespace hornbeam::confirm

#endif
