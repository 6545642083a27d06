//===- Block.cpp - Strings and repeated accesses --------------------------===//

#include "Abstract/Memory/Block.h"
#include "Abstract/Values/Compute.h"
#include "Core/Objects.h"

using namespace llvm;

namespace hornbeam::abstract {

Block::Block(bool HasMarks) : Values(Contents(Scalar::leadingTo(Invalid))) {
  if (HasMarks)
    Marks.emplace(Contents(constant(UINT8_MAX, 8)));
}

Block::Block(const GlobalObject &Global, Objects &Table) {
  Scalar Zero = constant(0, 8);
  if (Table.HasMarks)
    Marks.emplace(Contents(Zero));
  const auto *Variable = dyn_cast<GlobalVariable>(&Global);
  if (!Variable)
    return;
  std::vector<Contents::Piece> All;
  auto PadTo = [&](uint64_t Offset) {
    if (uint64_t End = All.empty() ? 0 : All.back().End; End < Offset)
      All.push_back(cellsOf(Zero, End, 1, Offset - End, /*IsExact=*/false));
  };
  for (const core::InitialPiece &Each : core::initialPieces(*Variable)) {
    PadTo(Each.Offset);
    if (Each.Target) {
      SlotId Id = Table.slotFor(*Each.Target);
      Scalar Address(
          Targets{{Id, Table.word(Each.TargetOffset), Table[Id].Size}});
      All.push_back(cellsOf(Address, Each.Offset, Table.WordWidth / 8, 1,
                            /*IsExact=*/true));
    } else if (!Each.Bytes.empty()) {
      All.push_back({Each.Offset,
                     Each.Offset + Each.Bytes.size(),
                     0,
                     false,
                     {},
                     Each.Bytes.data()});
    }
  }
  PadTo(Contents::Extent);
  Values = Plane(Contents(std::move(All)));
}

Contents::Glimpse Block::read(Viewer Eye, const Place &From,
                              unsigned Size) const {
  for (const Access &Each : Recent)
    if (Each.Size == Size && Eye.Known.areEqual(Each.Offset, From.Offset))
      return {Each.Value, /*IsExact=*/true, 0};
  return Values.read(Eye, From, Size);
}

Scalar Block::exactCellAt(uint64_t Offset) const {
  if (Offset >= Contents::Extent)
    return {};
  const Contents::Piece &Cell = Values.Bytes.pieceAt(Offset);
  return Cell.IsExact && Cell.Begin == Offset ? Cell.Value : Scalar();
}

Sym Block::wholeValue(Viewer Eye, const Symbol &Size) const {
  return Values.Bytes.view(Eye, 0, Size.constant()->getZExtValue()).Value.Bits;
}

void Block::remember(Viewer Eye, const Place &At, unsigned Size,
                     const Scalar &Value, const Contents::Glimpse &Found) {
  constexpr size_t MaxRecent = 4;
  if (const APInt *Offset = At.Offset->constant();
      Offset && !Found.IsAssembled &&
      bool(Found.Value.Bits || !Found.Value.Address) == bool(Value.Bits))
    return Values.Bytes.write(
        Eye, cellsOf(Value, Offset->getZExtValue(), Size, 1, /*IsExact=*/true));
  if (Recent.size() == MaxRecent)
    Recent.erase(Recent.begin());
  Recent.push_back({At.Offset, Size, Value});
}

SmallVector<Sym> Block::findZeros(Viewer Eye, const Place &From) const {
  SmallVector<Sym> Zeros;
  for (const Access &Each : Recent)
    if (Each.Value.Bits && Eye.Known.numberOf(Each.Value.Bits).is(0))
      Zeros.push_back(Each.Offset);
  if (Terminator)
    Zeros.push_back(Terminator);
  if (std::optional<Offsets> Places = From.starts(Eye.Known, 1))
    if (auto At = Values.Bytes.findZero(Places->Last);
        At && *At < Eye.Known.numberOf(From.Size).min(false))
      Zeros.push_back(Eye.Table.word(*At));
  if (EndsWithZero)
    Zeros.push_back(
        binary(Eye.Known, Instruction::Sub, From.Size, Eye.Table.word(1)));
  erase_if(Zeros, [&](const Sym &Each) {
    return !Eye.Known.isAtMost(From.Offset, Each);
  });
  return Zeros;
}

Sym Block::findTerminator(Viewer Eye, const Place &From) const {
  SmallVector<Sym> Zeros = findZeros(Eye, From);
  return Zeros.empty() ? nullptr : Zeros.front();
}

void Block::forget(Viewer Eye, const Place &To, const Sym &Length,
                   bool WritesZeros) {
  IsChanged = true;
  if (Recent.empty() && !Terminator && !EndsWithZero)
    return;
  // It is in bounds, so this does not wrap.
  Sym End = binary(Eye.Known, Instruction::Add, To.Offset, Length);
  auto MayTouch = [&](const Sym &Offset, unsigned Size) {
    return !Eye.Known.isAtMost(Offset, To.Offset, Size) &&
           !Eye.Known.isAtMost(End, Offset);
  };
  erase_if(Recent, [&](const Access &Each) {
    return MayTouch(Each.Offset, Each.Size);
  });
  if (WritesZeros)
    return;
  if (Terminator && MayTouch(Terminator, 1))
    Terminator = nullptr;
  EndsWithZero = EndsWithZero && Eye.Known.isAtMost(End, To.Size, 1);
}

void Block::write(Viewer Eye, const Place &To, unsigned Size,
                  const Scalar &Value, Hints Use) {
  bool IsZero = Value.Bits && Eye.Known.numberOf(Value.Bits).is(0);
  IsChanged = true;
  if (!Recent.empty() || Terminator || EndsWithZero)
    forget(Eye, To, Eye.Table.word(Size), IsZero);
  Values.write(Eye, To, Size, Value, Use.MayFill);
  if (!To.IsSure)
    return;
  if (IsZero && Size == 1 && Use.MayBeText) {
    if (!To.Size->constant() &&
        Eye.Known.areEqual(
            binary(Eye.Known, Instruction::Add, To.Offset, Eye.Table.word(1)),
            To.Size))
      EndsWithZero = true;
    else
      Terminator = To.Offset;
  } else if (!To.Offset->constant() && Value) {
    remember(Eye, To, Size, Value, {});
  }
}

void Block::fill(Viewer Eye, const Place &To, const Sym &Byte,
                 const Sym &Length) {
  forget(Eye, To, Length, Byte->Initial.is(0));
  Values.fill(Eye, To, Byte, Length);
  if (Marks)
    Marks->fill(Eye, To, constant(0, 8), Length);
  if (To.IsSure && Byte->Initial.is(0) && !To.Size->constant() &&
      Eye.Known.numberOf(Length).min(false) > 0)
    EndsWithZero |= Eye.Known.areEqual(
        binary(Eye.Known, Instruction::Add, To.Offset, Length), To.Size);
}

void Block::copy(Viewer Eye, const Place &To, const Block &Source,
                 const Place &From, const Sym &Length) {
  forget(Eye, To, Length, /*WritesZeros=*/false);
  Values.copy(Eye, To, Source.Values, From, Length);
  if (Marks)
    Marks->copy(Eye, To, *Source.Marks, From, Length);
  if (!To.IsSure || (Length->constant() && To.Offset->constant() &&
                     From.Offset->constant() && !Source.Terminator))
    return;
  for (const Sym &Zero : Source.findZeros(Eye, From))
    if (Sym Ahead = binary(Eye.Known, Instruction::Sub, Zero, From.Offset);
        Eye.Known.isAtMost(Ahead, Length, 1)) {
      Terminator = binary(Eye.Known, Instruction::Add, To.Offset, Ahead);
      return;
    }
}

void Block::replace(const Scalar &Each, const Scalar &Mark) {
  Values = Plane(Contents(Each));
  if (Marks)
    Marks.emplace(Contents(Mark));
  Terminator = nullptr;
  EndsWithZero = false;
  Recent.clear();
  IsChanged = true;
}

void Block::change(bool OnlyExact,
                   function_ref<Scalar(const Scalar &)> Replace) {
  Values.change(OnlyExact, Replace);
  if (Marks)
    Marks->change(OnlyExact, Replace);
  if (Terminator)
    Terminator = Replace(Terminator).Bits;
  for (Access &Each : Recent)
    Each = {Replace(Each.Offset).Bits, Each.Size, Replace(Each.Value)};
}

void Block::detach(Viewer Eye) {
  Values.detach(Eye);
  if (Marks)
    Marks->detach(Eye);
  if (Terminator)
    Terminator = Eye.Known.detach(Terminator);
  Recent.clear();
}

bool Block::mentions(SlotId Id) const {
  return Values.mentions(Id) || any_of(Recent, [&](const Access &Each) {
           return Each.Value.mentions(Id);
         });
}

bool Block::isClobbered() const {
  return IsChanged && Values.isAny() && (!Marks || Marks->isAny()) &&
         !Terminator && !EndsWithZero && Recent.empty();
}

Block Block::merge(Merger &Rule, const Block &Left, const Block &Right) {
  Block Both = Left;
  auto Raise = [&](bool Block::*Flag, bool To) {
    Rule.HasGrown |= Left.*Flag != To && Right.*Flag == To;
    Both.*Flag = Right.*Flag == To ? To : Left.*Flag;
  };
  for (bool Block::*Flag :
       {&Block::MayBeAlive, &Block::MayBeDead, &Block::IsChanged})
    Raise(Flag, true);
  for (bool Block::*Flag : {&Block::IsSingle, &Block::EndsWithZero})
    Raise(Flag, false);
  if (!Both.IsSingle && (Left.IsSingle || Right.IsSingle) && !Rule.IsTest) {
    Block First = Left, Second = Right;
    First.detach(Rule.Left);
    Second.detach(Rule.Right);
    First.IsSingle = Second.IsSingle = false;
    return merge(Rule, First, Second);
  }

  Both.Values = Plane::merge(Rule, Left.Values, Right.Values, Both.IsSingle);
  if (Both.Marks)
    Both.Marks = Plane::merge(Rule, *Left.Marks, *Right.Marks, Both.IsSingle);
  erase_if(Both.Recent, [&](const Access &Each) {
    return !is_contained(Right.Recent, Each);
  });
  Rule.HasGrown |= Both.Recent.size() < Left.Recent.size();

  auto TerminatorOf = [&](const Block &Own) {
    std::optional<uint64_t> At =
        Own.Terminator ? std::nullopt : Own.Values.Bytes.findZero(0);
    return At && isUIntN(Rule.Left.Table.WordWidth - 1, *At)
               ? Rule.Left.Table.word(*At)
               : Own.Terminator;
  };
  Both.Terminator = nullptr;
  if (Both.IsSingle && (Left.Terminator || (Right.Terminator && !Rule.IsTest)))
    if (Sym First = TerminatorOf(Left), Second = TerminatorOf(Right);
        First && Second)
      Both.Terminator = Rule.exact(First, Second).Bits;
  Rule.HasGrown |= Left.Terminator && !Both.Terminator;
  return Both;
}

Block Block::pool(Viewer Eye, Block First, Block Second) {
  First.detach(Eye);
  Second.detach(Eye);
  First.IsSingle = Second.IsSingle = false;
  Merger Rule(Eye);
  return merge(Rule, First, Second);
}

} // namespace hornbeam::abstract
