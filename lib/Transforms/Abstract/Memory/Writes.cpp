//===- Writes.cpp - Changes of bytes, and their merging -------------------===//

#include "Abstract/Memory/Contents.h"

using namespace llvm;

namespace hornbeam::abstract {

using Piece = Contents::Piece;

/// The part of \p Whole between two offsets, which cut no cell.
static Piece slice(Piece Whole, uint64_t Begin, uint64_t End) {
  if (Whole.Bytes)
    Whole.Bytes += Begin - Whole.Begin;
  Whole.Begin = Begin;
  Whole.End = End;
  return Whole;
}

/// Whether the two have the same from \p At on, which cuts no cell of either.
static bool agree(const Piece &X, const Piece &Y, uint64_t At) {
  if (X.Bytes || Y.Bytes)
    return X.Bytes && Y.Bytes &&
           X.Bytes + (At - X.Begin) == Y.Bytes + (At - Y.Begin);
  return X.Value == Y.Value && X.Unit == Y.Unit && X.IsExact == Y.IsExact &&
         (X.Unit == 0 ||
          ((At - X.Begin) % X.Unit == 0 && (At - Y.Begin) % X.Unit == 0));
}

static void append(std::vector<Piece> &All, Piece New) {
  if (!All.empty() && !New.IsExact && agree(All.back(), New, New.Begin))
    All.back().End = New.End;
  else
    All.push_back(std::move(New));
}

size_t Contents::cutAt(Viewer Eye, uint64_t At) {
  size_t Index = indexOf(At);
  if (At == Extent || pieces()[Index].Begin == At)
    return Index;
  Piece Whole = pieces()[Index];
  uint64_t Left = Whole.Unit > 0 ? At - (At - Whole.Begin) % Whole.Unit : At;
  uint64_t Right = Left == At ? At : Left + Whole.Unit;
  SmallVector<Piece> Parts;
  if (Left > Whole.Begin)
    Parts.push_back(slice(Whole, Whole.Begin, Left));
  for (uint64_t Byte = Left; Byte < Right; ++Byte)
    Parts.push_back(
        cellsOf(assemble(Eye, Byte, 1), Byte, 1, 1, /*IsExact=*/false));
  if (Right < Whole.End)
    Parts.push_back(slice(Whole, Right, Whole.End));
  std::vector<Piece> &All = unshare(Own).Pieces;
  All.insert(All.erase(All.begin() + Index), Parts.begin(), Parts.end());
  return indexOf(At);
}

void Contents::coarsen(Viewer Eye) {
  Merger Rule(Eye);
  std::vector<Piece> Fewer;
  for (size_t At = 0; At < pieces().size(); At += 2) {
    const Piece &X = pieces()[At],
                &Y = pieces()[std::min(At + 1, pieces().size() - 1)];
    // The last one is far beyond the object.
    if (Y.End == Extent) {
      append_range(Fewer, pieces().drop_front(At));
    } else if (X.Unit == Y.Unit && X.Unit > 0) {
      append(Fewer,
             cellsOf(Rule.plain(Eye.detach(X.Value), Eye.detach(Y.Value)),
                     X.Begin, X.Unit, (Y.End - X.Begin) / X.Unit, false));
    } else {
      exposeAll(Eye, X.Begin, Y.End);
      append(Fewer, {X.Begin, Y.End});
    }
  }
  *this = Contents(std::move(Fewer));
}

void Contents::replace(Viewer Eye, ArrayRef<Piece> New) {
  // Each change of a shared object copies its pieces.
  constexpr size_t MaxPieces = 2000;
  cutAt(Eye, New.back().End);
  size_t First = cutAt(Eye, New.front().Begin), Last = indexOf(New.back().End);
  std::vector<Piece> &All = unshare(Own).Pieces;
  if (Last - First == New.size())
    llvm::copy(New, All.begin() + First);
  else
    All.insert(All.erase(All.begin() + First, All.begin() + Last), New.begin(),
               New.end());
  if (All.size() > MaxPieces)
    coarsen(Eye);
}

void Contents::write(Viewer Eye, const Piece &New) {
  if (New.Begin < New.End)
    replace(Eye, New);
}

void Contents::writeAny(Viewer Eye, Offsets Places, unsigned Size,
                        const Scalar &Value) {
  // Beyond this, the gaps between the places are written too.
  constexpr uint64_t MaxPlaces = 400;
  bool AreMany = (Places.Last - Places.First) / Places.Stride >= MaxPlaces;
  if (Places.First == Places.Last || (AreMany && Places.Stride % Size == 0)) {
    Places.Stride = Size;
  } else if (AreMany || Places.Stride < Size) {
    Eye.expose(Value);
    exposeAll(Eye, Places.First, Places.Last + Size);
    return write(Eye, {Places.First, Places.Last + Size});
  }
  Merger Rule(Eye);
  for (uint64_t At = Places.First, Count = 0; At <= Places.Last;
       At += Count * Places.Stride) {
    Glimpse Old = view(Eye, At, Size);
    Count = Places.Stride == Size
                ? (std::min(Old.End, Places.Last + Size) - At) / Size
                : 1;
    Rule.HasGrown = false;
    Scalar Both =
        Rule.plain(Old.IsExact ? Eye.detach(Old.Value) : Old.Value, Value);
    if (Rule.HasGrown || Old.IsExact || Old.IsAssembled)
      write(Eye, cellsOf(Both, At, Size, Count, /*IsExact=*/false));
  }
}

void Contents::copy(Viewer Eye, uint64_t At, Contents Source, uint64_t From,
                    uint64_t Length) {
  if (Length == 0)
    return;
  Source.cutAt(Eye, From + Length);
  size_t First = Source.cutAt(Eye, From), Last = Source.indexOf(From + Length);
  SmallVector<Piece> Moved(Source.pieces().slice(First, Last - First));
  for (Piece &Each : Moved) {
    Each.Begin += At - From;
    Each.End += At - From;
  }
  replace(Eye, Moved);
}

void Contents::change(bool OnlyExact,
                      function_ref<Scalar(const Scalar &)> Replace) {
  for (size_t At = 0; At < pieces().size(); ++At) {
    const Piece &Old = pieces()[At];
    if (OnlyExact && (!Old.IsExact || Old.Value.isConstant()))
      continue;
    if (Scalar New = Replace(Old.Value); New != Old.Value)
      unshare(Own).Pieces[At].Value = std::move(New);
  }
}

void Contents::detach(Viewer Eye) {
  for (size_t At = 0; At < pieces().size(); ++At)
    if (pieces()[At].IsExact && !pieces()[At].Value.isConstant()) {
      Piece &Cell = unshare(Own).Pieces[At];
      Cell.Value = Eye.detach(Cell.Value);
      Cell.IsExact = false;
    }
}

/// The size of the cell that begins at \p At, or else 1.
static unsigned unitAt(const Piece &Own, uint64_t At) {
  return Own.Unit > 0 && (At - Own.Begin) % Own.Unit == 0 ? Own.Unit : 1;
}

/// The piece for the two from \p At on, as far as neither changes.
static Piece mergeAt(Merger &Rule, const Contents &Left, const Contents &Right,
                     uint64_t At, bool IsSingle) {
  const Piece &X = Left.pieceAt(At), &Y = Right.pieceAt(At);
  uint64_t End = std::min(X.End, Y.End);
  if (agree(X, Y, At))
    return slice(X, At, End);
  auto IsAny = [](const Piece &Own) { return !Own.Bytes && !Own.Value; };
  if (IsAny(X) || IsAny(Y)) {
    Rule.plain(X.Value, Y.Value);
    Rule.HasGrown |= !IsAny(X);
    return {At, End};
  }

  // A test must look at each cell of the left side as a whole.
  unsigned Unit =
      Rule.IsTest ? unitAt(X, At) : std::max(unitAt(X, At), unitAt(Y, At));
  // To read a pointer as bytes would expose its targets for nothing.
  if (Rule.IsTest && Y.Unit > 0 && Y.Value.Address && unitAt(Y, At) != Unit) {
    Rule.HasGrown = true;
    return {At, End};
  }
  Contents::Glimpse Old = Left.view(Rule.Left, At, Unit),
                    New = Right.view(Rule.Right, At, Unit);
  uint64_t Count = (std::min(Old.End, New.End) - At) / Unit;
  auto IsOneValue = [](const Contents::Glimpse &Own) {
    return Own.IsExact || Own.Value.isConstant();
  };
  if (IsSingle && Count == 1 && IsOneValue(Old) && IsOneValue(New))
    return cellsOf(Rule.exact(Old.Value, New.Value), At, Unit, 1,
                   /*IsExact=*/true);
  Rule.HasGrown |= Old.IsExact && !Old.Value.isConstant();
  return cellsOf(
      Rule.plain(Old.IsExact ? Rule.Left.detach(Old.Value) : Old.Value,
                 New.IsExact ? Rule.Right.detach(New.Value) : New.Value),
      At, Unit, Count, /*IsExact=*/false);
}

Contents Contents::merge(Merger &Rule, const Contents &Left,
                         const Contents &Right, bool IsSingle) {
  if (Left.isSharedWith(Right))
    return Left;
  std::vector<Piece> Both;
  const Piece *X = Left.pieces().begin(), *Y = Right.pieces().begin();
  for (uint64_t At = 0; At < Extent;) {
    while (X->End <= At)
      ++X;
    while (Y->End <= At)
      ++Y;
    Piece Next = X->Begin == At && X->End == Y->End && agree(*X, *Y, At)
                     ? *X
                     : mergeAt(Rule, Left, Right, At, IsSingle);
    At = Next.End;
    if (!Rule.IsTest)
      append(Both, std::move(Next));
  }
  return Rule.IsTest ? Left : Contents(std::move(Both));
}

} // namespace hornbeam::abstract
