//===- Plane.cpp - Accesses at symbolic offsets ---------------------------===//

#include "Abstract/Memory/Plane.h"
#include "Abstract/Values/Compute.h"

using namespace llvm;

namespace hornbeam::abstract {

std::optional<Offsets> Place::starts(const Knowledge &Known,
                                     uint64_t Bytes) const {
  Int Room =
      std::min<Int>(Known.numberOf(Size).max(false), maxIntN(Size->width())) -
      Bytes;
  if (const APInt *At = Offset->constant())
    return At->getZExtValue() <= Room
               ? std::optional(
                     Offsets{At->getZExtValue(), At->getZExtValue(), 1})
               : std::nullopt;
  Number Inside =
      Known.tightNumberOf(Offset).meet(Number::between(0, Room, Size->width()));
  if (Inside.isEmpty())
    return std::nullopt;
  Congruence Grid = Inside.constant() ? Congruence() : Inside.grid(false);
  Int First = Inside.min(false), Last = std::min(Inside.max(false), Room);
  First += modulo(Grid.Residue - First, Grid.Modulus);
  Last -= modulo(Last - Grid.Residue, Grid.Modulus);
  if (First > Last)
    return std::nullopt;
  return Offsets{uint64_t(First), uint64_t(Last), uint64_t(Grid.Modulus)};
}

static bool isMultiple(Viewer Eye, const Sym &Value, unsigned Unit) {
  Congruence Grid = Eye.Known.numberOf(Value).grid(false);
  return Grid.Modulus % Unit == 0 && Grid.Residue % Unit == 0;
}

std::optional<Plane::Prefix> Plane::Prefix::inUnits(unsigned Other) const {
  if (Other == Unit)
    return *this;
  if (Unit == 1 && Element.Bits && Element.Bits->Initial.is(0))
    return Prefix{End, Other, constant(0, 8 * Other)};
  return std::nullopt;
}

Contents::Glimpse Plane::read(Viewer Eye, const Place &From,
                              unsigned Size) const {
  std::optional<Offsets> Places = From.starts(Eye.Known, Size);
  Contents::Glimpse Found{{}, false, 0, false, /*IsAssembled=*/true};
  if (Places && Places->First == Places->Last)
    Found = Bytes.view(Eye, Places->First, Size);
  else if (Places)
    Found.Value = Bytes.readAny(Eye, *Places, Size);
  if (!Filled || Found.IsExact ||
      (Found.Value.Bits && Found.Value.isConstant()))
    return Found;
  std::optional<Prefix> Known = Filled->inUnits(Size);
  if (!Known || !isMultiple(Eye, From.Offset, Size) ||
      !Eye.Known.isAtMost(From.Offset, Known->End, Size))
    return Found;
  const Sym &Own = Found.Value.Bits, &Other = Known->Element.Bits;
  if (!Own || !Other || Own->IsFloat != Other->IsFloat ||
      !Other->Initial.contains(Own->Initial))
    Found.Value = Known->Element;
  return Found;
}

void Plane::forgetPrefixFrom(Viewer Eye, const Sym &Offset) {
  if (Filled && !Eye.Known.isAtMost(Filled->End, Offset))
    Filled.reset();
}

void Plane::updatePrefix(Viewer Eye, const Place &To, unsigned Size,
                         const Scalar &Value, bool MayFill) {
  std::optional<Prefix> Same = Filled && isMultiple(Eye, To.Offset, Size)
                                   ? Filled->inUnits(Size)
                                   : std::nullopt;
  bool Extends = Same && To.IsSure && Eye.Known.areEqual(To.Offset, Same->End);
  if (Filled && !Extends && Eye.Known.isAtMost(Filled->End, To.Offset))
    return;
  Merger Rule(Eye);
  Filled = std::move(Same);
  if (Filled)
    Filled->Element = Rule.plain(Filled->Element, Eye.detach(Value));
  if (Extends)
    Filled->End =
        binary(Eye.Known, Instruction::Add, To.Offset, Eye.Table.word(Size));
  else if (MayFill && To.IsSure && To.Offset->Initial.is(0) &&
           (!Filled || Rule.HasGrown))
    Filled = Prefix{Eye.Table.word(Size), Size, Eye.detach(Value)};
  if (Filled && !Filled->Element)
    Filled.reset();
}

void Plane::write(Viewer Eye, const Place &To, unsigned Size,
                  const Scalar &Value, bool MayFill) {
  std::optional<Offsets> Places = To.starts(Eye.Known, Size);
  if (!Places)
    return;
  if (Filled || MayFill)
    updatePrefix(Eye, To, Size, Value, MayFill);
  if (To.IsSure && Places->First == Places->Last)
    Bytes.write(Eye, cellsOf(Value, Places->First, Size, 1, /*IsExact=*/true));
  else
    Bytes.writeAny(Eye, *Places, Size, Eye.detach(Value));
}

namespace {
/// The bytes that an access of some length may touch, and those that it must.
struct Reach {
  Offsets Starts;
  uint64_t Least, Most, End;

