//===- Join.cpp - New symbols for the values that differ ------------------===//

#include "Abstract/Fixpoint/Join.h"

using namespace llvm;

namespace hornbeam::abstract {

State Forks::split(State &Original) {
  All.push_back({Original.Fork, nextSymbolId()});
  Original.Fork = All.size() - 1;
  return Original;
}

unsigned Forks::lastShared(unsigned First, unsigned Second) const {
  while (First != Second) {
    unsigned &Later = First > Second ? First : Second;
    Later = All[Later].Parent;
  }
  return First;
}

Join::Join(const State &First, const State &Second, Backdrop &Behind,
           Objects &Table, const Forks &History)
    : Merger(First.Known, Second.Known, Table),
      FirstPrivate(History.firstSymbolAfter(
          History.lastShared(First.Fork, Second.Fork))) {
  Result = mergeStates(*this, First, Second, Behind);
  Result.Known =
      Knowledge::join(First.Known, Second.Known, FirstPrivate, Refined);
  Result.Fork = History.lastShared(First.Fork, Second.Fork);
}

static uint64_t bitsOf(const Symbol &Value) {
  return Value.constant() ? Value.constant()->getLimitedValue() : 0;
}

// Places that hold equal pairs get one symbol, and so stay equal.
Sym Join::pair(const Sym &First, const Sym &Second) {
  uint64_t Kind = First->width() <= MaxLinearWidth
                      ? 2 * First->width() + First->IsFloat
                      : nextSymbolId() << 32;
  auto [It, IsNew] = Made.try_emplace(
      {Kind, First->Id, bitsOf(*First), Second->Id, bitsOf(*Second)},
      Found.Variables.size());
  if (IsNew) {
    Sym New = makeSymbol(
        Left.Known.tightNumberOf(First).join(Right.Known.tightNumberOf(Second)),
        First->IsFloat);
    if (New->constant()) {
      Made.erase(It);
      return New;
    }
    New->IsReadAsSigned =
        Second->IsReadAsSigned ? Second->IsReadAsSigned : First->IsReadAsSigned;
    New->Track = std::max(trackOf(*First), trackOf(*Second));
    Found.Variables.push_back({New, First, Second});
  }
  Generalisation::Variable &Own = Found.Variables[It->second];
  ++Own.Uses;
  return Own.New;
}

// On the other side it may have any value, so nothing may be inferred from it.
Sym Join::single(const Sym &Value, bool IsLeft) {
  if (Value->Id < FirstPrivate)
    return Value;
  if (Value->Form && Value->Form->isBefore(FirstPrivate)) {
    Bounds Range = Knowledge().roughBounds(*Value->Form);
    Sym Same =
        makeSymbol(Number::between(Range.Least, Range.Most, Value->width()));
    setForm(*Same, *Value->Form, /*IsExactUnsigned=*/false,
            /*IsExactSigned=*/false);
    return Same;
  }
  auto [It, IsNew] =
      Made.try_emplace({IsLeft, Value->Id}, Found.Variables.size());
  if (IsNew)
    Found.Variables.push_back({(IsLeft ? Left : Right).Known.detach(Value)});
  Generalisation::Variable &Own = Found.Variables[It->second];
  ++Own.Uses;
  return Own.New;
}

} // namespace hornbeam::abstract
