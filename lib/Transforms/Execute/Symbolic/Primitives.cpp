//===- Primitives.cpp - Core's primitives on symbolic values --------------===//

#include "Core/Hints.h"
#include "Execute/Math.h"
#include "Execute/Symbolic/Unroller.h"
#include <cmath>

using namespace llvm;

namespace hornbeam::symbolic {

using core::Primitive;
using Kind = Contents::Fresh::Kind;

void Unroller::require(Primitive Op) {
  const auto &Call = cast<CallInst>(*At);
  Expr Holds = number(Call.arg_size() - 1);
  if (Holds.isTrue())
    return;
  if (Op != Primitive::Check) {
    Out.RulesOutPaths |= Op == Primitive::Assume;
    return restrict(Holds);
  }
  PropertyId Id = core::propertyOf(Call);
  Out.RulesOutPaths |= !isStated(P.Properties[Id].Kind);
  add(Step::Kind::Check, Holds, Id);
  if (Holds.isFalse())
    Now.Route = nullptr;
  else
    Routes.learn(Now.Route, Holds);
}

Scalar Unroller::input(Primitive Op) {
  if (!At->getType()->isPointerTy())
    return noteChoice(Out.input(widthOf(*At)));
  Expr Bits = variable(Space.WordWidth);
  Pointer Any = pointerInto(Op == Primitive::Arbitrary ? Wild : Bare, Bits);
  Out.Conventions.push_back(implies(Space.isNull(Any.front()), equal(Bits, 0)));
  return noteChoice(Any);
}

Expr Unroller::withSign() {
  Expr Value = number(0);
  unsigned Width = Value.width();
  Expr Usual =
      select(signOf(Value), constant(-1, Width - 1), constant(1, Width - 1));
  Expr Rest = Out.typically(Usual);
  // Only a negative number can have no other bit set.
  Rest = Rest | resize(~signOf(Value) & equal(Rest, 0), Width - 1);
  return select(equal(Value, 0), constant(0, Width),
                concat(signOf(Value), Rest));
}

Expr Unroller::math() {
  Expr X = number(0), Y = number(1);
  std::optional<double> Result;
  if (X.isConstant() && Y.isConstant())
    Result = execute::evaluateMath(core::textOf(*At), X.value().bitsToDouble(),
                                   Y.value().bitsToDouble());
  return Result && !std::isnan(*Result) ? constant(APInt::doubleToBits(*Result))
                                        : variable(X.width());
}

Expr Unroller::recall() {
  Memo New{Now.Route->Guard, number(0), number(1)};
  Expr Result = New.Value;
  std::vector<Memo> &Earlier = Memos[core::textOf(*At)];
  for (const Memo &Each : reverse(Earlier))
    if (Each.Key.width() == New.Key.width())
      Result =
          select(Each.Guard & equal(Each.Key, New.Key), Each.Value, Result);
  Earlier.push_back(New);
  return Result;
}

// The interpreter knows whether anything still points to a live block.
void Unroller::audit() {
  for (auto [Block, Id] : Watched)
    if (Expr IsAlive = Heap.isAlive(Now.Objects, Block); !IsAlive.isFalse())
      add(Step::Kind::Audit, ~(Space[Block].Born->Guard & IsAlive), Id);
}

Scalar Unroller::runPrimitive(Primitive Op) {
  const auto &Call = cast<CallInst>(*At);
  if (core::fitTestOf(Op))
    return calculate();
  switch (Op) {
  case Primitive::Check:
  case Primitive::Assume:
  case Primitive::Constrain:
    require(Op);
    break;
  case Primitive::Reach: {
    // An execution that gets here has passed any earlier one on its path.
    const Path *&Last = LastReached[core::propertyOf(Call)];
    if (!Last || !Now.Route->continues(*Last)) {
      add(Step::Kind::Reach, flag(false), core::propertyOf(Call));
      Last = Now.Route;
    }
    break;
  }
  case Primitive::Input:
  case Primitive::Volatile:
  case Primitive::Arbitrary:
    return input(Op);
  case Primitive::Unmodelled:
    return anything(Call);
  case Primitive::Typically:
    return merge(Out.AsInterpreted, operand(0), anything(Call));
  case Primitive::Math:
    return math();
  case Primitive::IsConcrete:
    Out.IsOnlyOneWay |= Limit.IsConcrete;
    return flag(Limit.IsConcrete);
  case Primitive::Recall:
    return recall();
  case Primitive::WithSign:
    return withSign();
  case Primitive::Unwritten:
    return load(pointer(1), &Presence::Marks);
  case Primitive::IsSameObject:
    return byPair([&](auto &X, auto &Y) { return isSameObject(X, Y); });
  case Primitive::Distance:
    return byPair([&](auto &X, auto &Y) { return distance(X, Y); });
  case Primitive::Allocate:
    return allocate(number(0));
  case Primitive::End:
    for (const Target &Each : pointer(0))
      if (!Each.hasObject())
        abandon(Each.When & ~Space.isNull(Each));
      else if (Now.Route)
        Heap.end(Now.Objects, Each.Object, Now.Route, Each.When);
    break;
  case Primitive::Copy:
    copy();
    break;
  case Primitive::Fill:
    fill();
    break;
  case Primitive::MarkUnwritten: {
    Expr Marks = number(0);
    change(pointer(1), [&](Presence &Holder, const Target &Place) {
      if (Holder.Marks)
        write(Holder.Marks, Place.Offset, Marks, Marks.width() / 8);
    });
    break;
  }
  case Primitive::Watch:
    for (const Target &Each : pointer(1))
      if (Each.hasObject())
        Watched.emplace_back(Each.Object, core::propertyOf(Call));
    break;
  case Primitive::Audit:
    audit();
    break;
  case Primitive::Uninitialise:
  case Primitive::Scramble:
  case Primitive::Supply:
    change(pointer(0), [&](Presence &Whole, const Target &) {
      replace(Whole, Op == Primitive::Supply     ? Kind::Supplied
                     : Op == Primitive::Scramble ? Kind::Unmodelled
                                                 : Kind::Uninitialised);
    });
    break;
  case Primitive::Overwrite:
    overwrite(pointer(0));
    break;
  case Primitive::Expose:
    Space.expose(pointer(0));
    break;
  case Primitive::ExposeContents:
    exposeContents(pointer(0));
    break;
  case Primitive::Escape:
    escape(pointer(0));
    break;
  case Primitive::Foreign:
  case Primitive::Unknown:
    runOutside(Op == Primitive::Unknown);
    break;
  default:
    return byTarget(pointer(0),
                    [&](const Target &Each) { return ask(Op, Each); });
  }
  return {};
}

} // namespace hornbeam::symbolic
