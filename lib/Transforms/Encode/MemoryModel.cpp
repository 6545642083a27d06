//===- MemoryModel.cpp - Pointers, accesses and lifetimes -----------------===//

#include "Encode/MemoryModel.h"
#include "Memory/Graph.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace hornbeam {

using Kind = Column::Kind;

Number MemoryModel::add(const Number &X, const Number &Y) {
  std::optional<APInt> Constant = Arithmetic::constantValue(Y);
  return Constant && Constant->isZero()
             ? X
             : A.exact(Instruction::Add, X, Y, true).Value;
}

Number MemoryModel::scale(const Number &N, uint64_t Factor) {
  Number By = A.constant(static_cast<int64_t>(Factor), N.Width);
  return Factor == 1 ? N : A.exact(Instruction::Mul, N, By, true).Value;
}

Number MemoryModel::bytes(uint64_t Count) const {
  return A.constant(APInt(Cells.OffsetWidth, Count));
}

Pointer MemoryModel::null() const {
  return {A.constant(0, Pointer::ObjectWidth), A.constant(0, Cells.IndexWidth)};
}

// The parts of a pointer get no range: its huge bounds would only distract.
Pointer MemoryModel::variable(StringRef Name, const Region &R) {
  auto Part = [&](const char *Suffix, unsigned Width) {
    return A.fromCanonical(freshVariable(Name.str() + Suffix, A.sort(Width)),
                           Width, true);
  };
  return {Part(".object", Pointer::ObjectWidth),
          R.Stride ? Part(".index", Cells.IndexWidth) : null().Index};
}

Pointer MemoryModel::arbitrary(const Region &R) {
  Pointer P = variable("unknown", R);
  E.havoc(variablesOf({P.Object.T, P.Index.T}));
  return P;
}

Pointer MemoryModel::element(const Pointer &Base, int64_t Elements) {
  return {Base.Object, add(Base.Index, A.constant(Elements, Cells.IndexWidth))};
}

Place MemoryModel::advance(const Place &P, int64_t Bytes) {
  int64_t Moved = P.Offset + Bytes;
  return {{P.In, residue(Moved, P.In->Stride)},
          element(P.At, elementOf(Moved, P.In->Stride))};
}

Place MemoryModel::advance(const Place &P, const Number &Count, uint64_t Size) {
  Place Result = P;

  Result.At.Index =
      add(P.At.Index,
          scale(A.resize(Count, Cells.IndexWidth, true), Size / P.In->Stride));
  return Result;
}

Number MemoryModel::offset(const Place &P) {
  return add(scale(A.resize(P.At.Index, Cells.OffsetWidth, true), P.In->Stride),
             A.constant(P.Offset, Cells.OffsetWidth));
}

Number MemoryModel::attribute(Kind What, const Place &P) {
  return Cells.read({P.In, nullptr, What}, P.At);
}

Term MemoryModel::mayAdjoin(const Place &Last, const Place &First) {
  Term AreObjects = negation(
      disjunction({A.isZero(Last.At.Object), A.isZero(First.At.Object)}));
  auto MayEndThere = [&](const MemoryObject &Object) {
    int64_t Within = Last.Offset - Object.Start;
    return Object.Size ? Within == static_cast<int64_t>(*Object.Size)
                       : Within > 0;
  };
  if (AreObjects.is_false() ||
      (!Last.In->Stride && none_of(Last.In->Objects, MayEndThere)))
    return boolean(false);
  auto IsAt = [&](Kind Edge, const Place &P) {
    return P.In->IsTracked ? A.equal(offset(P), attribute(Edge, P))
                           : boolean(true);
  };
  return conjunction(
      {AreObjects, IsAt(Kind::End, Last), IsAt(Kind::Start, First)});
}

