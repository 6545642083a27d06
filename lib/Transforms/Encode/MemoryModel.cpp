//===- MemoryModel.cpp - Objects and accesses -----------------------------===//

#include "Encode/MemoryModel.h"
#include "Core/Hints.h"
#include "Core/Objects.h"

using namespace llvm;

namespace hornbeam {

using Kind = Column::Kind;

MemoryModel::MemoryModel(const MemoryLayout &Layout, const Signedness &Signs,
                         Arithmetic &A, Emitter &E)
    : Cells(Layout, Signs, A, E),
      WordWidth(E.Source.IR->getDataLayout().getPointerSizeInBits()),
      Layout(Layout), A(A), E(E) {}

Number MemoryModel::add(const Number &X, const Number &Y) {
  std::optional<APInt> Constant = Arithmetic::constantValue(Y);
  return Constant && Constant->isZero()
             ? X
             : A.exact(Instruction::Add, X, Y, true).Value;
}

Number MemoryModel::scale(const Number &N, int64_t Factor) {
  Number By = A.constant(Factor, N.Width);
  return Factor == 0   ? By
         : Factor == 1 ? N
                       : A.exact(Instruction::Mul, N, By, true).Value;
}

Number MemoryModel::bytes(int64_t Count) const {
  return A.constant(Count, Cells.OffsetWidth);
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

Pointer MemoryModel::advance(const Place &P, Address To, const Number &Count,
                             uint64_t Scale, bool MovesNull) {
  auto Stride = static_cast<int64_t>(To.In->Stride);
  std::optional<APInt> Fixed = Arithmetic::constantValue(Count);
  Pointer Result{P.At.Object, null().Index};
  if (Stride != 0) {
    int64_t Moved = P.Offset + (Fixed ? (*Fixed * Scale).getSExtValue() : 0);
    Result.Index =
        scale(P.At.Index, static_cast<int64_t>(P.In->Stride) / Stride);
    Result = element(Result, elementOf(Moved, Stride));
    if (!Fixed)
      Result.Index =
          add(Result.Index, scale(A.resize(Count, Cells.IndexWidth, true),
                                  static_cast<int64_t>(Scale) / Stride));
  }
  if (Fixed && Fixed->isZero())
    return Result;
  if (To.In->leadsOutside() || (MovesNull && To.In->has(Node::NullMoves))) {
    Number Step = A.binary(Instruction::Mul, Count,
                           A.constant(static_cast<int64_t>(Scale), WordWidth));
    Result.Object = A.select(
        hasNoObject(P),
        bareAddress(A.binary(Instruction::Add, bareBits(P), Step)).Object,
        P.At.Object);
  }
  return Result;
}

Number MemoryModel::offset(const Place &P) {
  return add(scale(A.resize(P.At.Index, Cells.OffsetWidth, true),
                   static_cast<int64_t>(P.In->Stride)),
             bytes(P.Offset));
}

Number MemoryModel::attribute(Kind What, const Place &P) {
  return Cells.read({&P.In->whole(), nullptr, What}, P.At);
}

Term MemoryModel::hasNoObject(const Place &P) {
  return P.In->hasBareAddresses()
             ? A.compare(CmpInst::ICMP_SLE, P.At.Object, null().Object)
             : A.isZero(P.At.Object);
}

Term MemoryModel::isNull(const Place &P) {
  // An address from outside that is near to 0 counts as outside.
  if (!P.In->has(Node::MayBeFixed | Node::NullMoves | Node::MadeFromInteger))
    return A.isZero(P.At.Object);
  Number Guard = A.constant(core::GuardBytes, WordWidth);
  Number Limit = A.constant(-static_cast<int64_t>(core::GuardBytes), WordWidth);
  return conjunction(
      {hasNoObject(P),
       disjunction({A.compare(CmpInst::ICMP_ULT, bareBits(P), Guard),
                    A.compare(CmpInst::ICMP_UGE, bareBits(P), Limit)})});
}

Term MemoryModel::isOutside(const Place &P) {
  return P.In->leadsOutside()
             ? conjunction({hasNoObject(P), negation(isNull(P))})
             : boolean(false);
}

Term MemoryModel::isStray(const Place &P) {
  if (!E.Opts.IsCbmcHarness)
    return boolean(false);
  return negation(
      disjunction({hasNoObject(P), Cells.contains(*P.In, P.At.Object)}));
}

Term MemoryModel::pointsTo(const Place &P,
                           function_ref<bool(const MemoryObject &)> Test) {
  Terms Cases;
  for (const auto &[Owner, IsChosen] : Cells.candidates(*P.In, P.At.Object))
    if (Owner ? Test(*Owner)
              : any_of(P.In->Objects, [&](const MemoryObject &O) {
                  return !O.IsUnique && Test(O);
                }))
      Cases.push_back(IsChosen);
  return disjunction(Cases);
}

Term MemoryModel::isVolatile(const Place &P) {
  return disjunction({isOutside(P), pointsTo(P, [](const MemoryObject &O) {
                        return core::hasTrait(*O.Site, core::Trait::Volatile);
                      })});
}

Term MemoryModel::isCode(const Place &P) {
  return pointsTo(P,
                  [](const MemoryObject &O) { return isa<Function>(O.Site); });
}

Term MemoryModel::isWritable(const Place &P) {
  return negation(pointsTo(
      P, [](const MemoryObject &O) { return core::isReadOnly(*O.Site); }));
}

/// True where it is assumed. A check may fail, but that is an approximation.
static Term unknownTruth(PropertyKind Kind, const std::string &Construct,
                         const Term &Guard, Arithmetic &A, Emitter &E) {
  if (!E.Opts.observes(Kind) || Guard.is_false())
    return boolean(true);
  Term Holds = A.arbitrary("defined", 1, false).T;
  E.approximate(Event::Kind::Unmodelled, Construct,
                conjunction({Guard, negation(Holds)}));
  return Holds;
}

Term MemoryModel::unlessOutside(const Place &P, PropertyKind Kind,
                                const Term &Condition) {
  Term Outside = disjunction({isOutside(P), isStray(P)});
  return choice(Outside,
                unknownTruth(Kind, "a pointer to memory outside the program",
                             Outside, A, E),
                Condition);
}

Term MemoryModel::isLive(const Place &P) {
  // To assume it of the stack would cost every predicate a flag for each local.
  if (!E.Opts.observes(PropertyKind::Lifetime) && !P.In->has(Node::Freed))
    return boolean(true);
  Term IsKnown = Cells.contains(*P.In, P.At.Object);
  Term IsAlive =
      P.In->HasKnownLifetimes
          ? attribute(Kind::IsAlive, P).T
          : unknownTruth(PropertyKind::Lifetime,
                         "an object whose life can end unseen", IsKnown, A, E);
  return unlessOutside(P, PropertyKind::Lifetime,
                       implication(IsKnown, IsAlive));
}

Term MemoryModel::inBounds(const Place &P, const Number &Bytes) {
  Number First = offset(P);
  return unlessOutside(
      P, PropertyKind::Bounds,
      conjunction(
          {Cells.contains(*P.In, P.At.Object),
           A.compare(CmpInst::ICMP_SLE, attribute(Kind::Start, P), First),
           A.compare(CmpInst::ICMP_SLE,
                     add(First, A.resize(Bytes, Cells.OffsetWidth, false)),
                     attribute(Kind::End, P))}));
}

Term MemoryModel::canFree(const Place &P) {
  Term IsBlock = conjunction({Cells.contains(*P.In, P.At.Object),
                              attribute(Kind::IsHeap, P).T, isLive(P),
                              A.equal(offset(P), attribute(Kind::Start, P))});
  return unlessOutside(P, PropertyKind::Lifetime,
                       disjunction({A.isZero(P.At.Object), IsBlock}));
}

Number MemoryModel::size(const Place &P) {
  Number Bytes =
      add(attribute(Kind::End, P), scale(attribute(Kind::Start, P), -1));
  Bytes = A.narrow(
      Bytes, ConstantRange::getFull(WordWidth - 1).zeroExtend(Bytes.Width));
  return unlessOutside(P, A.resize(Bytes, WordWidth, false));
}

Number MemoryModel::offsetInObject(const Place &P) {
  Number Bytes = add(offset(P), scale(attribute(Kind::Start, P), -1));
  return unlessOutside(P, A.resize(Bytes, WordWidth, true));
}

Number MemoryModel::unlessOutside(const Place &P, const Number &Bytes) {
  Term Outside = disjunction({isOutside(P), isStray(P)});
  if (Outside.is_false())
    return Bytes;
  E.approximate(Event::Kind::Unmodelled, "the size of an object outside",
                Outside);
  return A.select(Outside, A.arbitrary("size", WordWidth, false), Bytes);
}

Place MemoryModel::inMember(const Place &P, const Region &Member) {
  Address To{&Member, residue(P.Offset, Member.Stride)};
  return {To, advance(P, To, A.constant(0, WordWidth), 1, false)};
}

void MemoryModel::requireInMember(const Place &P, const Number &Bytes) {
  const Region &R = *P.In;
  if (!R.Struct)
    return;
  Number Position = add(offset(P), bytes(-R.MemberStart));
  if (uint64_t Stride = R.Struct->Stride) {
    // A multiple of the stride keeps the dividend from being negative.
    Number Step = bytes(static_cast<int64_t>(Stride));
    Position = A.binary(Instruction::URem, add(Position, Step), Step);
  }
  Number End = add(Position, A.resize(Bytes, Cells.OffsetWidth, false));
  Term StaysInside =
      conjunction({A.compare(CmpInst::ICMP_SGE, Position, bytes(0)),
                   R.MemberSize == core::FlexibleMember
                       ? boolean(true)
                       : A.compare(CmpInst::ICMP_SLE, End,
                                   bytes(static_cast<int64_t>(R.MemberSize)))});
  E.lose(Event::Kind::Layout, "an access beyond a member array",
         negation(StaysInside));
}

Place MemoryModel::resolve(const Place &P, uint64_t Size) {
  requireInMember(P, bytes(static_cast<int64_t>(Size)));
  const Region &Holder = P.In->holding(P.Offset);
  return &Holder == P.In ? P : inMember(P, Holder);
}

Number MemoryModel::loadBits(const Place &From, uint64_t Size) {
  Place P = resolve(From, Size);
  if (!P.In->isTracked()) {
    E.approximate(Event::Kind::Unmodelled, "memory that can change unseen");
    return A.arbitrary("unknown", 8 * Size, true);
  }
  SmallVector<Piece, 1> Pieces = P.In->pieces(P.Offset, Size);
  if (Pieces.empty()) // The region has no object, so this cannot run.
    return A.constant(0, 8 * Size);
  auto Read = [&](const Piece &Part) {
    return Cells.read({P.In, Part.Of, Kind::Bits}, element(P.At, Part.Element));
  };
  Number Result = Read(Pieces.pop_back_val());
  for (const Piece &Lower : reverse(Pieces))
    Result = A.concat(Result, Read(Lower));
  return Result;
}

void MemoryModel::storeBits(const Place &To, const Number &Value) {
  Place P = resolve(To, Value.Width / 8);
  noteStore(*P.In);
  for (const Piece &Part : P.In->pieces(P.Offset, Value.Width / 8))
    Cells.write({P.In, Part.Of, Kind::Bits}, element(P.At, Part.Element),
                A.extract(Value, 8 * Part.Offset, 8 * Part.Of->Size));
}

static bool holdsAddress(const Place &P) {
  auto Pieces = P.In->holding(P.Offset).pieces(P.Offset, 1);
  return !Pieces.empty() && Pieces.front().Of->HoldsAddress;
}

Pointer MemoryModel::loadPointer(const Place &From, Address Target) {
  if (holdsAddress(From))
    return pointerAt(loadBits(From, WordWidth / 8), Target);
  Place P = resolve(From, WordWidth / 8);
  if (!P.In->isTracked()) {
    E.approximate(Event::Kind::Unmodelled, "memory that can change unseen");
    return anyOutside();
  }
  Pointer Result = null();
  for (const Piece &Part : P.In->pieces(P.Offset, 1))
    for (const Column &C : Cells.columns(*P.In, *Part.Of))
      (C.What == Kind::TargetObject ? Result.Object : Result.Index) =
          Cells.read(C, element(P.At, Part.Element));
  return Result;
}

void MemoryModel::storePointer(const Place &To, const Place &Value) {
  if (holdsAddress(To)) {
    expose(*Value.In);
    return storeBits(To, address(Value));
  }
  Place P = resolve(To, WordWidth / 8);
  noteStore(*P.In);
  for (const Piece &Part : P.In->pieces(P.Offset, 1))
    for (const Column &C : Cells.columns(*P.In, *Part.Of))
      Cells.write(C, element(P.At, Part.Element),
                  C.What == Kind::TargetObject ? Value.At.Object
                                               : Value.At.Index);
}

void MemoryModel::storeInitialAddresses() {
  auto PlaceOf = [&](const GlobalObject &Global, int64_t Offset) {
    Address Start = Layout.addressOf(&Global);
    return Place{{Start.In, residue(Start.Offset + Offset, Start.In->Stride)},
                 Cells.pointerTo(Global, Offset)};
  };
  for (const Region *R : Layout.regions())
    for (const MemoryObject &Object : R->Objects)
      if (const auto *Global = dyn_cast<GlobalVariable>(Object.Site))
        for (const core::InitialPiece &Piece : core::initialPieces(*Global))
          if (Place At = PlaceOf(*Global, static_cast<int64_t>(Piece.Offset));
              Piece.Target && holdsAddress(At))
            storePointer(At, PlaceOf(*Piece.Target, Piece.TargetOffset));
}

Place MemoryModel::allocate(const Value *Site, const Number &Size) {
  const MemoryObject &New = Layout.objectOf(Site);
  Place P{Layout.addressOf(Site), null()};
  if (New.IsUnique) {
    P.At.Object = A.constant(New.Id, Pointer::ObjectWidth);
    forget(P);
    if (P.In->has(Node::Addressed))
      E.havoc(baseVariable(*P.In, &New));
  } else {
    // Nothing has been written under a new number, so its contents are
    // arbitrary.
    P.At.Object = Cells.newObject(*P.In);
  }
  markAll(P, /*IsUnwritten=*/true);
  Number Start = bytes(New.Start);
  for (const auto &[What, Value] :
       {std::pair(Kind::Start, Start),
        std::pair(Kind::End,
                  add(Start, A.resize(Size, Cells.OffsetWidth, false))),
        std::pair(Kind::IsAlive, A.constant(1, 1)),
        std::pair(Kind::IsHeap, A.constant(New.IsHeap, 1))})
    Cells.write({P.In, nullptr, What}, P.At, Value);
  return P;
}

void MemoryModel::end(const Place &P) {
  Term IsObject = negation(hasNoObject(P));
  auto Kill = [&] {
    Cells.write({&P.In->whole(), nullptr, Kind::IsAlive}, P.At,
                A.constant(0, 1));
  };
  if (IsObject.is_true())
    return Kill();
  E.when(IsObject, Kill);
  if (P.In->has(Node::MayBeOutside))
    E.when(isOutside(P), [&] {
      exposeExported();
      runOutside("a free of a pointer from outside", true);
    });
}

void MemoryModel::forget(const Place &P, bool KeepsPointers) {
  noteStore(*P.In);
  for (const Region *R : P.In->family())
    for (const Field &F : R->Fields)
      if (!KeepsPointers || !(F.IsPointer || F.HoldsAddress))
        for (const Column &C : Cells.columns(*R, F))
          Cells.reset(C, P.At.Object, std::nullopt);
}

} // namespace hornbeam