  static std::optional<Reach> of(const Knowledge &Known, const Place &At,
                                 const Sym &Length) {
    Number Bytes = Known.tightNumberOf(Length);
    std::optional<Offsets> Starts = At.starts(Known, Bytes.min(false));
    if (!Starts)
      return std::nullopt;
    Int End = std::min({Starts->Last + Bytes.max(false),
                        Known.numberOf(At.Size).max(false), Int(INT64_MAX)});
    return Reach{*Starts, uint64_t(Bytes.min(false)),
                 uint64_t(std::min(Bytes.max(false), End - Starts->First)),
                 uint64_t(End)};
  }
  bool isFixed() const { return Starts.First == Starts.Last; }
};
} // namespace

void Plane::fill(Viewer Eye, const Place &To, const Sym &Byte,
                 const Sym &Length) {
  std::optional<Reach> Span = Reach::of(Eye.Known, To, Length);
  if (!Span)
    return;
  forgetPrefixFrom(Eye, To.Offset);
  Scalar Each = Eye.detach(Byte);
  uint64_t Done = Span->Starts.First;
  if (To.IsSure && Span->isFixed()) {
    // Beyond the object, any value will do.
    bool IsWhole = Done == 0 && Eye.Known.isAtMost(To.Size, Length);
    uint64_t Count = IsWhole ? Span->End : Span->Least;
    Bytes.write(Eye, cellsOf(Each, Done, 1, Count, /*IsExact=*/false));
    if (Done == 0 && Count < Span->End)
      Filled = Prefix{Length, 1, Each};
    Done += Count;
  }
  if (Done >= Span->End)
    return;
  // Zeros over whole cells leave those cells whole.
  unsigned Unit = std::max(Bytes.pieceAt(Done).Unit, 1U);
  if (!Byte->Initial.is(0) || !isMultiple(Eye, To.Offset, Unit) ||
      !isMultiple(Eye, Length, Unit) || (Span->End - Done) % Unit != 0 ||
      Done % Unit != 0)
    Unit = 1;
  Bytes.writeAny(Eye, {Done, Span->End - Unit, Unit}, Unit,
                 Unit == 1 ? Each : constant(0, 8 * Unit));
}

void Plane::copy(Viewer Eye, const Place &To, const Plane &Source,
                 const Place &From, const Sym &Length) {
  std::optional<Reach> Written = Reach::of(Eye.Known, To, Length),
                       Read = Reach::of(Eye.Known, From, Length);
  if (!Written || !Read)
    return;
  forgetPrefixFrom(Eye, To.Offset);
  uint64_t Done = 0;
  if (To.IsSure && Written->isFixed() && Read->isFixed()) {
    Done = Written->Least;
    Bytes.copy(Eye, Written->Starts.First, Source.Bytes, Read->Starts.First,
               Done);
    if (Source.Filled && Written->Starts.First == 0 &&
        Read->Starts.First == 0 &&
        Eye.Known.isAtMost(Source.Filled->End, Length))
      Filled = Source.Filled;
  } else if (Length->constant() && Written->Least <= 256) {
    // As for a struct, each member goes to its own places.
    for (unsigned Unit = 0; Done < Written->Least; Done += Unit) {
      const Contents::Piece &Own =
          Source.Bytes.pieceAt(Read->Starts.First + Done);
      Unit = std::clamp<uint64_t>(Own.Unit, 1, Written->Least - Done);
      auto Moved = [&](Offsets Starts) {
        return Offsets{Starts.First + Done, Starts.Last + Done, Starts.Stride};
      };
      Scalar Part = Source.Bytes.readAny(Eye, Moved(Read->Starts), Unit);
      if (To.IsSure && Written->isFixed())
        Bytes.write(Eye, cellsOf(Part, Written->Starts.First + Done, Unit, 1,
                                 /*IsExact=*/false));
      else
        Bytes.writeAny(Eye, Moved(Written->Starts), Unit, Part);
    }
  }
  if (Done >= std::min(Written->Most, Read->Most))
    return;

  unsigned Unit =
      std::max(Source.Bytes.pieceAt(Read->Starts.First + Done).Unit, 1U);
  if (Done % Unit != 0 ||
      !all_of(ArrayRef<Sym>{To.Offset, From.Offset, Length},
              [&](const Sym &Each) { return isMultiple(Eye, Each, Unit); }))
    Unit = 1;
  auto RestOf = [&](const Reach &Span) {
    uint64_t First = Span.Starts.First + Done;
    return Offsets{
        First,
        First + (std::max((Span.End - First) / Unit, uint64_t(1)) - 1) * Unit,
        Unit};
  };
  Bytes.writeAny(Eye, RestOf(*Written), Unit,
                 Source.Bytes.readAny(Eye, RestOf(*Read), Unit));
}

void Plane::change(bool OnlyExact,
                   function_ref<Scalar(const Scalar &)> Replace) {
  Bytes.change(OnlyExact, Replace);
  if (!Filled)
    return;
  Filled->End = Replace(Filled->End).Bits;
  if (!OnlyExact)
    Filled->Element = Replace(Filled->Element);
}

void Plane::detach(Viewer Eye) {
  Bytes.detach(Eye);
  if (Filled)
    Filled->End = Eye.Known.detach(Filled->End);
}

bool Plane::mentions(SlotId Id) const {
  return (Filled && Filled->Element.mentions(Id)) ||
         any_of(Bytes.pieces(), [&](const Contents::Piece &Each) {
           return Each.Value.mentions(Id);
         });
}

Plane Plane::merge(Merger &Rule, const Plane &Left, const Plane &Right,
                   bool IsSingle) {
  Plane Both(Contents::merge(Rule, Left.Bytes, Right.Bytes, IsSingle));
  if (!Left.Filled && (Rule.IsTest || !Right.Filled))
    return Both;
  // A side that has no prefix has an empty one.
  Prefix Empty = Left.Filled ? *Left.Filled : *Right.Filled;
  Empty.End = Rule.Left.Table.word(0);
  unsigned Unit = Rule.IsTest
                      ? Empty.Unit
                      : std::max(Empty.Unit, Right.Filled.value_or(Empty).Unit);
  auto First = Left.Filled.value_or(Empty).inUnits(Unit),
       Second = Right.Filled.value_or(Empty).inUnits(Unit);
  if (!IsSingle || !First || !Second) {
    Rule.HasGrown |= Left.Filled.has_value();
    return Both;
  }
  if (Scalar Element = Rule.plain(First->Element, Second->Element))
    if (Sym End = Rule.exact(First->End, Second->End).Bits; !End->Initial.is(0))
      Both.Filled = Prefix{End, Unit, Element};
  return Both;
}

} // namespace hornbeam::abstract
