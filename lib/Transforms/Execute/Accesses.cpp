//===- Accesses.cpp - Loads, stores and copies, in general ----------------===//

#include "Core/Objects.h"
#include "Execute/Machine.h"
#include <cstring>

using namespace llvm;

namespace hornbeam::execute {

using Kind = Tag::Kind;

static void put(Contents &In, uint64_t Offset, Byte New) {
  In.at(Offset).fill(1, New);
}

static Byte byteOf(const Datum &Value, unsigned Position) {
  unsigned Bits = std::min(8U, Value.Bits.getBitWidth() - 8 * Position);
  return {static_cast<uint8_t>(
              Value.Bits.extractBitsAsZExtValue(Bits, 8 * Position)),
          static_cast<uint8_t>(
              Value.Unsure.extractBitsAsZExtValue(Bits, 8 * Position)),
          Value.Origin.shifted(static_cast<int>(Position))};
}

/// A global gets its first value when it is first used.
Contents &Machine::contentsOf(Object &O) {
  if (O.Bytes.exists())
    return O.Bytes;
  O.Bytes = Contents(O.Size, {});
  const auto *Global = dyn_cast<GlobalVariable>(O.Site);
  if (!Global)
    return O.Bytes;
  for (const core::InitialPiece &Piece : core::initialPieces(*Global)) {
    for (auto [Position, Bits] : enumerate(Piece.Bytes.bytes()))
      *O.Bytes.at(Piece.Offset + Position).Bits = Bits;
    Result.Steps += Piece.Bytes.size() / 4;
    if (!Piece.Target)
      continue;
    Slot Start = Program.pointerTo(*Piece.Target);
    Datum Pointer{APInt(Memory.PointerBits,
                        (Start.Bits + Piece.TargetOffset) & AddressMask),
                  APInt(Memory.PointerBits, Start.Unsure), Start.Origin};
    for (unsigned Position = 0; Position < Memory.PointerBits / 8; ++Position)
      put(O.Bytes, Piece.Offset + Position, byteOf(Pointer, Position));
  }
  return O.Bytes;
}

Object *Machine::target(const Slot &Pointer, uint64_t Size) {
  if (!Pointer.Origin.is(Kind::Address)) {
    dependOn(Pointer);
    if (Pointer.Unsure != 0)
      giveUp("it uses a pointer of unknown origin");
    return nullptr;
  }
  Object &O = Memory[Pointer.Origin];
  // Its requirements have passed, so one of them was in doubt.
  if (O.IsInvalid || !O.IsAlive || !O.contains(Pointer.Bits, Size))
    giveUp("it uses a pointer that may not be valid");
  if (O.IsShared)
    dependOn(Tag());
  contentsOf(O);
  return &O;
}

Datum Machine::assemble(ArrayRef<Byte> Bytes, const Instruction &Load) {
  Datum Value = Datum::sure(APInt(8 * Bytes.size(), 0));
  std::optional<Tag> Common;
  bool IsUniform = true;
  for (auto [Position, B] : enumerate(Bytes)) {
    Value.Bits.insertBits(B.Bits, 8 * Position, 8);
    Value.Unsure.insertBits(B.Unsure, 8 * Position, 8);
    if (B.Unsure == 0)
      continue;
    Tag Own = B.Origin.shifted(-static_cast<int>(Position));
    IsUniform &= Common.value_or(Own) == Own;
    if (!Common || !Common->is(Kind::Doubt))
      Common = Own;
  }
  unsigned Width = Program.widthOf(Load);
  Value = {Value.Bits.trunc(Width), Value.Unsure.trunc(Width),
           Common.value_or(Tag())};
  // Only the whole of a number that is not zero is known to be so.
  bool IsWhole =
      Width == 32 && Value.Unsure.isMaxSignedValue() && !Value.Bits.isZero();
  if (!Value.Origin.is(Kind::Doubt) &&
      (!IsUniform || Width > Memory.PointerBits ||
       (Value.Origin.is(Kind::NonZero) && !IsWhole)))
    Value.Origin = {};

  bool IsPointer = Load.getType()->isPointerTy();
  if (!IsPointer || !Memory.isAddress(Value))
    for (const Byte &B : Bytes)
      if (B.is(Kind::Address))
        expose(B.Origin);
  return IsPointer ? toPointer(Value) : Value;
}

Datum Machine::toPointer(const Datum &Address) {
  if (Address.isSure() || Memory.isAddress(Address))
    return Address;
  // Pointer arithmetic keeps the mask, so it must allow for any carry.
  if (Address.is(Kind::Doubt))
    return Datum::unsure(Address.Bits, Address.Origin);
  std::optional<Tag> Found = Memory.find(Address.Bits.getZExtValue());
  if (!Found)
    return Datum::unsure(Address.Bits);
  dependOn(Tag());
  return {Address.Bits, APInt(Memory.PointerBits, Memory[*Found].UnsureBits),
          *Found};
}

// Parts of two pointers into one object would pass for a pointer into it, but
// where that points depends on the carries in the object's address.
void Machine::noteCut(Object &Holder, uint64_t Offset) {
  if (!Result.IsOnlyPath || Offset >= Holder.Size)
    return;
  Byte After = Holder.Bytes.at(Offset).get();
  if (!After.is(Kind::Address) || After.Origin.position() == 0)
    return;
  for (unsigned Position : seq(Memory.PointerBits / 8)) {
    uint64_t At = Offset - After.Origin.position() + Position;
    Byte Part = At < Holder.Size ? Holder.Bytes.at(At).get() : Byte();
    if (Part.is(Kind::Address) &&
        CutAddresses
                .try_emplace({Part.Origin.id(), Part.Origin.position()},
                             Part.Bits)
                .first->second != Part.Bits)
      dependOn(Tag());
  }
}

void Machine::noteCuts(Object &Holder, uint64_t Offset, uint64_t Size) {
  noteCut(Holder, Offset);
  noteCut(Holder, Offset + Size);
}

Datum Machine::load(const Op &O) {
  const Instruction &I = *O.Source;
  const Slot &Pointer = in(O.A);
  uint64_t Size = Program.DL.getTypeStoreSize(I.getType());
  Object *From = target(Pointer, Size);
  if (!From)
    return Datum::unsure(APInt(Program.widthOf(I), 0),
                         doubt("memory at a fixed address"));
  uint64_t Offset = Pointer.Bits - From->Base;
  noteCuts(*From, Offset, Size);
  SmallVector<Byte, 16> Bytes;
  for (uint64_t Position = 0; Position < Size; ++Position)
    Bytes.push_back(From->Bytes.at(Offset + Position).get());
  if (any_of(Bytes, [](const Byte &B) { return B.is(Kind::Lazy); })) {
    materialise(O, Pointer.Bits, Bytes);
    for (auto [Position, B] : enumerate(Bytes))
      put(Memory[Pointer.Origin].Bytes, Offset + Position, B);
  }
  return assemble(Bytes, I);
}

void Machine::store(const Slot &Pointer, const Datum &Value) {
  unsigned Size = divideCeil(Value.Bits.getBitWidth(), 8);
  Object *To = target(Pointer, Size);
  if (!To) {
    if (Value.is(Kind::Address))
      escape(Value.Origin);
    return;
  }
  noteCuts(*To, Pointer.Bits - To->Base, Size);
  To->HasNewPointers |= !Value.isSure();
  for (unsigned Position = 0; Position < Size; ++Position)
    put(To->Bytes, Pointer.Bits - To->Base + Position, byteOf(Value, Position));
}

void Machine::fill(const Slot &To, const Slot &Each, uint64_t Size) {
  Object *O = target(To, Size);
  if (!O)
    return;
  uint64_t Begin = To.Bits - O->Base;
  noteCuts(*O, Begin, Size);
  O->Bytes.fill(Begin, Begin + Size,
                {static_cast<uint8_t>(Each.Bits),
                 static_cast<uint8_t>(Each.Unsure),
                 Each.Origin.is(Kind::Doubt) ? Each.Origin : Tag()});
  Result.Steps +=
      std::min(Size, O->Bytes.countPages() * Contents::PageBytes) / 64;
}

void Machine::copy(const Slot &To, const Slot &From, uint64_t Size) {
  // Each byte takes six of the interpreter's own.
  constexpr uint64_t MaxBytes = 1 << 26, Page = Contents::PageBytes;
  Object *Source = target(From, Size), *Target = target(To, Size);
  if (!Source)
    return fill(To, {0, UINT8_MAX, doubt("memory at a fixed address")}, Size);
  if (!Target)
    return exposeContents(*Source);
  if (Size > MaxBytes || Contents::isExhausted())
    giveUp("it copies too much");
  Result.Steps += Size / 16;
  Target->HasNewPointers = true;

  uint64_t In = From.Bits - Source->Base, Out = To.Bits - Target->Base;
  noteCuts(*Source, In, Size);
  noteCuts(*Target, Out, Size);
  bool Backwards = Source == Target && Out > In;
  Tag Old, New;
  for (uint64_t Left = Size, Count = 0; Left > 0; Left -= Count) {
    uint64_t Done = Size - Left;
    Count = Backwards ? std::min({Left, (In + Left - 1) % Page + 1,
                                  (Out + Left - 1) % Page + 1})
                      : std::min({Left, Page - (In + Done) % Page,
                                  Page - (Out + Done) % Page});
    uint64_t Start = Backwards ? Left - Count : Done;
    Span Read = Source->Bytes.at(In + Start),
         Written = Target->Bytes.at(Out + Start);
    std::memmove(Written.Bits, Read.Bits, Count);
    std::memmove(Written.Unsure, Read.Unsure, Count);
    std::memmove(Written.Origins, Read.Origins, Count * sizeof(Tag));
    // A lazy byte must still get the value that its original gets.
    for (uint64_t At = 0; At < Count; ++At) {
      if (!(Written + At).get().is(Kind::Lazy))
        continue;
      if (std::exchange(Old, Written.Origins[At]) != Written.Origins[At]) {
        Origin Moved = Origins[Old.id()];
        Moved.Shift += From.Bits - To.Bits;
        New = addOrigin(Moved);
      }
      Written.Origins[At] = New;
    }
  }
}

} // namespace hornbeam::execute
