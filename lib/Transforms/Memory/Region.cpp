//===- Region.cpp - Memory split into independent parts -------------------===//

#include "Memory/Region.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

llvm::SmallVector<const Region *, 2> Region::family() const {
  llvm::SmallVector<const Region *, 2> All{&whole()};
  llvm::append_range(All, whole().Members);
  return All;
}

bool Region::covers(int64_t Offset) const {
  int64_t Position = residue(Offset - MemberStart, Struct->Stride);
  return Position >= 0 && static_cast<uint64_t>(Position) < MemberSize;
}

const Region &Region::holding(int64_t Offset) const {
  for (const Region *Member : Members)
    if (Member->covers(Offset))
      return *Member;
  return *this;
}

llvm::SmallVector<Piece, 1> Region::pieces(int64_t Offset,
                                           uint64_t Size) const {
  llvm::SmallVector<Piece, 1> Pieces;
  auto Step = static_cast<int64_t>(Stride), End = static_cast<int64_t>(Size);
  for (const Field &F : Fields)
    for (int64_t At = residue(F.Offset - Offset, Stride); At >= 0 && At < End;
         At += Step ? Step : End)
      Pieces.push_back({&F, Step ? (Offset + At - F.Offset) / Step : 0,
                        static_cast<uint64_t>(At)});
  llvm::sort(Pieces, [](auto &A, auto &B) { return A.Offset < B.Offset; });
  return Pieces;
}

static bool overlaps(const Field &F, const Access &A, uint64_t Stride) {
  auto StartsWithin = [&](int64_t Start, int64_t Other, uint64_t Size) {
    int64_t Distance = residue(Start - Other, Stride);
    return Distance >= 0 && static_cast<uint64_t>(Distance) < Size;
  };
  return StartsWithin(F.Offset, A.Offset, A.Size) ||
         StartsWithin(A.Offset, F.Offset, F.Size);
}

std::vector<Field> splitIntoFields(const Node &N) {
  using Kind = Access::Kind;
  std::set<int64_t> Cuts;
  for (const Access &A : N.Accesses)
    if (A.What != Kind::InitialBits) {
      Cuts.insert(residue(A.Offset, N.Stride));
      Cuts.insert(residue(A.Offset + static_cast<int64_t>(A.Size), N.Stride));
    }
  if (Cuts.empty())
    return {};
  if (N.Stride != 0) // The last field runs into the next element.
    Cuts.insert(*Cuts.begin() + static_cast<int64_t>(N.Stride));

  std::vector<Field> Fields;
  for (auto [Start, End] : llvm::zip(Cuts, llvm::drop_begin(Cuts))) {
    Field F{Start, static_cast<uint64_t>(End - Start)};
    bool IsRead = false, HasBits = false;
    for (const Access &A : N.Accesses) {
      if (A.What == Kind::Cut || !overlaps(F, A, N.Stride))
        continue;
      bool IsPointer =
          A.What == Kind::LoadPointer || A.What == Kind::StorePointer;
      IsRead |= A.What == Kind::LoadBits || A.What == Kind::LoadPointer;
      F.IsPointer |= IsPointer;
      HasBits |= !IsPointer || A.Size != F.Size;
    }
    F.HoldsAddress = F.IsPointer && HasBits;
    F.IsPointer &= !HasBits;
    if (IsRead || F.HoldsAddress)
      Fields.push_back(F);
  }
  return Fields;
}

} // namespace hornbeam
