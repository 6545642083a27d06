//===- Choices.cpp - Inputs, and memory that nobody wrote -----------------===//

#include "Core/Hints.h"
#include "Execute/Machine.h"

using namespace llvm;

namespace hornbeam::execute {

using core::Primitive;
using Kind = Tag::Kind;

Tag Machine::addOrigin(const Origin &New) {
  if (Origins.size() > Tag::MaxId / 4)
    giveUp("it uses too much memory");
  Origins.push_back(New);
  return {Kind::Lazy, static_cast<uint32_t>(Origins.size() - 1)};
}

Byte Machine::lazyByte(Origin::Kind What) {
  return {0, UINT8_MAX,
          addOrigin({What, static_cast<uint32_t>(Origins.size()), 0})};
}

Machine::LazyKey Machine::keyOf(Tag Lazy, uint64_t Address) const {
  const Origin &From = Origins[Lazy.id()];
  return {From.First, Address + From.Shift};
}

const Stream &Machine::streamOf(const Op &O) {
  const Stream *&Known = Streams[O.Extra];
  if (!Known)
    Known = O.Primitive == Primitive::Input
                ? &Inputs.ofFunction(core::textOf(*O.Source).str())
                : &Inputs.ofInstruction(*O.Source);
  return *Known;
}

/// A pointer is null, or has a new object that only \p IsValid makes usable. An
/// invalid one can also be given its exact bits: any but 1.
Datum Machine::choose(const Op &O, uint64_t Position, bool IsValid) {
  constexpr size_t MaxMoments = 5000;
  const Stream &From = streamOf(O);
  if (!From.IsComplete && !From.has(Position))
    stop(Execution::End::GivesUp, TooManyInputs.str());
  unsigned Width = Program.widthOf(*O.Source);
  APInt Bits =
      From.has(Position) ? toBits(From.at(Position), Width) : APInt(Width, 0);
  if (Guide) {
    Bits = APInt(64, Guide->choose(From, Position, O.Source->getType()))
               .sextOrTrunc(Width);
    if (Width == 1)
      return Datum::sure(Bits);
  } else if (Result.Moments.size() < MaxMoments)
    Result.Moments.push_back({&Program.Events.ofValue(*O.Source), {Bits}});
  if (Watcher)
    Watcher->choose(From, Position, Bits);
  if (!O.Source->getType()->isPointerTy() || Bits.isZero() ||
      (!IsValid && !Bits.isOne()))
    return Datum::unsure(Bits);

  // It is as large as the program is likely to need.
  constexpr uint64_t OutsideBytes = 1 << 20;
  dependOn(Tag());
  Slot New =
      allocate(IsValid ? OutsideBytes : 0, 1, nullptr, Origin::Kind::Supplied);
  Memory[New.Origin].IsInvalid = !IsValid;
  expose(New.Origin);
  return {APInt(Width, New.Bits), APInt(Width, New.Unsure), New.Origin};
}

void Machine::noteGiven(Execution::GivenBlock Block, uint64_t Start) {
  Origins.back().Given = Result.Given.size();
  Origins.back().Argument = Start;
  Result.Given.push_back(std::move(Block));
}

Datum Machine::input(const Op &O) {
  if (O.Primitive == Primitive::Input)
    return choose(O, Taken[&streamOf(O)]++, /*IsValid=*/true);
  if (!Result.Unrepeatable)
    Result.Unrepeatable = O.Source;
  return choose(O, Runs[O.Extra] - 1, O.Primitive == Primitive::Volatile);
}

Datum Machine::recall(const Op &O) {
  Datum Key = operand(O, 0), Value = operand(O, 1);
  for (const Datum &Each : {Key, Value})
    if (Each.is(Kind::Doubt))
      DoubtfulKey = Each.Origin;
  auto &Known = Recalled[core::textOf(*O.Source)];
  return Datum::unsure(Known.try_emplace(Key.Bits, Value.Bits).first->second,
                       DoubtfulKey.value_or(Tag()));
}

Datum Machine::withSignOf(const Datum &Value) {
  unsigned Width = Value.Bits.getBitWidth();
  bool IsNegative = Value.Bits.isNegative();
  APInt Sign = IsNegative ? APInt::getAllOnes(Width)
                          : APInt(Width, !Value.Bits.isZero());
  if (!Value.isSure())
    return Datum::unsure(Sign, Value.is(Kind::Doubt) ? Value.Origin : Tag());
  if (Value.Bits.isZero())
    return Value;
  return {Sign, APInt::getSignedMaxValue(Width),
          IsNegative ? Tag() : Tag(Kind::NonZero, 0)};
}

void Machine::materialise(const Op &O, uint64_t Address,
                          MutableArrayRef<Byte> Bytes) {
  uint64_t Position = Runs[O.Extra] - 1;
  bool IsPointer = O.Source->getType()->isPointerTy();
  // Unless the inputs say that it is null, a pointer stays what it was.
  bool KeepsPointer = IsPointer && !(streamOf(O).has(Position) &&
                                     streamOf(O).at(Position) == 0);
  std::optional<Datum> Value;
  for (auto [At, B] : enumerate(Bytes)) {
    if (!B.is(Kind::Lazy))
      continue;
    LazyKey Key = keyOf(B.Origin, Address + At);
    Origin From = Origins[B.Origin.id()];
    if (auto It = Chosen.find(Key); It != Chosen.end()) {
      B = It->second;
      continue;
    }
    if (auto It = Replaced.find(Key); KeepsPointer && It != Replaced.end()) {
      dependOn(Tag());
      Chosen[Key] = B = It->second;
      continue;
    }
    uint64_t Offset = Key.second - From.Argument;
    if (!Value) {
      Value = choose(O, Position, From.What == Origin::Kind::Supplied);
      if (From.Given && Value->is(Kind::Address))
        noteGiven({"", *From.Given, Offset - At}, Value->Bits.getZExtValue());
    }
    auto Bits = static_cast<uint8_t>(Value->Bits.zextOrTrunc(8 * Bytes.size())
                                         .extractBitsAsZExtValue(8, 8 * At));
    Chosen[Key] =
        B = {Bits, UINT8_MAX, Value->Origin.shifted(static_cast<int>(At))};
    if (From.Given) {
      if (!Value->is(Kind::Address))
        Result.Given[*From.Given].Bytes[Offset] = Bits;
    } else if (From.By && !Value->is(Kind::Address))
      Result.Writes.push_back(
          {core::textOf(*From.By).str(), From.Call,
           static_cast<unsigned>(
               cast<ConstantInt>(From.By->getArgOperand(1))->getZExtValue()),
           static_cast<int64_t>(Offset), Bits});
    else if (!Result.Unrepeatable)
      Result.Unrepeatable = O.Source;
  }
}

} // namespace hornbeam::execute
