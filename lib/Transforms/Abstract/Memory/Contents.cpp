//===- Contents.cpp - Reads of bytes --------------------------------------===//

#include "Abstract/Memory/Contents.h"

using namespace llvm;

namespace hornbeam::abstract {

using Piece = Contents::Piece;

Piece cellsOf(const Scalar &Value, uint64_t Begin, unsigned Unit,
              uint64_t Count, bool IsExact) {
  bool HasSize = Value && !Value.isInvalid();
  return {Begin, Begin + Unit * Count, HasSize ? Unit : 0, HasSize && IsExact,
          Value};
}

Contents::Contents(const Scalar &Each)
    : Contents(std::vector{cellsOf(Each, 0, 1, Extent, false)}) {}

size_t Contents::indexOf(uint64_t At) const {
  return partition_point(pieces(),
                         [&](const Piece &Each) { return Each.End <= At; }) -
         pieces().begin();
}

static APInt readBytes(const Piece &From, uint64_t At, unsigned Size) {
  APInt Value(8 * Size, 0);
  for (unsigned Byte : seq(Size))
    Value.insertBits(uint8_t(From.Bytes[At - From.Begin + Byte]), 8 * Byte, 8);
  return Value;
}

Scalar Contents::assemble(Viewer Eye, uint64_t At, unsigned Size) const {
  unsigned Width = 8 * Size;
  Number Whole(APInt(Width, 0));
  bool IsInvalid = true;
  for (unsigned Done = 0, Taken = 0; Done < Size; Done += Taken) {
    const Piece &Next = pieceAt(At + Done);
    unsigned Skipped = Next.Unit > 0 ? (At + Done - Next.Begin) % Next.Unit : 0;
    Taken =
        std::min<uint64_t>(Size - Done, Next.Unit > 0 ? Next.Unit - Skipped
                                                      : Next.End - At - Done);
    IsInvalid &= Next.Value.isInvalid();
    Number Part = Next.Bytes ? Number(readBytes(Next, At + Done, Taken))
                             : Number::any(8 * Taken);
    if (Next.Unit > 0) {
      Part = Eye.Known.numberOf(Eye.asInteger(Next.Value, 8 * Next.Unit));
      if (Skipped > 0)
        Part = binary(Instruction::LShr, Part,
                      Number(APInt(Part.width(), 8 * Skipped)));
      Part = resize(Part, 8 * Taken, /*IsSigned=*/false);
    }
    Part = resize(Part, Width, /*IsSigned=*/false);
    Whole = Done == 0 ? Part
                      : binary(Instruction::Or, Whole,
                               binary(Instruction::Shl, Part,
                                      Number(APInt(Width, 8 * Done))));
  }
  return IsInvalid       ? Scalar::leadingTo(Invalid)
         : Whole.isAny() ? Scalar()
                         : makeSymbol(Whole);
}

Contents::Glimpse Contents::view(Viewer Eye, uint64_t At, unsigned Size) const {
  const Piece &First = pieceAt(At);
  if (First.End - At < Size)
    return {assemble(Eye, At, Size), false, At + Size, false,
            /*IsAssembled=*/true};
  if (First.Bytes)
    return {makeSymbol(Number(readBytes(First, At, Size))), false, At + Size};
  uint64_t End = At + (First.End - At) / Size * Size;
  if (First.Unit == 0)
    return {First.Value, false, End, /*IsUniform=*/true};
  bool IsAligned = (At - First.Begin) % First.Unit == 0;
  if (IsAligned && Size == First.Unit)
    return {First.Value, First.IsExact, End, /*IsUniform=*/Size == 1};
  // The parts of a long array are not worth a visit each.
  constexpr uint64_t MaxParts = 256;
  bool Repeats = IsAligned && Size % First.Unit == 0;
  const APInt *Bits = First.Value.Bits ? First.Value.Bits->constant() : nullptr;
  bool HasEqualBytes =
      Bits && (First.Value.Bits->IsFloat ? Bits->isZero() : Bits->isSplat(8));
  if (!Repeats && !HasEqualBytes && End - At > MaxParts * Size) {
    Eye.expose(First.Value);
    return {{}, false, End, /*IsUniform=*/true, /*IsAssembled=*/true};
  }
  return {assemble(Eye, At, Size), false,
          Repeats || HasEqualBytes ? End : At + Size,
          /*IsUniform=*/First.Unit == 1 || HasEqualBytes, /*IsAssembled=*/true};
}

void Contents::exposeAll(Viewer Eye, uint64_t Begin, uint64_t End) const {
  for (const Piece &Each : pieces().drop_front(indexOf(Begin))) {
    if (Each.Begin >= End)
      break;
    Eye.expose(Each.Value);
  }
}

/// The numbers at those of \p Places that lie in known bytes. It moves First
/// on.
static Sym readTable(const Piece &Table, Offsets &Places, unsigned Size) {
  Number All = Number::none(8 * Size);
  for (; Places.First <= std::min(Places.Last, Table.End - Size);
       Places.First += Places.Stride)
    if (APInt Entry = readBytes(Table, Places.First, Size);
        !All.contains(Entry))
      All = All.join(Number(Entry));
  return makeSymbol(All);
}

Scalar Contents::readAny(Viewer Eye, Offsets Places, unsigned Size) const {
  constexpr unsigned MaxGlimpses = 2048;
  const uint64_t Begin = Places.First;
  Merger Rule(Eye);
  std::optional<Scalar> All;
  for (unsigned Count = 0; Places.First <= Places.Last; ++Count) {
    if (Count == MaxGlimpses || (All && !*All)) {
      exposeAll(Eye, Begin, Places.Last + Size);
      return {};
    }
    Scalar Next;
    if (const Piece &Table = pieceAt(Places.First);
        Table.Bytes && Table.End - Places.First >= Size) {
      Next = readTable(Table, Places, Size);
    } else {
      Glimpse Found = view(Eye, Places.First, Size);
      Next = Found.IsExact ? Eye.detach(Found.Value) : Found.Value;
      bool Skips = Found.IsUniform || Places.Stride % Size == 0;
      Places.First +=
          Places.Stride *
          (Skips ? (Found.End - Size - Places.First) / Places.Stride + 1 : 1);
    }
    All = All ? Rule.plain(*All, Next) : Next;
  }
  return *All;
}

std::optional<uint64_t> Contents::findZero(uint64_t Start) const {
  constexpr size_t MaxPieces = 300;
  for (const Piece &Each :
       pieces().drop_front(indexOf(Start)).take_front(MaxPieces)) {
    uint64_t First = std::max(Start, Each.Begin);
    if (Each.Value.Bits && Each.Value.Bits->Initial.is(0))
      return First;
    if (size_t At =
            StringRef(Each.Bytes, Each.Bytes ? Each.End - Each.Begin : 0)
                .find('\0', First - Each.Begin);
        At != StringRef::npos)
      return Each.Begin + At;
  }
  return std::nullopt;
}

} // namespace hornbeam::abstract
