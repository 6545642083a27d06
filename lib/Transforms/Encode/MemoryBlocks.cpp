//===- MemoryBlocks.cpp - Copying and filling memory ----------------------===//

#include "Encode/MemoryModel.h"

using namespace llvm;

namespace hornbeam {

using Kind = Column::Kind;

void MemoryModel::forElements(const Place &P, const Number &Count,
                              const Term &Backwards, PartVisitor Body) {
  Number Done = variable("copied", *P.In).Index;
  Number One = A.constant(1, Done.Width);
  E.assign(Done.T, null().Index.T);
  unsigned Head = E.newBlock(), Iteration = E.newBlock(), After = E.newBlock();
  E.jump(Head);
  E.moveTo(Head);
  Term Continues = A.compare(CmpInst::ICMP_SLT, Done, Count);
  E.branch(Continues, Iteration);
  E.branch(negation(Continues), After);

  E.moveTo(Iteration);
  Number Next = add(Done, One);
  Body(P.In->pieces(P.Offset, P.In->Stride),
       A.select(Backwards, A.exact(Instruction::Sub, Count, Next, true).Value,
                Done));
  E.assign(Done.T, Next.T);
  E.jump(Head);
  E.moveTo(After);
}

void MemoryModel::forParts(const Place &P, const Length &L,
                           const Term &Backwards, PartVisitor Body) {
  constexpr uint64_t MaxUnrolled = 64;
  uint64_t Stride = P.In->Stride;
  std::optional<APInt> Fixed = Arithmetic::constantValue(L.Count);
  if (!Fixed) {
    Arithmetic::Checked Total =
        A.exact(Instruction::Mul, L.Count,
                A.constant(static_cast<int64_t>(L.Size), L.Count.Width), false);
    Number Count =
        scale(A.resize(L.Count, Cells.IndexWidth, false), L.Size / Stride);
    E.when(Total.Fits, [&] { forElements(P, Count, Backwards, Body); });
    E.when(negation(Total.Fits), [&] {
      E.approximate(Event::Kind::Unmodelled, "a length that overflows");
      forget(P);
    });
    return;
  }

  uint64_t Bytes = (*Fixed * L.Size).getLimitedValue(uint64_t(1) << 62);
  if (Stride == 0 || Bytes / Stride <= MaxUnrolled)
    return Body(P.In->pieces(P.Offset, Bytes), null().Index);
  // The part of an element at the end is copied in its turn.
  Number Count =
      A.constant(static_cast<int64_t>(Bytes / Stride), Cells.IndexWidth);
  auto Rest = [&] { Body(P.In->pieces(P.Offset, Bytes % Stride), Count); };
  E.when(Backwards, Rest);
  forElements(P, Count, Backwards, Body);
  E.when(negation(Backwards), Rest);
}

Number MemoryModel::pattern(const Column &C, const Number &Byte) {
  unsigned Width = Cells.width(C);
  if (C.What == Kind::Bits)
    return A.binary(Instruction::Mul, A.resize(Byte, Width, false),
                    A.constant(APInt::getSplat(Width, APInt(8, 1))));
  // Any other byte makes a pointer that points nowhere.
  return A.select(A.isZero(Byte), A.constant(0, Width), A.constant(-1, Width));
}

void MemoryModel::fill(const Place &To, const Number &Byte, const Length &L,
                       bool IsWhole) {
  if (To.In->Fields.empty())
    return;
  if (IsWhole) {
    for (const Field &F : To.In->Fields)
      for (const Column &C : Cells.columns(*To.In, F))
        Cells.reset(C, To.At.Object, pattern(C, Byte));
    return;
  }
  forParts(To, L, boolean(false),
           [&](ArrayRef<Piece> Pieces, const Number &Shift) {
             Pointer Base{To.At.Object, add(To.At.Index, Shift)};
             for (const Piece &Part : Pieces)
               for (const Column &C : Cells.columns(*To.In, *Part.Of))
                 Cells.write(C, element(Base, Part.Element), pattern(C, Byte));
           });
}

/// Reads all pieces before it writes any.
void MemoryModel::move(const Place &To, const Place &From,
                       ArrayRef<Piece> Pieces, const Number &Shift) {
  Pointer Source{From.At.Object, add(From.At.Index, Shift)};
  Pointer Target{To.At.Object, add(To.At.Index, Shift)};
  std::vector<std::tuple<Column, int64_t, Number>> Moves;
  for (const Piece &Part : Pieces)
    for (const Column &C : Cells.columns(*To.In, *Part.Of))
      Moves.emplace_back(C, Part.Element,
                         A.define("moved",
                                  Cells.read(C, element(Source, Part.Element)),
                                  false));
  for (const auto &[C, Element, Value] : Moves)
    Cells.write(C, element(Target, Element), Value);
}

void MemoryModel::copy(const Place &To, const Place &From, const Length &L) {
  if (To.In->Fields.empty())
    return;
  Term Backwards =
      conjunction({A.equal(To.At.Object, From.At.Object),
                   A.compare(CmpInst::ICMP_SGT, To.At.Index, From.At.Index)});
  forParts(To, L, Backwards, [&](ArrayRef<Piece> Pieces, const Number &Shift) {
    move(To, From, Pieces, Shift);
  });
}

// Whatever lands past the new object's end can never be read. A field that the
// old object held only in part had arbitrary bytes beyond it, and keeps them.
void MemoryModel::copyObject(const Place &To, const Place &From) {
  if (To.In->Fields.empty())
    return;
  auto Size = [&](const Place &P) {
    return A
        .exact(Instruction::Sub, attribute(Kind::End, P),
               attribute(Kind::Start, P), true)
        .Value;
  };
  Number Old = Size(From), New = Size(To);
  Number Common = A.define(
      "common", A.select(A.compare(CmpInst::ICMP_SLT, Old, New), Old, New),
      false);
  auto Move = [&](ArrayRef<Piece> Pieces, const Number &Shift) {
    Number Before = scale(A.resize(Shift, Common.Width, true), To.In->Stride);
    for (const Piece &Part : Pieces)
      E.when(
          A.compare(CmpInst::ICMP_SLT, add(Before, bytes(Part.Offset)), Common),
          [&] { move(To, From, Part, Shift); });
  };

  uint64_t Stride = To.In->Stride;
  if (Stride == 0)
    return Move(To.In->pieces(To.Offset, uint64_t(1) << 62), null().Index);
  Number Count = A.binary(Instruction::SDiv, add(Common, bytes(Stride - 1)),
                          bytes(Stride));
  Count = A.narrow(
      Count, ConstantRange::getFull(Cells.IndexWidth).signExtend(Count.Width));
  forElements(To, A.resize(Count, Cells.IndexWidth, true), boolean(false),
              Move);
}

} // namespace hornbeam
