//===- Pointers.cpp - Comparisons of pointers, and questions about them ---===//

#include "Core/Objects.h"
#include "Execute/Symbolic/Numbers.h"
#include "Execute/Symbolic/Unroller.h"

using namespace llvm;

namespace hornbeam::symbolic {

using core::Primitive;

Expr Unroller::byPair(
    function_ref<Expr(const Target &, const Target &)> Compute) {
  Pointer Second = pointer(1);
  return byTarget(pointer(0),
                  [&](const Target &Left) {
                    return byTarget(Second, [&](const Target &Right) {
                      return Scalar(Compute(Left, Right));
                    });
                  })
      .Bits;
}

// Arithmetic that takes a pointer as far as null is undefined.
Expr Unroller::areEqual(const Target &Left, const Target &Right) {
  if (Left.Object == Right.Object || (!Left.hasObject() && !Right.hasObject()))
    return equal(Left.Offset, Right.Offset);
  Expr AreApart = Space.isNull(Left) | Space.isNull(Right);
  if (Left.hasObject() && Right.hasObject()) {
    auto IsMergeable = [&](const Target &Each) {
      return core::hasTrait(*Space[Each.Object].Site, core::Trait::Mergeable);
    };
    AreApart = flag(!IsMergeable(Left) || !IsMergeable(Right));
    for (const Target &Each : {Left, Right})
      AreApart =
          AreApart & Routes.refine(Now.Route, Space.isInside(Each)) &
          Routes.refine(Now.Route, Heap.isAlive(Now.Objects, Each.Object));
  }
  if (AreApart.isTrue())
    return flag(false);
  Expr First = Space.addressOf(Left);
  return ~AreApart & equal(First, Space.addressOf(Right));
}

Expr Unroller::comparePointers(CmpInst::Predicate Test) {
  if (ICmpInst::isEquality(Test)) {
    Expr Equal = byPair([&](auto &X, auto &Y) { return areEqual(X, Y); });
    return Test == CmpInst::ICMP_EQ ? Equal : ~Equal;
  }
  return byPair([&](const Target &Left, const Target &Right) {
    if (Left.hasObject() && Left.Object == Right.Object &&
        CmpInst::isUnsigned(Test))
      return compare(ICmpInst::getSignedPredicate(Test), Left.Offset,
                     Right.Offset);
    Expr First = Space.addressOf(Left);
    return compare(Test, First, Space.addressOf(Right));
  });
}

Expr Unroller::distance(const Target &To, const Target &From) {
  if (To.Object == From.Object)
    return To.Offset - From.Offset;
  Space.expose({To, From});
  Expr First = Space.addressOf(To);
  return First - Space.addressOf(From);
}

Expr Unroller::isSameObject(const Target &Left, const Target &Right) {
  if (Left.hasObject() && Right.hasObject())
    return flag(Left.Object == Right.Object);
  auto IsOutside = [&](const Target &Each) {
    return Each.hasObject() ? flag(false) : ~equal(Each.Offset, 0);
  };
  return (IsOutside(Left) | IsOutside(Right)) & Out.typically(flag(false));
}

Expr Unroller::askOfObject(Primitive Question, const Target &Place) {
  const Object &O = Space[Place.Object];
  switch (Question) {
  case Primitive::IsVolatile:
    return flag(core::hasTrait(*O.Site, core::Trait::Volatile));
  case Primitive::IsCode:
    return flag(isa<Function>(O.Site)) & equal(Place.Offset, 0);
  case Primitive::IsLive:
    return Heap.isAlive(Now.Objects, Place.Object);
  case Primitive::InBounds: {
    Expr Bytes = number(1);
    if (Bytes.isConstant() && Bytes.value().isOne())
      return less(Place.Offset, O.Size);
    // Of the two ways to subtract, take one that folds.
    if (O.Size.isConstant() && Bytes.isConstant())
      return atMost(Bytes, O.Size) & atMost(Place.Offset, O.Size - Bytes);
    if (Place.Offset.isConstant() && Bytes.isConstant())
      return atMost(Bytes, ~Place.Offset) &
             atMost(Place.Offset + Bytes, O.Size);
    return atMost(Place.Offset, O.Size) & atMost(Bytes, O.Size - Place.Offset);
  }
  case Primitive::IsWritable:
    return flag(!core::isReadOnly(*O.Site));
  case Primitive::CanFree:
    return flag(O.isHeap()) & equal(Place.Offset, 0) &
           Heap.isAlive(Now.Objects, Place.Object);
  case Primitive::Size:
    return O.Size;
  case Primitive::Offset:
    return Place.Offset;
  default: // IsNull and IsOutside.
    return flag(false);
  }
}

Expr Unroller::ask(Primitive Question, const Target &Place) {
  if (Place.hasObject())
    return askOfObject(Question, Place);
  Expr IsNull = Space.isNull(Place);
  Expr ForNull =
      constant(Question == Primitive::IsNull || Question == Primitive::IsLive ||
                   Question == Primitive::IsWritable,
               widthOf(*At));
  if (Question == Primitive::CanFree)
    ForNull = equal(Place.Offset, 0);
  auto ForOthers = [&]() -> Scalar {
    if (Question == Primitive::IsNull)
      return flag(false);
    if (Place.Object == Bare && Question <= Primitive::IsCode)
      return flag(Question != Primitive::IsCode);
    return Out.typically(constant(1, widthOf(*At)));
  };
  return either(IsNull, [&] { return ForNull; }, ForOthers).Bits;
}

} // namespace hornbeam::symbolic
