//===- Marks.cpp - The bits that were never written -----------------------===//
//
// Each field has one more column for them. Code outside can only clear marks,
// so to leave them as they are is safe for a proof.
//
//===----------------------------------------------------------------------===//

#include "Encode/MemoryModel.h"

using namespace llvm;

namespace hornbeam {

constexpr Column::Kind Unwritten = Column::Kind::Unwritten;

Number MemoryModel::unwritten(const Place &From, uint64_t Size) {
  Place P = resolve(From, Size);
  if (!P.In->isTracked()) {
    E.approximate(Event::Kind::Unmodelled, "memory that can change unseen");
    return A.arbitrary("unwritten", 8 * Size, true);
  }
  Number None = A.constant(0, 8 * Size);
  std::optional<Number> Bits;
  for (const Piece &Part : P.In->pieces(P.Offset, Size)) {
    Number Own =
        Cells.read({P.In, Part.Of, Unwritten}, element(P.At, Part.Element));
    Bits = Bits ? A.concat(Own, *Bits) : Own;
  }
  // What code outside supplies counts as written.
  return Bits ? A.select(hasNoObject(P), None, *Bits) : None;
}

void MemoryModel::markUnwritten(const Place &To, const Number &Bits) {
  Place P = resolve(To, Bits.Width / 8);
  for (const Piece &Part : P.In->pieces(P.Offset, Bits.Width / 8))
    Cells.write({P.In, Part.Of, Unwritten}, element(P.At, Part.Element),
                A.extract(Bits, 8 * Part.Offset, 8 * Part.Of->Size));
}

void MemoryModel::markAll(const Place &P, std::optional<bool> IsUnwritten) {
  if (!Cells.HasMarks)
    return;
  for (const Region *R : P.In->family())
    for (const Field &F : R->Fields)
      Cells.reset({R, &F, Unwritten}, P.At.Object,
                  IsUnwritten ? std::optional(A.constant(*IsUnwritten ? -1 : 0,
                                                         8 * F.Size))
                              : std::nullopt);
}

} // namespace hornbeam