Term MemoryModel::compare(Comparison Test, const Place &Left,
                          const Place &Right) {
  if (Test == CmpInst::ICMP_NE)
    return negation(compare(CmpInst::ICMP_EQ, Left, Right));
  bool InOneRegion = Left.In == Right.In;
  Term LeftIsNull = A.isZero(Left.At.Object),
       RightIsNull = A.isZero(Right.At.Object);
  Term InOneObject = InOneRegion ? A.equal(Left.At.Object, Right.At.Object)
                                 : conjunction({LeftIsNull, RightIsNull});
  Term Known, Result;
  if (Test == CmpInst::ICMP_EQ) {
    Term SamePlace = InOneRegion && Left.Offset == Right.Offset
                         ? A.equal(Left.At.Index, Right.At.Index)
                         : boolean(false);
    Result = conjunction({InOneObject, disjunction({SamePlace, LeftIsNull})});
    // An unknown pointer may equal any other, in whatever region that is.
    Known = !InOneRegion && (Left.In->IsWild || Right.In->IsWild)
                ? disjunction({LeftIsNull, RightIsNull})
                : boolean(true);
    // One object may follow another in memory.
    if (!InOneObject.is_true())
      Known =
          conjunction({Known, implication(disjunction({mayAdjoin(Left, Right),
                                                       mayAdjoin(Right, Left)}),
                                          InOneObject)});
  } else {
    Result = A.compare(ICmpInst::getSignedPredicate(Test), offset(Left),
                       offset(Right));
    Known = InOneRegion ? InOneObject : boolean(false);
  }
  if (Known.is_true())
    return Result;
  E.approximate(Event::Kind::Unmodelled,
                "a comparison of pointers into different or unknown objects",
                negation(Known));
  return choice(Known, Result, A.arbitrary("order", 1, false).T);
}

Number MemoryModel::distance(const Place &To, const Place &From,
                             unsigned Width) {
  Term Known =
      To.In == From.In ? A.equal(To.At.Object, From.At.Object) : boolean(false);
  E.approximate(Event::Kind::Unmodelled,
                "the distance between different or unknown objects",
                negation(Known));
  Number Bytes =
      A.exact(Instruction::Sub, offset(To), offset(From), true).Value;
  Bytes =
      A.narrow(Bytes, ConstantRange::getFull(Width).signExtend(Bytes.Width));
  return A.select(Known, A.resize(Bytes, Width, true),
                  A.arbitrary("distance", Width, true));
}

static const char *describeUntracked(const Region &R) {
  if (R.IsWild)
    return "an access through a pointer of unknown origin";
  return R.IsTracked ? "an access to a pointer's bytes"
                     : "an access to memory that can change unseen";
}

void MemoryModel::approximateAccess(const Region &R) {
  E.approximate(Event::Kind::Unmodelled, describeUntracked(R));
}

void MemoryModel::requireValid(const Place &P, const Number &Bytes) {
  E.require(PropertyKind::Null, negation(A.isZero(P.At.Object)));
  if (!P.In->IsTracked) {
    // This invents no value, so the search for modelled paths may pass it too.
    // The interpreter then decides whether the access is valid.
    E.note({Event::Kind::Unmodelled, E.At, describeUntracked(*P.In), {}});
    E.requireUnknown(PropertyKind::Lifetime, describeUntracked(*P.In));
    E.requireUnknown(PropertyKind::Bounds, describeUntracked(*P.In));
    return;
  }
  Term IsKnown = Cells.contains(*P.In, P.At.Object);
  if (P.In->IsFreed)
    E.require(PropertyKind::Lifetime,
              implication(IsKnown, attribute(Kind::IsAlive, P).T));
  Number First = offset(P);
  E.require(PropertyKind::Bounds,
            conjunction(
                {IsKnown,
                 A.compare(CmpInst::ICMP_SLE, attribute(Kind::Start, P), First),
                 A.compare(CmpInst::ICMP_SLE, add(First, Bytes),
                           attribute(Kind::End, P))}));
}

static bool areTracked(ArrayRef<Piece> Pieces) {
  return !Pieces.empty() &&
         all_of(Pieces, [](const Piece &Part) { return Part.Of->IsTracked; });
}

