//===- Knowledge.cpp - What is known of one symbol ------------------------===//

#include "Abstract/Values/Knowledge.h"

using namespace llvm;

namespace hornbeam::abstract {

bool prefersSigned(const Symbol &Value) {
  if (Value.IsReadAsSigned)
    return *Value.IsReadAsSigned;
  if (Value.IsExact[true] != Value.IsExact[false])
    return Value.IsExact[true];
  const ConstantRange &Range = Value.Initial.range();
  if (Range.isWrappedSet() != Range.isSignWrappedSet())
    return Range.isWrappedSet();
  return Value.width() == 32;
}

static uint64_t LastVersion = 0;

const Entry *Knowledge::find(const Symbol &Value) const {
  if (Value.LatestVersion != Version && !Value.constant()) {
    Value.LatestEntry = Entries.find(Value.Id);
    Value.LatestVersion = Version;
  }
  return Value.LatestEntry;
}

const Number &Knowledge::recorded(const Symbol &Value) const {
  const Entry *Known = find(Value);
  return Known ? Known->Value : Value.Initial;
}

Entry &Knowledge::entryFor(const Sym &Value) {
  bool Exists = find(*Value);
  Version = ++LastVersion;
  return Exists ? Entries.edit(Value->Id)
                : Entries.set(Value->Id, {Value, Value->Initial});
}

static Number meetUnlessEmpty(const Number &Own, Bounds Sum) {
  Number Both = Own.meet(Number::between(Sum.Least, Sum.Most, Own.width()));
  return Both.isEmpty() ? Own : Both;
}

Number Knowledge::numberOf(const Sym &Value) const {
  const Number &Own = recorded(*Value);
  bool MayBeTighter =
      Value->Form && any_of(Value->Form->Terms,
                            [&](const Term &Each) { return find(*Each.Atom); });
  return MayBeTighter ? meetUnlessEmpty(Own, roughBounds(*Value->Form)) : Own;
}

Number Knowledge::tightNumberOf(const Sym &Value) const {
  Number Own = numberOf(Value);
  if (!HasRelations || Own.constant() || !Value->isLinear())
    return Own;
  Linear Sum = Value->Form.value_or(Linear::of(Value, prefersSigned(*Value)));
  return meetUnlessEmpty(Own, {lowerBound(Sum), upperBound(Sum)});
}

Linear Knowledge::exactly(const Sym &Value, bool IsSigned) const {
  const Number &Own = recorded(*Value);
  if (const APInt *Bits = Own.constant(); Bits && !Value->Form)
    return {{}, readAs(*Bits, IsSigned)};
  // Of two readings that agree, sums have the unsigned one.
  Linear Itself = Linear::of(Value, IsSigned && !Own.isNonNegative());
  if (!Value->Form)
    return Itself;

  bool IsExact = Value->IsExact[IsSigned] ||
                 (Value->IsExact[!IsSigned] && Own.isNonNegative());
  std::optional<Linear> Sum = Linear{{}, Value->Form->Constant};
  for (Term Each : Value->Form->Terms) {
    const Number &Atom = recorded(*Each.Atom);
    // Where only the wrapped sum matters, either reading of a wide atom will
    // do.
    if (!IsExact && Atom.width() >= Value->width())
      Each.IsSigned =
          Atom.range().isWrappedSet() != Atom.range().isSignWrappedSet()
              ? Atom.range().isWrappedSet()
              : IsSigned;
    Each.IsSigned &= !Atom.isNonNegative();
    if (Sum)
      Sum = Sum->plus({{Each}});
  }
  if (!Sum || IsExact)
    return Sum.value_or(Itself);

  Int Period = Int(1) << Value->width(), First = IsSigned ? -Period / 2 : 0;
  auto Unwrap = [&](Bounds Range) {
    Int Shift = floorDivide(Range.Least - First, Period) * Period;
    return Range.Most - Shift < First + Period ? std::optional(*Sum + -Shift)
                                               : std::nullopt;
  };
  std::optional<Linear> Found = Unwrap(roughBounds(*Sum));
  if (!Found && HasRelations)
    Found = Unwrap({lowerBound(*Sum), upperBound(*Sum)});
  return Found.value_or(Itself);
}

bool Knowledge::areEqual(const Sym &Left, const Sym &Right) const {
  if (areSame(Left, Right))
    return true;
  if (Left->width() != Right->width() || !Left->isLinear() ||
      !Right->isLinear())
    return false;
  std::optional<Linear> Gap = exactly(Left, false).minus(exactly(Right, false));
  return Gap && roughBounds(*Gap).Least == 0 && roughBounds(*Gap).Most == 0;
}

Sym Knowledge::detach(const Sym &Value) const {
  if (Value->constant())
    return Value;
  Sym Copy = makeSymbol(numberOf(Value), Value->IsFloat);
  Copy->IsReadAsSigned = Value->IsReadAsSigned;
  Copy->Growths = Value->Growths;
  return Copy;
}

Knowledge Knowledge::join(const Knowledge &Left, const Knowledge &Right,
                          uint64_t Id, SmallVectorImpl<Sym> &Refined) {
  Knowledge Both = Left;
  Both.Version = ++LastVersion;
  Left.Entries.diff(Right.Entries, [&](uint64_t Key, const Entry *First,
                                       const Entry *Second) {
    if (Key >= Id)
      return Both.Entries.erase(Key);
    const Sym &Subject = (First ? First : Second)->Subject;
    Refined.push_back(Subject);
    Entry New{Subject, Left.recorded(*Subject)
                           .join(Right.recorded(*Subject))
                           .meet(Subject->Initial)};
    for (const Ref<Fact> &Each :
         First ? ArrayRef(First->Own) : ArrayRef<Ref<Fact>>())
      if ((Second && is_contained(Second->Own, Each)) ||
          Right.isAtMostZero(Each->Sum, Glance))
        New.Own.push_back(Each);
    for (const Ref<Fact> &Each :
         Second ? ArrayRef(Second->Own) : ArrayRef<Ref<Fact>>())
      if (none_of(
              New.Own,
              [&](const Ref<Fact> &Kept) { return Kept->Sum == Each->Sum; }) &&
          Left.isAtMostZero(Each->Sum, Glance))
        New.Own.push_back(Each);
    if (New.Value.isEmpty() ||
        (New.Own.empty() && New.Value == Subject->Initial))
      Both.Entries.erase(Key);
    else
      Both.Entries.set(Key, std::move(New));
  });
  return Both;
}

} // namespace hornbeam::abstract
