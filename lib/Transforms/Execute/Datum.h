//===- Datum.h - Values, and how sure the interpreter is --------*- C++ -*-===//
//
// Each value has the bits of this run, and a mask of those that could differ in
// another execution. A run whose branches and addresses never depend on such a
// bit is the path of every execution.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_DATUM_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_DATUM_H

#include "llvm/ADT/APInt.h"

namespace hornbeam::execute {

/// What else is known of the unsure bits of a value, or of a byte.
class Tag {
public:
  enum class Kind : uint8_t {
    /// They are a free choice, so a violation may rest on them.
    None,
    /// They are those of an object's address, plus an offset that is sure.
    Address,
    /// They come from something that is not modelled.
    Doubt,
    /// In memory: they are not chosen until they are first read.
    Lazy,
    /// They are a free choice, but not all zero.
    NonZero
  };
  static constexpr uint32_t MaxId = (1 << 26) - 1;

  Tag() = default;
  Tag(Kind What, uint32_t Id) : Code(Id << 6 | static_cast<uint32_t>(What)) {}

  bool is(Kind What) const { return (Code & 7) == static_cast<uint32_t>(What); }
  /// The number of the object, of the cause of doubt, or of the lazy origin.
  uint32_t id() const { return Code >> 6; }
  /// Which byte of an address comes first in the value.
  unsigned position() const { return Code >> 3 & 7; }
  /// The tag of the byte that lies \p Bytes further on.
  Tag shifted(int Bytes) const {
    Tag Moved = *this;
    if (is(Kind::Address))
      Moved.Code = (Code & ~(7U << 3)) | ((position() + Bytes) & 7) << 3;
    return Moved;
  }
  bool operator==(const Tag &) const = default;

private:
  uint32_t Code = 0;
};

/// A register. A value of more than 64 bits has several.
struct Slot {
  uint64_t Bits = 0, Unsure = 0;
  Tag Origin;
};

/// A value of any width.
struct Datum {
  llvm::APInt Bits, Unsure;
  Tag Origin;

  static Datum sure(const llvm::APInt &Bits) {
    return {Bits, llvm::APInt(Bits.getBitWidth(), 0), {}};
  }
  static Datum unsure(const llvm::APInt &Bits, Tag Origin = {}) {
    return {Bits, llvm::APInt::getAllOnes(Bits.getBitWidth()), Origin};
  }
  bool isSure() const { return Unsure.isZero(); }
  bool is(Tag::Kind What) const { return !isSure() && Origin.is(What); }
};

struct Byte {
  uint8_t Bits = 0, Unsure = 0;
  Tag Origin;

  bool is(Tag::Kind What) const { return Unsure != 0 && Origin.is(What); }
};

} // namespace hornbeam::execute

#endif
