//===- Primitives.cpp - The interpreter's primitives ----------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Execute/Machine.h"
#include "Execute/Math.h"
#include <bit>
#include <cmath>

using namespace llvm;

namespace hornbeam::execute {

using core::Primitive;
using Kind = Tag::Kind;

Slot Machine::allocate(uint64_t Size, uint64_t Alignment, const Value *Site,
                       Origin::Kind Holding) {
  std::optional<Slot> New = Memory.add(Size, Alignment, Site);
  if (!New)
    giveUp("it needs more memory than the interpreter has");
  Memory[New->Origin].Bytes = Contents(Size, lazyByte(Holding));
  Result.Steps += std::min(Size, Contents::PageBytes) / 64;
  return *New;
}

void Machine::end(Object &O) {
  O.IsAlive = false;
  O.Bytes = {};
}

Object *Machine::objectOf(const Op &O) {
  const Slot &Pointer = in(O.A);
  if (Pointer.Origin.is(Kind::Address))
    return Memory[Pointer.Origin].IsAlive ? &Memory[Pointer.Origin] : nullptr;
  // In another execution it may have one.
  dependOn(Pointer);
  return nullptr;
}

void Machine::runOther(const Op &O) {
  const Instruction &I = *O.Source;
  if (isa<UnreachableInst>(I))
    stop(Execution::End::Finishes, "it ends");
  ++Runs[O.Extra];
  switch (I.getOpcode()) {
  case Instruction::Call:
    runPrimitive(O);
    return Program.HasMarks ? updateMarks(O) : void();
  case Instruction::Load:
    return write(O, load(O));
  case Instruction::Store:
    return store(in(O.B), operand(O, 0));
  case Instruction::PtrToInt:
    out(O) = in(O.A);
    return;
  case Instruction::IntToPtr:
    return write(O, toPointer(operand(O, 0)));
  default: {
    const auto &Local = cast<AllocaInst>(I);
    dependOn(in(O.A));
    uint64_t Each = Program.DL.getTypeAllocSize(Local.getAllocatedType());
    out(O) =
        allocate(SaturatingMultiply(in(O.A).Bits, Each),
                 Local.getAlign().value(), &I, Origin::Kind::Uninitialised);
    Memory[out(O).Origin].IsReadOnly = core::isReadOnly(I);
    return Locals.push_back(out(O).Origin);
  }
  }
}

static Slot flag(bool Value) { return {Value, 0, {}}; }

Slot Machine::askOfObject(const Op &O, const Object &Target) {
  uint64_t Offset = in(O.A).Bits - Target.Base;
  if (Target.MayHaveEnded &&
      (O.Primitive == Primitive::IsLive || O.Primitive == Primitive::CanFree))
    return {1, 1, doubt("whether a function without a model has freed this")};
  switch (*O.Primitive) {
  case Primitive::IsVolatile:
    return flag(core::hasTrait(*Target.Site, core::Trait::Volatile));
  case Primitive::IsCode:
    return flag(isa<Function>(Target.Site) && Offset == 0);
  case Primitive::CanFree:
    return flag(Target.IsHeap && Target.IsAlive && Offset == 0);
  case Primitive::Size:
    return {Target.Size, 0, {}};
  case Primitive::Offset:
    return {Offset & AddressMask, 0, {}};
  default: // IsOutside. The others have operations of their own.
    return flag(false);
  }
}

Slot Machine::ask(const Op &O) {
  const Slot &Pointer = in(O.A);
  bool HasObject = Pointer.Origin.is(Kind::Address);
  if (HasObject && !Memory[Pointer.Origin].isOutside())
    return askOfObject(O, Memory[Pointer.Origin]);
  if (HasObject && Memory[Pointer.Origin].IsInvalid)
    giveUp("it uses an uninitialised pointer");
  dependOn(Pointer);
  bool IsNull =
      ((Pointer.Bits + core::GuardBytes) & AddressMask) < 2 * core::GuardBytes;
  switch (*O.Primitive) {
  case Primitive::IsNull:
    return flag(IsNull);
  case Primitive::IsOutside:
  case Primitive::IsVolatile:
    if (!IsNull && !HasObject && Pointer.Unsure != 0)
      giveUp("it uses a pointer of unknown origin");
    return flag(!IsNull);
  case Primitive::IsWritable:
    return flag(true);
  case Primitive::IsCode:
    return flag(false);
  default:
    if (IsNull)
      return flag(O.Primitive == Primitive::IsLive ||
                  (O.Primitive == Primitive::CanFree && Pointer.Bits == 0));
    return {1, maxUIntN(Program.widthOf(*O.Source)),
            doubt("a pointer to memory outside the program")};
  }
}

Slot Machine::distance(const Slot &To, const Slot &From) {
  Slot Difference{(To.Bits - From.Bits) & AddressMask, 0, {}};
  if ((To.Unsure | From.Unsure) == 0 ||
      (To.Origin.is(Kind::Address) && To.Origin == From.Origin))
    return Difference;
  Difference.Unsure = AddressMask;
  for (Tag Origin : {To.Origin, From.Origin}) {
    if (Origin.is(Kind::Address))
      expose(Origin);
    else if (Origin.is(Kind::Doubt))
      Difference.Origin = Origin;
  }
  return Difference;
}

Slot Machine::isSameObject(const Slot &Left, const Slot &Right) {
  for (const Slot &Pointer : {Left, Right})
    if (Pointer.Origin.is(Kind::Address) ? Memory[Pointer.Origin].isOutside()
                                         : (Pointer.Bits | Pointer.Unsure) != 0)
      return {0, 1, {}};
  return flag(Left.Origin.is(Kind::Address) && Left.Origin == Right.Origin);
}

Slot Machine::math(const Op &O) {
  const Slot &X = in(O.A), &Y = in(O.B);
  StringRef Name = core::textOf(*O.Source);
  std::optional<double> Value = evaluateMath(
      Name, std::bit_cast<double>(X.Bits), std::bit_cast<double>(Y.Bits));
  if (!Value)
    return {0, UINT64_MAX, doubt(Name)};
  // The sign and the payload of a NaN are the library's choice.
  constexpr uint64_t FreeBitsOfNaN = ~(uint64_t(0xFFF) << 51);
  Slot New{std::bit_cast<uint64_t>(*Value),
           std::isnan(*Value) ? FreeBitsOfNaN : 0,
           {}};
  for (const Slot &Each : {X, Y})
    if (Each.Unsure != 0) {
      New.Unsure = UINT64_MAX;
      New.Origin = Each.Origin.is(Kind::Doubt) ? Each.Origin : New.Origin;
    }
  return New;
}

void Machine::runPrimitive(const Op &O) {
  const auto &Call = cast<CallInst>(*O.Source);
  Primitive Which = *O.Primitive;
  switch (Which) {
  case Primitive::Reach:
    if (Runs[O.Extra] == 1)
      Result.Reached.insert(core::propertyOf(Call));
    return;
  case Primitive::Input:
  case Primitive::Volatile:
  case Primitive::Arbitrary:
    return write(O, input(O));
  case Primitive::Recall:
    return write(O, recall(O));
  case Primitive::WithSign:
    return write(O, withSignOf(operand(O, 0)));
  case Primitive::Unmodelled:
    return write(O, Datum::unsure(APInt(Program.widthOf(Call), 0),
                                  doubt(core::textOf(Call))));
  case Primitive::Typically: {
    Datum Usual = operand(O, 0);
    return write(O,
                 Datum::unsure(Usual.Bits,
                               Usual.is(Kind::Doubt) ? Usual.Origin : Tag()));
  }
  case Primitive::Math:
    out(O) = math(O);
    return;
  case Primitive::IsConcrete:
    out(O) = flag(true);
    return;
  case Primitive::IsSameObject:
    out(O) = isSameObject(in(O.A), in(O.B));
    return;
  case Primitive::Distance:
    out(O) = distance(in(O.A), in(O.B));
    return;
  case Primitive::Allocate:
    dependOn(in(O.A));
    out(O) = allocate(in(O.A).Bits, in(O.B).Bits, &Call,
                      Origin::Kind::Uninitialised);
    Memory[out(O).Origin].IsHeap = true;
    return;
  case Primitive::Unwritten:
    return write(O, unwritten(O));
  case Primitive::MarkUnwritten:
    return markUnwritten(O);
  case Primitive::Watch:
    Watched[in(O.B).Origin.id()] = core::propertyOf(Call);
    return;
  case Primitive::Audit:
    return audit(in(O.A).Bits != 0);
  case Primitive::End:
    if (Object *Ended = objectOf(O)) {
      end(*Ended);
      Watched.erase(in(O.A).Origin.id());
    }
    while (Locals.size() > Frames.back().FirstLocal &&
           !Memory[Locals.back()].IsAlive)
      Locals.pop_back();
    return;
  case Primitive::Copy:
  case Primitive::Fill:
    dependOn(in(O.C));
    if (in(O.C).Bits == 0)
      return;
    return Which == Primitive::Copy ? copy(in(O.A), in(O.B), in(O.C).Bits)
                                    : fill(in(O.A), in(O.B), in(O.C).Bits);
  case Primitive::Uninitialise:
  case Primitive::Supply:
  case Primitive::Scramble:
    if (Object *Target = objectOf(O))
      Target->Bytes = Contents(
          Target->Size, Which == Primitive::Scramble
                            ? Byte{0, UINT8_MAX, doubt(core::textOf(Call))}
                        : Which == Primitive::Supply
                            ? lazyByte(Origin::Kind::Supplied)
                            : lazyByte(Origin::Kind::Uninitialised));
    if (Which == Primitive::Supply && objectOf(O) &&
        !core::textOf(Call).empty())
      noteGiven({core::textOf(Call).str()}, in(O.A).Bits);
    return;
  case Primitive::Overwrite:
    return overwrite(O);
  case Primitive::Expose:
  case Primitive::ExposeContents:
  case Primitive::Escape:
    // A pointer without an object can only lead to what is exposed already.
    if (!in(O.A).Origin.is(Kind::Address))
      return;
    if (core::hasMark(Call, core::Mark::Optional))
      return dependOn(Tag());
    if (Which == Primitive::ExposeContents)
      return exposeContents(Memory[in(O.A).Origin]);
    return Which == Primitive::Expose ? expose(in(O.A).Origin)
                                      : escape(in(O.A).Origin);
  case Primitive::Foreign:
  case Primitive::Unknown:
    return runOutside(O);
  case Primitive::Spawn:
    out(O) = spawn(O);
    return;
  case Primitive::Self:
    out(O) = {Threads[Running].Number, 0, {}};
    return;
  case Primitive::HasEnded:
    out(O) = hasEnded(in(O.A));
    return;
  case Primitive::Presume:
    dependOn(in(O.A));
    if (in(O.A).Bits == 0)
      stop(Execution::End::GivesUp, explain(doubt(core::textOf(Call))));
    return;
  default:
    out(O) = ask(O);
  }
}

} // namespace hornbeam::execute
