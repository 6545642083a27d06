//===- Scalar.cpp - Conversions of scalars, and their merging -------------===//

#include "Abstract/Memory/Scalar.h"
#include "Abstract/Domains/Floats.h"
#include "Abstract/Values/Compute.h"

using namespace llvm;

namespace hornbeam::abstract {

const Scalar &Scalar::leadingTo(SlotId Special) {
  static const Scalar All[] = {Scalar(Targets{Target{Unknown}}),
                               Scalar(Targets{Target{Invalid}}),
                               Scalar(Targets{Target{Dangling}})};
  return All[Special - Unknown];
}

bool Scalar::isConstant() const {
  if (!Address)
    return !Bits || Bits->constant();
  const Target &First = Address->All.front();
  return Address->All.size() == 1 &&
         (!First.Offset || First.Offset->constant()) &&
         (!First.Size || First.Size->constant());
}

bool Scalar::mentions(SlotId Id) const {
  return Address && any_of(Address->All,
                           [&](const Target &Each) { return Each.Slot == Id; });
}

Targets Viewer::targetsOf(const Scalar &Value) const {
  const Targets &All = Value.Address->All;
  if (All.size() == 1)
    return All;
  Targets Possible;
  copy_if(All, std::back_inserter(Possible),
          [&](const Target &Each) { return Known.mayBe(Each.Guard, true); });
  // Then no execution comes here, and any answer is right.
  if (Possible.empty())
    Possible.push_back(All.front());
  if (Possible.size() == 1)
    Possible.front().Guard = flag(true);
  return Possible;
}

Scalar Viewer::detach(const Scalar &Value) const {
  if (Value.isConstant())
    return Value;
  if (Value.Bits)
    return Known.detach(Value.Bits);
  Targets Copies = targetsOf(Value);
  for (Target &Each : Copies) {
    if (Each.isObject() && !Each.Size->constant() && Known.hasRelations())
      Each.IsInside = isInside(Each);
    for (Sym *Part : {&Each.Offset, &Each.Size})
      if (*Part)
        *Part = Known.detach(*Part);
    if (Copies.size() > 1)
      Each.Guard = anySymbol(1);
  }
  return Scalar(std::move(Copies));
}

// The symbols are new, so to relate them is harmless even if the pointer leads
// elsewhere.
Scalar attach(Scalar Copy, Knowledge &Known) {
  if (!Copy.Address ||
      none_of(Copy.Address->All, std::mem_fn(&Target::IsInside)))
    return Copy;
  Targets All = Copy.Address->All;
  for (Target &Each : All)
    if (Knowledge Related = Known;
        std::exchange(Each.IsInside, false) &&
        Related.assumeComparison(CmpInst::ICMP_ULT, Each.Offset, Each.Size))
      Known = std::move(Related);
  return Scalar(std::move(All));
}

void Viewer::expose(const Scalar &Value) const {
  if (Value.Address)
    for (const Target &Each : targetsOf(Value))
      Table.expose(Each.Slot);
}

Scalar Viewer::asPointer(const Scalar &Value) const {
  if (Value.Address)
    return Value;
  // A number that a test has pinned down may still be the address of an object.
  if (Value.Bits && !Value.Bits->IsFloat)
    if (Number Address = Known.numberOf(Value.Bits);
        Value.Bits->constant() || Address.is(0))
      return Scalar(Targets{{Bare, makeSymbol(Address)}});
  return Scalar::leadingTo(Unknown);
}

Sym Viewer::asInteger(const Scalar &Value, unsigned Width) const {
  if (Value.Bits)
    return reinterpret(Known, Value.Bits, /*IsFloat=*/false);
  if (Value.Address)
    if (Targets All = targetsOf(Value); All.size() == 1 && All[0].Slot == Bare)
      return All[0].Offset;
  expose(Value);
  return anySymbol(Width);
}

Sym Merger::grow(const Sym &First, const Sym &Second) {
  Number Old = Left.Known.numberOf(First),
         Both = Old.join(Right.Known.numberOf(Second));
  if (Both == Old)
    return First;
  HasGrown = true;
  if (First->Growths >= Patience)
    Both = Old.widen(Both, First->IsFloat ? floatStops(Old.width())
                                          : SmallVector<APInt>());
  Sym New = makeSymbol(std::move(Both), First->IsFloat);
  New->Growths = First->Growths + (Patience != UINT_MAX);
  return New;
}

Sym Merger::mergeSymbols(const Sym &First, const Sym &Second, bool IsExact) {
  if (First == Second || (First->constant() && areSame(First, Second)))
    return First;
  return IsExact ? pair(First, Second) : grow(First, Second);
}

Scalar Merger::alone(const Scalar &Value, bool IsLeft) {
  if (Value.isConstant())
    return Value;
  if (Value.Bits)
    return single(Value.Bits, IsLeft);
  Targets All = (IsLeft ? Left : Right).targetsOf(Value);
  for (Target &Each : All)
    for (Sym *Part : {&Each.Offset, &Each.Size, &Each.Guard})
      if (*Part && !(*Part)->constant())
        *Part = single(*Part, IsLeft);
  return Scalar(std::move(All));
}

Scalar Merger::mergePointers(const Scalar &First, const Scalar &Second,
                             bool IsExact) {
  Targets Lefts = Left.targetsOf(First), Rights = Right.targetsOf(Second), Both;
  bool HadGrown = std::exchange(HasGrown, false);
  for (Target *X = Lefts.begin(), *Y = Rights.begin();
       X != Lefts.end() || Y != Rights.end();) {
    bool HasLeft =
        Y == Rights.end() || (X != Lefts.end() && X->Slot <= Y->Slot);
    bool HasRight = !HasLeft || (Y != Rights.end() && X->Slot == Y->Slot);
    HasGrown |= !HasLeft;
    Target New = HasLeft ? *X : *Y;
    if (HasLeft && HasRight && X->IsInside && !Right.isInside(*Y)) {
      New.IsInside = false;
      HasGrown = true;
    }
    for (Sym Target::*Part : {&Target::Offset, &Target::Size})
      if (New.*Part && HasLeft && HasRight)
        New.*Part = mergeSymbols(X->*Part, Y->*Part, IsExact);
      else if (New.*Part && IsExact && !(New.*Part)->constant())
        New.*Part = single(New.*Part, HasLeft);
    if (IsExact)
      New.Guard = mergeSymbols(HasLeft ? X->Guard : flag(false),
                               HasRight ? Y->Guard : flag(false), IsExact);
    if (!New.Guard->Initial.is(0))
      Both.push_back(std::move(New));
    X += HasLeft;
    Y += HasRight;
  }
  bool IsSame = IsExact ? Both == First.Address->All : !HasGrown;
  HasGrown |= HadGrown;
  if (IsSame)
    return First;
  for (Target &Each : Both)
    if (Both.size() == 1 || !IsExact)
      Each.Guard = Both.size() == 1 ? flag(true) : anySymbol(1);
  return Scalar(std::move(Both));
}

Scalar Merger::merge(const Scalar &First, const Scalar &Second, bool IsExact) {
  if (First == Second)
    return First;
  if (!First || !Second || (First.isInvalid() && Second.Bits) ||
      (First.Bits && Second.isInvalid())) {
    HasGrown |= bool(First);
    Left.expose(First);
    Right.expose(Second);
    return {};
  }
  if (First.Address || Second.Address) {
    // Only a constant integer becomes a pointer without a loss.
    HasGrown |= First.Bits && (!First.isConstant() || First.Bits->IsFloat);
    return mergePointers(Left.asPointer(First), Right.asPointer(Second),
                         IsExact);
  }
  const Sym &X = First.Bits, &Y = Second.Bits;
  if (X->IsFloat == Y->IsFloat)
    return mergeSymbols(X, Y, IsExact);
  // Zeroed memory is a constant integer until a float is stored there.
  bool IsFloat = (X->IsFloat ? Y : X)->constant();
  HasGrown |= IsFloat != X->IsFloat && !X->constant();
  return mergeSymbols(reinterpret(Left.Known, X, IsFloat),
                      reinterpret(Right.Known, Y, IsFloat), IsExact);
}

} // namespace hornbeam::abstract
