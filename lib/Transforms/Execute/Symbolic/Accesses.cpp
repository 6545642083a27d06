//===- Accesses.cpp - Loads, stores and copies ----------------------------===//

#include "Execute/Symbolic/Unroller.h"

using namespace llvm;

namespace hornbeam::symbolic {

using Kind = Contents::Fresh::Kind;

Pointer Unroller::allocate(Expr Size) {
  ObjectId New = Space.add(*At, Size, Now.Route);
  Heap.begin(Now.Objects, New);
  return pointerInto(New, Space.word(0));
}

// The requirements before it have ended the paths on which it is null or dead.
Scalar Unroller::load(const Pointer &From, History Presence::*Plane) {
  Type *Ty = At->getType();
  Scalar Loaded = byTarget(From, [&](const Target &Each) -> Scalar {
    if (!Each.hasObject())
      return Space.isNull(Each).isTrue() ? Scalar() : anything(*At);
    const Presence *Holder = Heap.find(Now.Objects, Each.Object);
    if (!Holder)
      return {};
    Access Wanted{Each.Offset, unsigned(DL.getTypeStoreSize(Ty)),
                  Ty->isPointerTy()};
    Scalar Found = read(*(Holder->*Plane), Wanted, Space, Out);
    return refine(Found.isPointer() ? Found : resize(Found.Bits, widthOf(*At)));
  });
  return Loaded.isEmpty() ? anything(*At) : Loaded;
}

void Unroller::change(const Pointer &P, Change Apply) {
  for (const Target &Each : P) {
    // An address that the source spells out is that of a device.
    if (!Each.hasObject() && !Each.Offset.isConstant())
      abandon(Each.When & ~Space.isNull(Each));
    Presence *Holder = Each.hasObject()
                           ? Heap.findToChange(Now.Objects, Each.Object)
                           : nullptr;
    if (!Holder)
      continue;
    if (Each.When.isTrue()) {
      Apply(*Holder, Each);
      continue;
    }
    Presence Changed = *Holder;
    Apply(Changed, Each);
    Holder->Bytes = merge(Each.When, Changed.Bytes, Holder->Bytes);
    Holder->Marks = merge(Each.When, Changed.Marks, Holder->Marks);
  }
}

/// Whether it may be the fixed address of a device.
static bool leadsOutside(const Pointer &P, const AddressSpace &Space) {
  return any_of(P, [&](const Target &Each) {
    return !Each.hasObject() && Each.Offset.isConstant() &&
           Space.isNull(Each).isFalse();
  });
}

void Unroller::store() {
  Scalar Stored = operand(0);
  Pointer To = pointer(1);
  unsigned Bytes = DL.getTypeStoreSize(At->getOperand(0)->getType());
  if (!Stored.isPointer())
    Stored = resize(Stored.Bits, 8 * Bytes);
  else if (leadsOutside(To, Space))
    escape(Stored.Targets);
  change(To, [&](Presence &Holder, const Target &Place) {
    Space.notePointees(Holder.Id, Stored.Targets);
    write(Holder.Bytes, Place.Offset, Stored, Bytes);
  });
}

/// \p Before, with \p Length bytes of \p Source at \p Place.
static History overlay(History Before, const Target &Place, Expr Size,
                       Expr Length, History Source, Expr SourceOffset) {
  if (!Before || Length.isZero())
    return Before;
  if (Place.Offset.isZero() && SourceOffset.isZero() && Length == Size)
    return Source;
  return makeHistory(Contents::Block{Place.Offset, Length, std::move(Source),
                                     SourceOffset, std::move(Before)});
}

void Unroller::copy() {
  Pointer To = pointer(0), From = pointer(1);
  Expr Length = number(2);
  if (leadsOutside(To, Space))
    exposeContents(From);
  // The bytes are taken first, as the two may overlap.
  SmallVector<std::pair<Target, Presence>, 1> Sources;
  SmallVector<ObjectId> Holders;
  for (const Target &Each : From) {
    if (!Each.hasObject()) {
      if (!Space.isNull(Each).isTrue())
        replace(
            Sources
                .emplace_back(Each, Presence{Bare, {}, {}, Heap.marks(false)})
                .second,
            Kind::Unmodelled);
    } else if (const Presence *Found = Heap.find(Now.Objects, Each.Object)) {
      Sources.emplace_back(Each, *Found);
      Holders.push_back(Each.Object);
    }
  }
  std::vector<ObjectId> Pointees = Space.pointeesOf(Holders);

  change(To, [&](Presence &Holder, const Target &Place) {
    Object &Whole = Space[Holder.Id];
    Whole.Pointees.insert(Pointees.begin(), Pointees.end());
    for (auto Plane : {&Presence::Bytes, &Presence::Marks}) {
      History Result = Holder.*Plane;
      for (const auto &[Start, Source] : Sources)
        Result = merge(Sources.size() == 1 ? flag(true) : Start.When,
                       overlay(Holder.*Plane, Place, Whole.Size, Length,
                               Source.*Plane, Start.Offset),
                       Result);
      Holder.*Plane = Result;
    }
  });
}

void Unroller::fill() {
  History Source = makeHistory(Contents::Filled{number(1)});
  Expr Length = number(2);
  change(pointer(0), [&](Presence &Holder, const Target &Place) {
    Expr Size = Space[Holder.Id].Size;
    Holder.Bytes =
        overlay(Holder.Bytes, Place, Size, Length, Source, Space.word(0));
    Holder.Marks = overlay(Holder.Marks, Place, Size, Length, Heap.marks(false),
                           Space.word(0));
  });
}

void Unroller::replace(Presence &Whole, Kind What) {
  Whole.Bytes = makeHistory(Contents::Fresh{What});
  if (Whole.Marks)
    Whole.Marks = What == Kind::Unmodelled
                      ? makeHistory(Contents::Fresh{What})
                      : Heap.marks(What == Kind::Uninitialised);
}

} // namespace hornbeam::symbolic
