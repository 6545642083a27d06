//===- LowerPrimitive.cpp - Core's primitives -----------------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Encode/Lowering.h"
#include "Memory/PointsTo.h"

using namespace llvm;

namespace hornbeam {

using core::Primitive;

FunctionLowering::Result FunctionLowering::lowerPrimitive(const CallInst &Call,
                                                          Primitive Op) {
  if (Op <= Primitive::Reach) {
    lowerRequirement(Call, Op);
    return std::nullopt;
  }
  if (Op <= Primitive::WithSign)
    return lowerChoice(Call, Op);
  if (Op <= Primitive::Distance)
    return Scalar{lowerQuestion(Call, Op)};
  if (Op == Primitive::Allocate) {
    Shared.Blocks.noteAllocation(Call);
    return Scalar::of(Memory.allocate(&Call, number(Call.getArgOperand(0))).At);
  }
  if (Op >= Primitive::Spawn)
    return lowerThreadPrimitive(Call, Op);
  lowerEffect(Call, Op);
  return std::nullopt;
}

void FunctionLowering::lowerRequirement(const CallInst &Call, Primitive Op) {
  if (Op == Primitive::Reach)
    return E.reach({core::propertyOf(Call), true}, boolean(true));
  const Value *Condition = Call.getArgOperand(Call.arg_size() - 1);
  Term Holds = number(Condition).T;
  std::string Cause = core::textOf(Call).str();
  if (Op == Primitive::Check) {
    E.reach({core::propertyOf(Call), false}, negation(Holds));
    if (PropertyKind Kind = E.Source.Properties[core::propertyOf(Call)].Kind;
        !isStated(Kind))
      Cause = describeUndefined(Kind);
  }
  if (Cause.empty())
    E.constrain(Holds);
  else
    E.assume(Holds, Cause);
  if (Op == Primitive::Check)
    E.split();

  if (auto It = Unwrapped.find(Condition);
      It != Unwrapped.end() && E.Mode.Paths != Coverage::Permissive) {
    const auto &Test = cast<CallInst>(*Condition);
    KnownToFit[{core::fitTestOf(*core::primitiveOf(Test))->Op,
                Test.getArgOperand(0), Test.getArgOperand(1)}] = It->second;
  }
}

Scalar FunctionLowering::lowerChoice(const CallInst &Call, Primitive Op) {
  StringRef Name = core::variableOf(Call).Name;
  std::string Text = core::textOf(Call).str();
  if (Op == Primitive::Arbitrary && Call.getType()->isPointerTy())
    return noteValue(
        Call, Scalar::of(Memory.arbitrary(*Shared.Layout.addressOf(&Call).In)));
  if (Op == Primitive::IsConcrete) {
    E.note(Event::Kind::Unmodelled, Text);
    return {Arithmetic::flag(boolean(false))};
  }
  Scalar Any = Shared.fromOutside(Call, Name.empty() ? "input" : Name);
  if (Op == Primitive::Unmodelled) {
    E.approximate(Event::Kind::Unmodelled, Text);
    return Any;
  }
  if (Op == Primitive::Math || Op == Primitive::Recall) {
    E.note(Event::Kind::Unmodelled, "the result of '" + Text + "'");
    return Any;
  }
  if (Op == Primitive::Typically) {
    E.approximate(Event::Kind::Unmodelled, Text,
                  negation(A.equal(Any.Bits, number(Call.getArgOperand(0)))));
    return Any;
  }
  if (Op == Primitive::WithSign) {
    auto Constant = [&](int Value) {
      return A.constant(Value, Any.Bits.Width);
    };
    for (Comparison Test : {CmpInst::ICMP_SLT, CmpInst::ICMP_SGT})
      E.constrain(A.compare(Test, Any.Bits, Constant(0)) ==
                  A.compare(Test, number(Call.getArgOperand(0)), Constant(0)));
    E.approximate(Event::Kind::Unmodelled, Text,
                  A.compare(CmpInst::ICMP_SLT, Any.Bits, Constant(-1)) ||
                      A.compare(CmpInst::ICMP_SGT, Any.Bits, Constant(1)));
    return Any;
  }
  return noteValue(Call, Any);
}

Number FunctionLowering::lowerQuestion(const CallInst &Call, Primitive Op) {
  if (std::optional<core::FitTest> Test = core::fitTestOf(Op)) {
    Arithmetic::Checked Exact =
        A.exact(Test->Op, number(Call.getArgOperand(0)),
                number(Call.getArgOperand(1)), Test->IsSigned);
    Unwrapped[&Call] = Exact.Value;
    return Arithmetic::flag(Exact.Fits);
  }
  if (Op == Primitive::Unwritten)
    return Memory.unwritten(place(Call.getArgOperand(1)),
                            DL.getTypeStoreSize(Call.getType()));
  Place P = place(Call.getArgOperand(0));
  switch (Op) {
  case Primitive::IsNull:
    return Arithmetic::flag(Memory.isNull(P));
  case Primitive::IsOutside:
    return Arithmetic::flag(Memory.isOutside(P));
  case Primitive::IsVolatile:
    return Arithmetic::flag(Memory.isVolatile(P));
  case Primitive::IsCode:
    return Arithmetic::flag(Memory.isCode(P));
  case Primitive::IsLive:
    return Arithmetic::flag(Memory.isLive(P));
  case Primitive::InBounds:
    return Arithmetic::flag(Memory.inBounds(P, number(Call.getArgOperand(1))));
  case Primitive::IsWritable:
    return Arithmetic::flag(Memory.isWritable(P));
  case Primitive::CanFree:
    return Arithmetic::flag(Memory.canFree(P));
  case Primitive::Size:
    return Memory.size(P);
  case Primitive::Offset:
    return Memory.offsetInObject(P);
  case Primitive::IsSameObject:
    return Arithmetic::flag(
        Memory.isSameObject(P, place(Call.getArgOperand(1))));
  default:
    return Memory.distance(P, place(Call.getArgOperand(1)));
  }
}

void FunctionLowering::lowerEffect(const CallInst &Call, Primitive Op) {
  std::string Text = core::textOf(Call).str();
  auto Target = [&] { return place(Call.getArgOperand(0)); };
  switch (Op) {
  case Primitive::End:
    if (!isa<AllocaInst>(Call.getArgOperand(0)))
      Shared.Blocks.noteEnd(Target());
    return Memory.end(Target());
  case Primitive::MarkUnwritten: {
    Place To = place(Call.getArgOperand(1));
    return Memory.dispatch(
        To, [&] { Memory.markUnwritten(To, number(Call.getArgOperand(0))); },
        [] {});
  }
  case Primitive::Watch:
    return;
  case Primitive::Audit:
    return Shared.Blocks.audit();
  case Primitive::Copy:
  case Primitive::Fill:
    return copyOrFill(Call, Op == Primitive::Copy);
  case Primitive::Scramble:
    E.note(Event::Kind::Unmodelled, Text);
    [[fallthrough]];
  case Primitive::Uninitialise:
  case Primitive::Supply:
    return Memory.dispatch(
        Target(),
        [&] {
          Memory.forget(Target());
          Memory.markAll(Target(),
                         Op == Primitive::Scramble
                             ? std::nullopt
                             : std::optional(Op == Primitive::Uninitialise));
        },
        [&] { Memory.storeOutside(Target(), std::nullopt); });
  case Primitive::Overwrite:
    return Memory.overwrite(Target());
  case Primitive::Expose:
  case Primitive::ExposeContents:
  case Primitive::Escape:
    return Memory.expose(*Target().In, Op == Primitive::ExposeContents);
  case Primitive::Foreign:
    return Memory.runOutside(
        Text.empty()
            ? "what the caller does with the pointers that it has"
            : "what '" + Text + "' does with addresses given out before",
        /*MayFree=*/false);
  default:
    // A path through a step that surely returns may still be confirmed.
    if (cast<ConstantInt>(Call.getArgOperand(0))->isOne())
      E.note(Event::Kind::Unmodelled, Text);
    else
      E.approximate(Event::Kind::Unmodelled, Text);
    return Memory.runOutside(Text, /*MayFree=*/true);
  }
}

/// Whether \p Bytes bytes from \p Pointer are evidently all of one object.
static bool coversObject(const Value *Pointer, const Value *Bytes) {
  if (core::is(*Pointer, Primitive::Allocate))
    return cast<CallInst>(Pointer)->getArgOperand(0) == Bytes;
  const auto *Size = dyn_cast<ConstantInt>(Bytes);
  return Size && isa<AllocaInst, GlobalVariable>(Pointer) &&
         core::sizeOf(*Pointer) == Size->getLimitedValue();
}

void FunctionLowering::copyOrFill(const CallInst &Call, bool Copies) {
  const Value *Source = Call.getArgOperand(1), *Size = Call.getArgOperand(2);
  auto [Count, ElementSize] = splitLength(Size);
  Length L{number(Size), number(Count), ElementSize, isa<Constant>(Size)};
  Place To = place(Call.getArgOperand(0));
  auto Copy = [&] {
    Memory.dispatch(
        place(Source), [&] { Memory.copy(To, place(Source), L); },
        [&] {
          E.note(Event::Kind::Unmodelled,
                 "a copy from memory outside the program");
          Memory.expose(*To.In, /*OnlyContents=*/true);
          Memory.forget(To);
          Memory.markAll(To, std::nullopt);
        });
  };
  Memory.dispatch(
      To,
      [&] {
        if (Copies)
          Copy();
        else
          Memory.fill(To, number(Source), L,
                      coversObject(Call.getArgOperand(0), Size));
      },
      [&] {
        if (Copies)
          Memory.expose(*place(Source).In, /*OnlyContents=*/true);
        Memory.storeOutside(To, std::nullopt);
      });
}

} // namespace hornbeam
