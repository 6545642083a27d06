//===- Scalar.h - Symbolic numbers and pointers -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_SCALAR_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_SCALAR_H

#include "Execute/Bits/Expr.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"

namespace hornbeam::symbolic {

using namespace bits;

using ObjectId = uint32_t;
/// These two stand for no object, and their offset is the whole address. A bare
/// one is null or leads outside. A wild one was never a valid pointer, or has
/// been damaged: nothing is known of where it leads.
constexpr ObjectId Bare = 0, Wild = 1, FirstObject = 2;

struct Target {
  ObjectId Object;
  Expr When, Offset;

  bool hasObject() const { return Object >= FirstObject; }
};

/// Each object that it may point into, in their order. Exactly one of the
/// conditions holds, so an access is resolved without a solver.
using Pointer = llvm::SmallVector<Target, 1>;

/// A number or a pointer. It is neither while it has no value.
struct Scalar {
  Expr Bits;
  Pointer Targets;

  Scalar() = default;
  Scalar(Expr Bits) : Bits(Bits) {}
  Scalar(Pointer Targets) : Targets(std::move(Targets)) {}
  bool isPointer() const { return !Targets.empty(); }
  bool isEmpty() const { return !Bits && Targets.empty(); }
};

inline Pointer pointerInto(ObjectId Object, Expr Offset) {
  return {{Object, flag(true), Offset}};
}

/// If one is empty, it gives the other.
Scalar merge(Expr Condition, const Scalar &Then, const Scalar &Else);
/// The same, but it computes only a side that can be taken.
Scalar either(Expr Condition, llvm::function_ref<Scalar()> Then,
              llvm::function_ref<Scalar()> Else);
/// What \p Compute gives for the target that \p P has.
Scalar byTarget(const Pointer &P,
                llvm::function_ref<Scalar(const Target &)> Compute);

} // namespace hornbeam::symbolic

#endif
