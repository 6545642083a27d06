//===- Initialisers.cpp - The first values of globals ---------------------===//

#include "Core/Objects.h"
#include "Encode/Storage.h"

using namespace llvm;

namespace hornbeam {

std::map<int64_t, Term> Storage::initialElements(const Column &C,
                                                 const MemoryObject &Owner) {
  if (C.What == Column::Kind::Unwritten)
    return {};
  const Region &R = *C.In;
  auto Size = static_cast<int64_t>(C.Of->Size);
  auto Stride = static_cast<int64_t>(R.Stride);
  std::map<int64_t, APInt> Bits;
  std::map<int64_t, Term> Elements;
  for (const core::InitialPiece &Piece :
       core::initialPieces(*cast<GlobalVariable>(Owner.Site))) {
    // From the start of the field in element 0.
    int64_t Start =
        Owner.Start + static_cast<int64_t>(Piece.Offset) - C.Of->Offset;
    if (Piece.Target && C.Of->IsPointer && residue(Start, Stride) == 0 &&
        (!R.Struct || R.covers(Start + C.Of->Offset))) {
      Pointer Target = pointerTo(*Piece.Target, Piece.TargetOffset);
      Elements[elementOf(Start, Stride)] =
          (C.What == Column::Kind::TargetObject ? Target.Object : Target.Index)
              .T;
    }
    for (auto [Position, Byte] : enumerate(Piece.Bytes.bytes())) {
      int64_t At = Start + static_cast<int64_t>(Position);
      int64_t Within = residue(At, Stride);
      if (Byte != 0 && Within >= 0 && Within < Size && !C.Of->IsPointer)
        Bits.try_emplace(elementOf(At, Stride), 8 * Size, 0)
            .first->second.insertBits(Byte, 8 * Within, 8);
    }
  }
  for (const auto &[Element, Value] : Bits)
    Elements[Element] = A.canonical(A.constant(Value), isSigned(C));
  return Elements;
}

Terms Storage::initialCells(const Column &C, const MemoryObject &Owner,
                            Row &R) {
  // The solver walks a longer chain of stores too slowly.
  constexpr size_t MaxStores = 4096;
  std::map<int64_t, Term> Elements = initialElements(C, Owner);
  Term Zero = A.constant(0, width(C)).T;
  if (!R.IsArray) {
    Terms Cells;
    for (size_t I = 0; I < R.Cells.size(); ++I)
      Cells.push_back(
          Elements.try_emplace(R.First + static_cast<int64_t>(I), Zero)
              .first->second);
    return Cells;
  }
  Term Array = z3::const_array(A.sort(IndexWidth), Zero);
  if (Elements.size() > MaxStores && Owner.IsConstant) {
    R.LongTable = std::move(Elements);
    return {Array};
  }
  for (const auto &[Element, Cell] : Elements)
    Array = z3::store(Array, A.constant(Element, IndexWidth).T, Cell);
  return {Array};
}

/// Exact if the index has few values. Otherwise it is any number between the
/// least element and the greatest.
Term Storage::readLongTable(const Column &C, const Row &R,
                            const Number &Index) {
  constexpr int64_t MaxCases = 256;
  Term Zero = A.constant(0, width(C)).T;
  auto ElementAt = [&](int64_t Position) {
    auto It = R.LongTable.find(Position);
    return It == R.LongTable.end() ? Zero : It->second;
  };
  if (std::optional<APInt> Fixed = Arithmetic::constantValue(Index))
    return ElementAt(Fixed->trunc(64).getSExtValue());
  if (Index.T.is_int() && Index.High - Index.Low < MaxCases &&
      Index.Low.fits_sint_p()) {
    Term Chosen = ElementAt(Index.High.get_si());
    for (int64_t At = Index.High.get_si() - 1; At >= Index.Low; --At)
      Chosen = choice(Index.T <= integer(At), ElementAt(At), Chosen);
    return Chosen;
  }

  E.note(Event::Kind::Unmodelled, "an element of a long table");
  Number Any = A.arbitrary("element", width(C), isSigned(C));
  auto AtMost = isSigned(C) ? CmpInst::ICMP_SLE : CmpInst::ICMP_ULE;
  APInt Least(width(C), 0), Most = Least;
  // A zero is not listed, so it counts only if the table has a gap.
  bool IsFull =
      !C.In->Struct && static_cast<int64_t>(R.LongTable.size()) == R.Count;
  for (const Term &Cell : make_second_range(R.LongTable)) {
    APInt Value = toBits(numberValue(Cell).get_num(), width(C));
    if (std::exchange(IsFull, false))
      Least = Most = Value;
    Least = ICmpInst::compare(Value, Least, AtMost) ? Value : Least;
    Most = ICmpInst::compare(Most, Value, AtMost) ? Value : Most;
  }
  E.constrain(conjunction({A.compare(AtMost, A.constant(Least), Any),
                           A.compare(AtMost, Any, A.constant(Most))}));
  return Any.T;
}

} // namespace hornbeam
