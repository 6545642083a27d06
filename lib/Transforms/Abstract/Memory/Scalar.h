//===- Scalar.h - Numbers and pointers --------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_SCALAR_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_MEMORY_SCALAR_H

#include "Abstract/Memory/Objects.h"
#include "Abstract/Values/Knowledge.h"

namespace hornbeam::abstract {

/// One of the things that a pointer may lead to.
struct Target {
  SlotId Slot;
  /// The offset, and the size of that one object. They mean something only if
  /// the pointer does lead here.
  Sym Offset, Size;
  /// A flag that holds if it does.
  Sym Guard = flag(true);
  /// Set if Offset is below Size, though no inequality says so. A plain pointer
  /// into a string of unknown length would be useless without it.
  bool IsInside = false;

  bool isObject() const { return Slot >= FirstSlot; }
  bool operator==(const Target &) const = default;
};
/// In the order of their slots, which differ.
using Targets = llvm::SmallVector<Target, 1>;

struct Pointer : Counted<Pointer> {
  Targets All;
};

/// A number or a pointer. In memory, an empty one stands for any bytes.
///
/// An exact scalar is one value, whose symbols may be held elsewhere too. A
/// plain one is only a set of values, as for all elements of an array. Its
/// symbols are never tested, since each read takes a detached copy.
struct Scalar {
  Sym Bits;
  Ref<Pointer> Address;

  Scalar() = default;
  Scalar(Sym Bits) : Bits(std::move(Bits)) {}
  explicit Scalar(Targets All) : Address(new Pointer{{}, std::move(All)}) {}
  /// For Unknown, Invalid and Dangling.
  static const Scalar &leadingTo(SlotId Special);

  explicit operator bool() const { return Bits || Address; }
  /// A constant is both exact and plain.
  bool isConstant() const;
  /// Such bytes were never written, however many they are.
  bool isInvalid() const {
    return Address && Address->All.size() == 1 &&
           Address->All[0].Slot == Invalid;
  }
  bool mentions(SlotId Id) const;
  bool operator==(const Scalar &) const = default;
};

/// Scalars, as one path sees them.
struct Viewer {
  const Knowledge &Known;
  Objects &Table;

  /// Those that are still possible, and never none. A sole one has no guard.
  Targets targetsOf(const Scalar &Value) const;
  Scalar detach(const Scalar &Value) const;
  bool isInside(const Target &At) const {
    return At.IsInside || Known.isAtMost(At.Offset, At.Size, 1);
  }
  void expose(const Scalar &Value) const;
  /// The same bytes, as a pointer or as an integer.
  Scalar asPointer(const Scalar &Value) const;
  Sym asInteger(const Scalar &Value, unsigned Width) const;
};

/// Makes \p Copy exact. Its symbols must come straight from detach().
Scalar attach(Scalar Copy, Knowledge &Known);

/// Makes one scalar of two. This one joins their sets of values; Fixpoint/ has
/// others.
class Merger {
public:
  Merger(const Knowledge &Left, const Knowledge &Right, Objects &Table)
      : Left{Left, Table}, Right{Right, Table} {}
  explicit Merger(Viewer Both) : Left(Both), Right(Both) {}
  virtual ~Merger() = default;

  Scalar exact(const Scalar &First, const Scalar &Second) {
    return merge(First, Second, /*IsExact=*/true);
  }
  /// It gives \p First itself if that has all values of \p Second.
  Scalar plain(const Scalar &First, const Scalar &Second) {
    return merge(First, Second, /*IsExact=*/false);
  }
  /// For an exact one in a place that only one side has.
  Scalar alone(const Scalar &Value, bool IsLeft);

  const Viewer Left, Right;
  /// Set if the right side may have something that the left lacks.
  bool HasGrown = false;
  /// Whether only HasGrown is wanted.
  bool IsTest = false;
  /// A set of numbers is widened once it has grown more often than this.
  unsigned Patience = UINT_MAX;

protected:
  /// For two exact symbols that differ.
  virtual Sym pair(const Sym &First, const Sym &Second) {
    return grow(First, Second);
  }
  virtual Sym single(const Sym &Value, bool /*IsLeft*/) { return Value; }

private:
  Scalar merge(const Scalar &First, const Scalar &Second, bool IsExact);
  Scalar mergePointers(const Scalar &First, const Scalar &Second, bool IsExact);
  Sym mergeSymbols(const Sym &First, const Sym &Second, bool IsExact);
  Sym grow(const Sym &First, const Sym &Second);
};

} // namespace hornbeam::abstract

#endif
