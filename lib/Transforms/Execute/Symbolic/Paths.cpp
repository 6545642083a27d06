//===- Paths.cpp - Path conditions, and what they imply -------------------===//

#include "Execute/Symbolic/Paths.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hornbeam::symbolic {

static const Path *ancestorAt(const Path *Here, unsigned Depth) {
  while (Here->Depth > Depth)
    Here = Here->Shortcut->Depth >= Depth ? Here->Shortcut : Here->Parent;
  return Here;
}

bool Path::continues(const Path &Earlier) const {
  return ancestorAt(this, Earlier.Depth) == &Earlier;
}

Paths::Paths() {
  Path &Root =
      All.emplace_back(Path{nullptr, nullptr, 0, flag(true), flag(true)});
  Root.Shortcut = &Root;
}

const Path *Paths::branch(const Path *From, Expr Condition) {
  if (Condition.isTrue())
    return From;
  // Two shortcuts of equal length make a longer one, as in skew binary.
  const Path *Near = From->Shortcut, *Far = Near->Shortcut;
  bool AreEqual = From->Depth - Near->Depth == Near->Depth - Far->Depth;
  All.push_back({From, AreEqual ? Far : From, From->Depth + 1, Condition,
                 From->Guard & Condition});
  learn(&All.back(), Condition);
  return &All.back();
}

/// What leads from \p Fork to \p End.
static Expr conditionsBetween(const Path *Fork, const Path *End) {
  // Beyond this, each exit of a long loop would cost as much as the loop.
  constexpr unsigned MaxSpelledOut = 64;
  if (End->Depth - Fork->Depth > MaxSpelledOut)
    return End->Guard;
  return End == Fork ? flag(true)
                     : conditionsBetween(Fork, End->Parent) & End->Last;
}

Paths::Junction Paths::join(const Path *First, const Path *Second) {
  const Path *Fork = ancestorAt(First, Second->Depth);
  while (!Second->continues(*Fork))
    Fork = Fork->Parent;
  Expr Left = conditionsBetween(Fork, First);
  Expr Right = conditionsBetween(Fork, Second);
  return {branch(Fork, Left | Right),
          First->Depth <= Second->Depth ? Left : ~Right};
}

static uint64_t keyOf(Expr Flag, bool Value) {
  return 2 * uint64_t(Flag.id()) + Value;
}

void Paths::learn(const Path *Here, Expr Fact) {
  constexpr size_t MaxPaths = 4;
  for (SmallVector<Expr> Pending{Fact}; !Pending.empty();) {
    Expr Flag = Pending.pop_back_val();
    bool Value = !Flag.is(Op::Not);
    if (!Value)
      Flag = Flag[0];
    if (isKnown(Here, Flag, Value, 0))
      continue;
    SmallVector<const Path *, 1> &Known = Facts[keyOf(Flag, Value)];
    if (Known.size() == MaxPaths)
      Known.erase(Known.begin());
    Known.push_back(Here);
    if (Value && Flag.is(Op::And))
      Pending.append({Flag[0], Flag[1]});
    else if (Flag.is(Op::And))
      for (unsigned Side : {0, 1})
        if (isKnown(Here, Flag[Side], true, 1))
          Pending.push_back(~Flag[1 - Side]);
  }
}

bool Paths::isKnown(const Path *Here, Expr Flag, bool Value,
                    unsigned Depth) const {
  if (Flag.isConstant())
    return Flag.isTrue() == Value;
  if (Flag.is(Op::Not))
    return isKnown(Here, Flag[0], !Value, Depth);
  if (auto Known = Facts.find(keyOf(Flag, Value));
      Known != Facts.end() && any_of(Known->second, [&](const Path *Since) {
        return Here->continues(*Since);
      }))
    return true;
  if (Depth == 0)
    return false;
  auto Is = [&](unsigned Position, bool Wanted) {
    return isKnown(Here, Flag[Position], Wanted, Depth - 1);
  };
  if (Flag.is(Op::And))
    return Value ? Is(0, true) && Is(1, true) : Is(0, false) || Is(1, false);
  if (!Flag.is(Op::Select))
    return false;
  return Is(1, Value) ? Is(0, true) || Is(2, Value)
                      : Is(0, false) && Is(2, Value);
}

Expr Paths::refine(const Path *Here, Expr E) const {
  // Each level doubles the cost, and finds less.
  constexpr unsigned Depth = 3;
  while (E.is(Op::Select)) {
    if (isKnown(Here, E[0], true, Depth))
      E = E[1];
    else if (isKnown(Here, E[0], false, Depth))
      E = E[2];
    else
      break;
  }
  if (E.width() == 1)
    for (bool Value : {true, false})
      if (isKnown(Here, E, Value, Depth))
        return flag(Value);
  return E;
}

} // namespace hornbeam::symbolic
