//===- Outside.cpp - What code outside may do -----------------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Execute/Symbolic/Unroller.h"

using namespace llvm;

namespace hornbeam::symbolic {

using Kind = Contents::Fresh::Kind;

static SmallVector<ObjectId> objectsOf(const Pointer &P) {
  SmallVector<ObjectId> Objects;
  for (const Target &Each : P)
    if (Each.hasObject())
      Objects.push_back(Each.Object);
  return Objects;
}

void Unroller::exposeContents(const Pointer &Holder) {
  for (ObjectId Pointee : Space.pointeesOf(objectsOf(Holder)))
    Space.Exposed.insert(Pointee);
}

std::vector<ObjectId> Unroller::findChangeable(ArrayRef<ObjectId> Objects) {
  std::vector<ObjectId> Changeable;
  for (ObjectId Id : Objects) {
    const Value &Site = *Space[Id].Site;
    if (isa<Function>(Site))
      add(Step::Kind::Gap, flag(false));
    else if (!core::isReadOnly(Site) &&
             !core::hasTrait(Site, core::Trait::DeclaredConst) &&
             Heap.find(Now.Objects, Id))
      Changeable.push_back(Id);
  }
  return Changeable;
}

void Unroller::escape(const Pointer &P) {
  Space.expose(P);
  for (ObjectId Id : objectsOf(P))
    Space.Escaped.insert(Id);
  for (const Target &Each : P)
    if (Each.Object == Wild)
      add(Step::Kind::Gap, implies(Each.When, Space.isNull(Each)));
}

void Unroller::overwrite(const Pointer &P) {
  // Which of these it leads to on this path is not known.
  for (ObjectId Id :
       findChangeable(Space.reachableFrom(Space.pointeesOf(objectsOf(P)))))
    change({{Id, Out.typically(flag(true)), Space.word(0)}},
           [&](Presence &Whole, const Target &) {
             replace(Whole, Kind::Supplied);
           });
  change(P, [&](Presence &Whole, const Target &) {
    if (!findChangeable(Whole.Id).empty())
      replace(Whole, Kind::Supplied);
  });
}

void Unroller::runOutside(bool IsUnknown) {
  // A violation follows no step that may never return.
  if (IsUnknown && number(0).isFalse())
    restrict(~Out.AsInterpreted);
  // The interpreter leaves exposed memory as it is, or supplies it if told to.
  bool Supplies = core::hasMark(*At, core::Mark::Overwrites);
  for (ObjectId Id :
       findChangeable(Space.reachableFrom(Space.Exposed.getArrayRef()))) {
    Presence &Whole = *Heap.findToChange(Now.Objects, Id);
    Presence Usual = Whole;
    if (Supplies)
      replace(Usual, Kind::Supplied);
    replace(Whole, Kind::Unmodelled);
    Whole.Bytes = merge(Out.AsInterpreted, Usual.Bytes, Whole.Bytes);
    Whole.Marks = merge(Out.AsInterpreted, Usual.Marks, Whole.Marks);
    if (IsUnknown && Space[Id].isHeap() && Now.Route)
      Heap.end(Now.Objects, Id, Now.Route, Out.typically(flag(false)));
  }
}

} // namespace hornbeam::symbolic
