//===- AddressSpace.cpp - Objects, and their addresses --------------------===//

#include "Execute/Symbolic/AddressSpace.h"
#include "Core/Objects.h"

using namespace llvm;

namespace hornbeam::symbolic {

bool Object::isGlobal() const { return isa<GlobalObject>(Site); }
bool Object::isHeap() const { return isa<CallInst>(Site); }

ObjectId AddressSpace::add(const Value &Site, Expr Size, const Path *Born) {
  Objects.push_back({&Site, Size, Born});
  if (!Size.isConstant())
    Out.Sizes.push_back(select(Born->Guard, Size, word(0)));
  return Objects.size() - 1;
}

ObjectId AddressSpace::idOf(const GlobalObject &Global) {
  if (ObjectId Known = Globals.lookup(&Global))
    return Known;
  return Globals[&Global] =
             add(Global, word(core::sizeOf(Global).value_or(0)), Root);
}

void AddressSpace::noteEnd(ObjectId Id, const Path *Where, Expr When) {
  Objects[Id].Endings.push_back({Where, When, ObjectId(Objects.size())});
}

Expr AddressSpace::extentOf(ObjectId Id) {
  const Object &O = Objects[Id];
  if (!O.isHeap())
    return O.Size;
  return O.Size | resize(equal(O.Size, 0), WordWidth);
}

Expr AddressSpace::isInside(const Target &Place) {
  const Object &O = Objects[Place.Object];
  return less(Place.Offset, O.Size) |
         (flag(O.isHeap()) & equal(Place.Offset, 0));
}

void AddressSpace::keepApart(ObjectId Older, ObjectId Newer) {
  const Object &First = Objects[Older], &Second = Objects[Newer];
  if (core::hasTrait(*First.Site, core::Trait::Mergeable) &&
      core::hasTrait(*Second.Site, core::Trait::Mergeable))
    return;
  Expr Coexist = First.Born->Guard & Second.Born->Guard;
  // realloc ends the old block after it makes the new one, which may even so be
  // in the same place.
  bool MayBeResized = First.isHeap() && Second.isHeap();
  // A global gets its number late, but is there from the start.
  for (const Object::Ending &End : First.Endings)
    if (End.Before <= Newer + MayBeResized && !Second.isGlobal())
      Coexist = Coexist & ~(Second.Born->continues(*End.Where)
                                ? End.When
                                : End.Where->Guard & End.When);
  if (Coexist.isFalse())
    return;
  Expr IsBelow = atMost(First.Base + extentOf(Older), Second.Base);
  Out.assume(Coexist,
             IsBelow | atMost(Second.Base + extentOf(Newer), First.Base));
  if (!Second.isGlobal())
    Out.Conventions.push_back(implies(Coexist, IsBelow));
}

Expr AddressSpace::baseOf(ObjectId Id) {
  // Each pair costs two comparisons of addresses. To leave one out is safe.
  constexpr size_t MaxNeighbours = 12;
  // As the interpreter aligns its objects.
  constexpr unsigned UsualZeros = 4;
  Object &O = Objects[Id];
  if (O.Base)
    return O.Base;
  unsigned Zeros = std::min(Log2_64(core::alignmentOf(*O.Site)), WordWidth - 1);
  Expr Units = variable(WordWidth - Zeros);
  Bases[Units.id()] = {Id};
  O.Base = Zeros ? concat(Units, constant(0, Zeros)) : Units;
  Out.assume(
      O.Born->Guard,
      atMost(word(core::GuardBytes), O.Base) &
          atMost(O.Base, word(-int64_t(core::GuardBytes)) - extentOf(Id)));
  Out.Conventions.push_back(equal(slice(O.Base, 0, UsualZeros), 0));
  for (ObjectId Other : ArrayRef(Placed).take_back(MaxNeighbours))
    keepApart(std::min(Id, Other), std::max(Id, Other));
  Placed.push_back(Id);
  return O.Base;
}

Expr AddressSpace::addressOf(const Target &Place) {
  return Place.hasObject() ? baseOf(Place.Object) + Place.Offset : Place.Offset;
}

Expr AddressSpace::addressOf(const Pointer &P) {
  Expr Address =
      byTarget(P, [&](const Target &T) { return addressOf(T); }).Bits;
  // The conditions of several targets may hold only on this path. So may the
  // origin of an address whose offset has cancelled the base.
  if (P.size() == 1 && P.front().Object != Bare && !Address.isConstant() &&
      basesIn(P.front().Offset).empty())
    Origins.try_emplace(Address.id(), P);
  return Address;
}

const SmallVector<ObjectId, 1> &AddressSpace::basesIn(Expr E) {
  if (auto Known = Bases.find(E.id()); Known != Bases.end())
    return Known->second;
  SmallVector<ObjectId, 1> Found;
  // A flag carries no address on.
  for (Expr Operand : E->Operands)
    if (Operand && Operand.width() > 1)
      append_range(Found, basesIn(Operand));
  sort(Found);
  Found.erase(unique(Found), Found.end());
  return Bases[E.id()] = std::move(Found);
}

// An address that comes from no base is bare, even if an object has it. That
// loses nothing, as a bare address may be that of any exposed object.
Pointer AddressSpace::pointerAt(Expr Address) {
  if (auto Known = Origins.find(Address.id()); Known != Origins.end())
    return Known->second;
  SmallVector<ObjectId, 1> Candidates = basesIn(Address);
  Scalar Result = pointerInto(Bare, Address);
  if (Address.is(Op::Select) && !Candidates.empty()) {
    Result = either(
        Address[0], [&] { return pointerAt(Address[1]); },
        [&] { return pointerAt(Address[2]); });
    return Origins[Address.id()] = Result.Targets;
  }
  // The start of one object goes before the end of another, and a newer object
  // before an older one, which must have ended if they overlap.
  for (bool IsEnd : {true, false})
    for (ObjectId Id : Candidates) {
      const Object &O = Objects[Id];
      Target Place{Id, flag(true), Address - O.Base};
      Expr Hits = IsEnd ? equal(Place.Offset, O.Size) : isInside(Place);
      Result = merge(O.Born->Guard & Hits, Pointer{Place}, Result);
    }
  return Result.Targets;
}

Expr AddressSpace::isNull(const Target &Place) const {
  if (Place.hasObject())
    return flag(false);
  return less(Place.Offset + core::GuardBytes, word(2 * core::GuardBytes));
}

void AddressSpace::expose(const Pointer &P) {
  for (const Target &Each : P)
    if (Each.hasObject())
      Exposed.insert(Each.Object);
}

void AddressSpace::notePointees(ObjectId Holder, const Pointer &Stored) {
  for (const Target &Each : Stored)
    if (Each.hasObject())
      Objects[Holder].Pointees.insert(Each.Object);
}

std::vector<ObjectId> AddressSpace::pointeesOf(ArrayRef<ObjectId> Holders) {
  std::vector<ObjectId> Found;
  for (ObjectId Id : Holders) {
    append_range(Found, Objects[Id].Pointees);
    if (const auto *Global = dyn_cast<GlobalVariable>(Objects[Id].Site))
      for (const core::InitialPiece &Piece : core::initialPieces(*Global))
        if (Piece.Target)
          Found.push_back(idOf(*Piece.Target));
  }
  return Found;
}

std::vector<ObjectId> AddressSpace::reachableFrom(ArrayRef<ObjectId> Roots) {
  SetVector<ObjectId, std::vector<ObjectId>> Found(Roots.begin(), Roots.end());
  for (size_t Next = 0; Next < Found.size(); ++Next)
    for (ObjectId Pointee : pointeesOf(Found[Next]))
      Found.insert(Pointee);
  return Found.takeVector();
}

} // namespace hornbeam::symbolic