Number MemoryModel::loadBits(const Place &P, uint64_t Size) {
  SmallVector<Piece, 1> Pieces = P.In->pieces(P.Offset, Size);
  if (!areTracked(Pieces)) {
    approximateAccess(*P.In);
    return A.arbitrary("unknown", 8 * Size, true);
  }
  auto Read = [&](const Piece &Part) {
    return Cells.read({P.In, Part.Of, Kind::Bits}, element(P.At, Part.Element));
  };
  Number Result = Read(Pieces.pop_back_val());
  for (const Piece &Lower : reverse(Pieces))
    Result = A.concat(Result, Read(Lower));
  return Result;
}

void MemoryModel::storeBits(const Place &P, const Number &Value) {
  for (const Piece &Part : P.In->pieces(P.Offset, Value.Width / 8))
    if (Part.Of->IsTracked)
      Cells.write({P.In, Part.Of, Kind::Bits}, element(P.At, Part.Element),
                  A.extract(Value, 8 * Part.Offset, 8 * Part.Of->Size));
}

Pointer MemoryModel::loadPointer(const Place &P, const Region &Target) {
  SmallVector<Piece, 1> Pieces = P.In->pieces(P.Offset, 1);
  if (!areTracked(Pieces)) {
    approximateAccess(*P.In);
    return arbitrary(Target);
  }
  Pointer Result = null();
  for (const Column &C : Cells.columns(*P.In, *Pieces[0].Of))
    (C.What == Kind::TargetObject ? Result.Object : Result.Index) =
        Cells.read(C, element(P.At, Pieces[0].Element));
  return Result;
}

void MemoryModel::storePointer(const Place &P, const Pointer &Value) {
  for (const Piece &Part : P.In->pieces(P.Offset, 1))
    for (const Column &C : Cells.columns(*P.In, *Part.Of))
      Cells.write(C, element(P.At, Part.Element),
                  C.What == Kind::TargetObject ? Value.Object : Value.Index);
}

Place MemoryModel::allocate(const Value *Site, const Number &Size) {
  const MemoryObject &New = Layout.objectOf(Site);
  Place P{Layout.addressOf(Site), null()};
  P.At.Object = A.constant(New.Id, Pointer::ObjectWidth);
  if (!New.IsUnique && P.In->IsTracked) {
    // Nothing has been written under a new number, so its contents are
    // arbitrary.
    P.At.Object = Cells.newObject(*P.In);
  } else if (!New.IsUnique) {
    approximateAccess(*P.In);
    P.At.Object = arbitrary(*P.In).Object;
    E.constrain(
        A.compare(CmpInst::ICMP_SGE, P.At.Object,
                  A.constant(Layout.firstDynamicId(), Pointer::ObjectWidth)));
  }
  if (!P.In->IsTracked)
    return P;
  if (New.IsUnique)
    forget(P);
  Number Start = A.constant(New.Start, Cells.OffsetWidth);
  for (const auto &[What, Value] :
       {std::pair(Kind::Start, Start), std::pair(Kind::End, add(Start, Size)),
        std::pair(Kind::IsAlive, A.constant(1, 1)),
        std::pair(Kind::IsHeap, A.constant(New.IsHeap, 1))})
    Cells.write({P.In, nullptr, What}, P.At, Value);
  return P;
}

void MemoryModel::release(const Place &P) {
  E.when(negation(A.isZero(P.At.Object)), [&] {
    if (!P.In->IsTracked) {
      approximateAccess(*P.In);
      E.requireUnknown(PropertyKind::Lifetime, describeUntracked(*P.In));
      return;
    }
    E.require(PropertyKind::Lifetime,
              conjunction({Cells.contains(*P.In, P.At.Object),
                           attribute(Kind::IsHeap, P).T,
                           attribute(Kind::IsAlive, P).T,
                           A.equal(offset(P), attribute(Kind::Start, P))}));
    Cells.write({P.In, nullptr, Kind::IsAlive}, P.At, A.constant(0, 1));
  });
}

void MemoryModel::forget(const Place &P) {
  for (const Field &F : P.In->Fields)
    for (const Column &C : Cells.columns(*P.In, F))
      Cells.reset(C, P.At.Object, std::nullopt);
}

} // namespace hornbeam
