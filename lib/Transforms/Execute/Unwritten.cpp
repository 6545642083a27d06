//===- Unwritten.cpp - The bits that were never written -------------------===//
//
// Each object has a second set of bytes for them, which are as sure or as
// doubtful as any others.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Execute/Machine.h"

using namespace llvm;

namespace hornbeam::execute {

using core::Primitive;
using Kind = Tag::Kind;

constexpr Byte Written{}, NeverWritten{UINT8_MAX, 0, {}};

Contents &Machine::marksOf(Tag Pointer) {
  Contents &Known = Marks[Pointer.id()];
  const Object &O = Memory[Pointer];
  if (!Known.exists())
    Known = Contents(O.Size, isa_and_nonnull<Instruction>(O.Site) ? NeverWritten
                                                                  : Written);
  return Known;
}

static bool isInside(const Slot &Pointer, uint64_t Size, const Heap &Memory) {
  return Pointer.Origin.is(Kind::Address) && Memory[Pointer.Origin].IsAlive &&
         Memory[Pointer.Origin].contains(Pointer.Bits, Size);
}

Datum Machine::unwritten(const Op &O) {
  const Slot &Pointer = in(O.B);
  uint64_t Size = Program.widthOf(*O.Source) / 8;
  SmallVector<Byte, 16> Bytes(Size);
  if (isInside(Pointer, Size, Memory)) {
    Contents &From = marksOf(Pointer.Origin);
    for (auto [Position, Each] : enumerate(Bytes))
      Each =
          From.at(Pointer.Bits - Memory[Pointer.Origin].Base + Position).get();
  }
  return assemble(Bytes, *O.Source);
}

void Machine::markUnwritten(const Op &O) {
  const Slot &Pointer = in(O.B);
  Datum Mask = operand(O, 0);
  unsigned Size = Mask.Bits.getBitWidth() / 8;
  if (!isInside(Pointer, Size, Memory))
    return;
  Contents &To = marksOf(Pointer.Origin);
  for (unsigned Position = 0; Position < Size; ++Position)
    To.at(Pointer.Bits - Memory[Pointer.Origin].Base + Position)
        .fill(1, {static_cast<uint8_t>(
                      Mask.Bits.extractBitsAsZExtValue(8, 8 * Position)),
                  static_cast<uint8_t>(
                      Mask.Unsure.extractBitsAsZExtValue(8, 8 * Position)),
                  Mask.is(Kind::Doubt) ? Mask.Origin : Tag()});
}

void Machine::markAll(Tag Pointer, Byte Each) {
  if (Program.HasMarks)
    Marks[Pointer.id()] = Contents(Memory[Pointer].Size, Each);
}

void Machine::doubtMarks(Tag Pointer, StringRef Cause) {
  if (!Program.HasMarks)
    return;
  Byte Doubtful{0, UINT8_MAX, doubt(Cause)};
  uint64_t Size = Memory[Pointer].Size;
  if (Size > Contents::PageBytes)
    return markAll(Pointer, Doubtful);
  Span Bytes = marksOf(Pointer).at(0);
  for (uint64_t At = 0; At < Size; ++At)
    if ((Bytes.Bits[At] | Bytes.Unsure[At]) != 0)
      (Bytes + At).fill(1, Doubtful);
}

void Machine::updateMarks(const Op &O) {
  const Slot &To = in(O.A), &From = in(O.B);
  if (!To.Origin.is(Kind::Address))
    return;
  Primitive Which = *O.Primitive;
  if (Which == Primitive::End) {
    Marks.erase(To.Origin.id());
  } else if (Which == Primitive::Uninitialise || Which == Primitive::Supply) {
    markAll(To.Origin, Which == Primitive::Supply ? Written : NeverWritten);
  } else if (Which == Primitive::Scramble) {
    doubtMarks(To.Origin, core::textOf(*O.Source));
  } else if (Which == Primitive::Copy || Which == Primitive::Fill) {
    uint64_t Size = in(O.C).Bits, Begin = To.Bits - Memory[To.Origin].Base;
    if (!isInside(To, Size, Memory))
      return;
    if (Which == Primitive::Fill || !isInside(From, Size, Memory))
      return marksOf(To.Origin).fill(Begin, Begin + Size, Written);
    Contents &Source = marksOf(From.Origin), &Target = marksOf(To.Origin);
    uint64_t Start = From.Bits - Memory[From.Origin].Base;
    for (uint64_t Done = 0; Done < Size; ++Done) {
      uint64_t At = Begin > Start ? Size - 1 - Done : Done;
      Byte Moved = Source.at(Start + At).get();
      Target.at(Begin + At).fill(1, Moved);
    }
  }
}

} // namespace hornbeam::execute
