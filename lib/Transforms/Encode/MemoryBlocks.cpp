//===- MemoryBlocks.cpp - Copying and filling memory ----------------------===//
//
// A block covers, of each field, a range of elements. A short one is spelt out.
// Any other is one operation on the range, or a loop if that was too coarse.
//
//===----------------------------------------------------------------------===//

#include "Encode/MemoryModel.h"

using namespace llvm;

namespace hornbeam {

using Kind = Column::Kind;

void MemoryModel::forElements(const Storage::Range &Elements,
                              const Term &Backwards,
                              function_ref<void(const Number &)> Body) {
  Number Done =
      A.fromCanonical(freshVariable("copied", A.sort(Cells.IndexWidth)),
                      Cells.IndexWidth, true);
  E.assign(Done.T, Elements.Low.T);
  unsigned Head = E.newBlock(), Iteration = E.newBlock(), After = E.newBlock();
  E.jump(Head);
  E.moveTo(Head);
  Term Continues = A.compare(CmpInst::ICMP_SLT, Done, Elements.High);
  E.branch(Continues, Iteration);
  E.branch(negation(Continues), After);

  E.moveTo(Iteration);
  Number Next = add(Done, A.constant(1, Done.Width));
  Body(A.select(Backwards,
                add(add(Elements.Low, Elements.High), scale(Next, -1)), Done));
  E.assign(Done.T, Next.T);
  E.jump(Head);
  E.moveTo(After);
}

/// Nothing if the field lies before the block.
std::optional<MemoryModel::Span>
MemoryModel::spanOf(const Place &To, const Field &F, const Length &L) {
  auto Stride = static_cast<int64_t>(To.In->Stride);
  int64_t Distance = residue(F.Offset - To.Offset, Stride);
  auto Size = static_cast<int64_t>(F.Size);
  if (Distance < 0)
    return std::nullopt;
  // How far the block goes on from the field's start, plus one element.
  Number Rest = add(A.resize(L.Bytes, Cells.OffsetWidth, false),
                    bytes(Stride - Distance));
  Number Count = A.resize(
      Arithmetic::flag(A.compare(CmpInst::ICMP_SGE, Rest, bytes(Size))),
      Cells.IndexWidth, false);
  Number Cut = Rest;
  if (Stride != 0) {
    Cut = A.binary(Instruction::URem, Rest, bytes(Stride));
    Count = A.resize(
        A.binary(Instruction::SDiv, add(Rest, bytes(-Size)), bytes(Stride)),
        Cells.IndexWidth, true);
  }
  Term IsSplit =
      Size == 1 ? boolean(false)
                : conjunction({A.compare(CmpInst::ICMP_SGT, Cut, bytes(0)),
                               A.compare(CmpInst::ICMP_SLT, Cut, bytes(Size))});
  if (Stride != 0 && L.Size % Stride == 0 && Distance + Size <= Stride) {
    Term Fits =
        A.exact(Instruction::Mul, L.Count,
                A.constant(static_cast<int64_t>(L.Size), L.Count.Width), false)
            .Fits;
    Count = A.select(Fits,
                     scale(A.resize(L.Count, Cells.IndexWidth, false),
                           static_cast<int64_t>(L.Size) / Stride),
                     Count);
    IsSplit = isPowerOf2_64(Stride) ? boolean(false)
                                    : conjunction({negation(Fits), IsSplit});
  }
  if (!L.IsFixed)
    E.lose(Event::Kind::Layout, "a length that ends inside a field", IsSplit);
  Number Low =
      element(To.At, elementOf(To.Offset + Distance - F.Offset, Stride)).Index;
  return Span{&F,
              Distance,
              {To.At.Object, Low, A.define("end", add(Low, Count), false)}};
}

/// Visits the region of \p To, and then its members.
void MemoryModel::forSpans(const Place &To, const Length &L,
                           SpanVisitor Visit) {
  constexpr uint64_t MaxSpeltOut = 64;
  requireInMember(To, L.Bytes);
  noteStore(*To.In);
  SmallVector<Place, 2> Parts{To};
  for (const Region *Member : To.In->Members)
    Parts.push_back(inMember(To, *Member));

  std::optional<APInt> Fixed = Arithmetic::constantValue(L.Bytes);
  uint64_t Bytes = Fixed ? Fixed->getLimitedValue(uint64_t(1) << 62) : 0;
  for (const Place &P : Parts) {
    std::vector<Span> Spans;
    if (!L.IsFixed ||
        (P.In->Stride != 0 && Bytes / P.In->Stride > MaxSpeltOut)) {
      for (const Field &F : P.In->Fields)
        if (std::optional<Span> Each = spanOf(P, F, L))
          Spans.push_back(*Each);
    } else {
      for (const Piece &Part : P.In->pieces(P.Offset, Bytes)) {
        auto Distance = static_cast<int64_t>(Part.Offset);
        Number Index = element(P.At, Part.Element).Index;
        if (P.In == To.In || P.In->covers(To.Offset + Distance))
          Spans.push_back(
              {Part.Of, Distance, {P.At.Object, Index, Index}, true});
      }
    }
    Visit(P, Spans);
  }
}

Number MemoryModel::pattern(const Column &C, const Number &Byte) {
  auto Repeat = [&](unsigned Width) {
    return A.binary(Instruction::Mul, A.resize(Byte, Width, false),
                    A.constant(APInt::getSplat(Width, APInt(8, 1))));
  };
  if (C.What == Kind::Bits)
    return Repeat(Cells.width(C));
  if (C.What == Kind::Unwritten)
    return A.constant(0, Cells.width(C));
  Pointer Bare = bareAddress(Repeat(WordWidth));
  return C.What == Kind::TargetObject ? Bare.Object : Bare.Index;
}

void MemoryModel::fill(const Place &To, const Number &Byte, const Length &L,
                       bool IsWhole) {
  if (IsWhole) {
    noteStore(*To.In);
    for (const Region *R : To.In->family())
      for (const Field &F : R->Fields)
        for (const Column &C : Cells.columnsAndMarks(*R, F))
          Cells.reset(C, To.At.Object, pattern(C, Byte));
    return;
  }
  forSpans(To, L, [&](const Place &P, ArrayRef<Span> Spans) {
    for (const Span &S : Spans)
      for (const Column &C : Cells.columnsAndMarks(*P.In, *S.Of)) {
        auto Write = [&](const Number &Index) {
          Cells.write(C, {P.At.Object, Index}, pattern(C, Byte));
        };
        if (S.IsSingle)
          Write(S.Elements.Low);
        else if (E.isRefined(Event::Kind::Copy) &&
                 Cells.isArray(C, P.At.Object))
          forElements(S.Elements, boolean(false), Write);
        else
          Cells.fill(C, S.Elements, pattern(C, Byte));
      }
  });
}

void MemoryModel::copySpans(const Place &To, const Place &From,
                            ArrayRef<Span> Spans) {
  // Single elements are all read before any is written.
  std::vector<std::tuple<Column, Number, Number>> Moves;
  for (const Span &S : Spans) {
    SmallVector<Piece, 1> Found = From.In->pieces(From.Offset + S.Distance, 1);
    if (Found.empty() || Found.front().Of->Size != S.Of->Size)
      throw GiveUp("the two ends of the copy at " +
                   hornbeam::locate(*E.At).str() + " have different fields");
    Pointer First = element(From.At, Found.front().Element);
    Pointer Shift{First.Object, add(First.Index, scale(S.Elements.Low, -1))};
    for (const Column &C : Cells.columnsAndMarks(*To.In, *S.Of)) {
      Column Source{From.In, Found.front().Of, C.What};
      if (S.IsSingle) {
        Moves.emplace_back(C, S.Elements.Low,
                           A.define("moved", Cells.read(Source, First), false));
      } else if (E.isRefined(Event::Kind::Copy) &&
                 Cells.isArray(C, To.At.Object)) {
        Term Backwards = conjunction(
            {boolean(To.In == From.In), A.equal(To.At.Object, From.At.Object),
             A.compare(CmpInst::ICMP_SGT, S.Elements.Low, First.Index)});
        forElements(S.Elements, Backwards, [&](const Number &Index) {
          Cells.write(
              C, {To.At.Object, Index},
              Cells.read(Source, {Shift.Object, add(Index, Shift.Index)}));
        });
      } else {
        Cells.copy(C, S.Elements, Source, Shift);
      }
    }
  }
  for (const auto &[C, Index, Value] : Moves)
    Cells.write(C, {To.At.Object, Index}, Value);
}

void MemoryModel::copy(const Place &To, const Place &From, const Length &L) {
  requireInMember(From, L.Bytes);
  if (!From.In->isTracked() && To.In->isTracked()) {
    E.approximate(Event::Kind::Unmodelled, "memory that can change unseen");
    forget(To);
    return markAll(To, std::nullopt);
  }
  if (To.In != From.In && !(To.In->Members.empty() && From.In->Members.empty()))
    throw GiveUp("the two ends of the copy at " +
                 hornbeam::locate(*E.At).str() + " have different members");
  forSpans(To, L, [&](const Place &P, ArrayRef<Span> Spans) {
    copySpans(P, P.In == To.In ? From : inMember(From, *P.In), Spans);
  });
}

} // namespace hornbeam
