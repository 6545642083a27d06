//===- Addresses.cpp - Pointers as numbers --------------------------------===//
//
// An object's address is a variable. What is known of it is stated where the
// program looks at it: it is aligned, far from 0, and apart from other objects.
//
//===----------------------------------------------------------------------===//

#include "Core/Objects.h"
#include "Encode/MemoryModel.h"

using namespace llvm;

namespace hornbeam {

using Kind = Column::Kind;

Pointer MemoryModel::bareAddress(const Number &Bits) {
  return {scale(A.resize(Bits, Pointer::ObjectWidth, false), -1), null().Index};
}

/// Meaningless if it has an object.
Number MemoryModel::bareBits(const Place &P) {
  if (!P.In->hasBareAddresses())
    return A.constant(0, WordWidth);
  Number Negated = scale(P.At.Object, -1);
  return A.resize(
      A.narrow(Negated,
               ConstantRange::getFull(WordWidth).zeroExtend(Negated.Width)),
      WordWidth, false);
}

Term MemoryModel::baseVariable(const Region &R, const MemoryObject *Owner) {
  Term &Variable = Bases[Owner ? static_cast<const void *>(Owner) : &R];
  z3::sort Sort = A.sort(WordWidth);
  if (Variable.isNull())
    Variable = Owner ? E.global(Owner->Site->getName().str() + ".address", Sort)
                     : E.global("heap.address",
                                context().array_sort(
                                    A.sort(Pointer::ObjectWidth), Sort));
  return Variable;
}

MemoryModel::Extent MemoryModel::extentOf(const Region &R,
                                          const MemoryObject *Owner,
                                          const Number &Object) {
  uint64_t Alignment = uint64_t(1) << 32;
  for (const MemoryObject &O : R.Objects)
    if (Owner ? &O == Owner : !O.IsUnique)
      Alignment = std::min(Alignment, core::alignmentOf(*O.Site));
  Term Units = baseVariable(R, Owner);
  if (!Owner)
    Units = z3::select(Units, Object.T);
  Place P{{&R, 0},
          {Owner ? A.constant(Owner->Id, Object.Width) : Object, null().Index}};
  return {scale(A.resize(A.fromCanonical(Units, WordWidth, false),
                         Cells.OffsetWidth, false),
                static_cast<int64_t>(Alignment)),
          add(attribute(Kind::End, P), scale(attribute(Kind::Start, P), -1)),
          R.HasKnownLifetimes ? attribute(Kind::IsAlive, P).T : boolean(false)};
}

static bool isMergeable(const MemoryObject &O) {
  return core::hasTrait(*O.Site, core::Trait::Mergeable);
}

/// The extent of an object, with the facts about it wherever \p Guard holds.
MemoryModel::Extent MemoryModel::locate(const Region &R,
                                        const MemoryObject *Owner,
                                        const Number &Object,
                                        const Term &Guard) {
  // Each other object costs a disjunction.
  constexpr size_t MaxNeighbours = 12;
  auto AtMost = [&](const Number &X, const Number &Y) {
    return A.compare(CmpInst::ICMP_SLE, X, Y);
  };
  Extent Own = extentOf(R, Owner, Object);
  Number Top = A.constant(APInt::getOneBitSet(Cells.OffsetWidth, WordWidth) -
                          core::GuardBytes);
  Terms Facts{AtMost(bytes(core::GuardBytes), Own.Base),
              AtMost(add(Own.Base, Own.Size), Top)};
  SmallVector<const Region *> Nearby{&R};
  copy_if(Layout.regions(), std::back_inserter(Nearby),
          [&](const Region *Other) {
            return Other != &R && Other->has(Node::Addressed);
          });
  for (const Region *Other : Nearby)
    for (const MemoryObject &O : Other->Objects) {
      if (!O.IsUnique || &O == Owner || Facts.size() > MaxNeighbours ||
          !R.has(Node::Addressed) ||
          (Owner && isMergeable(*Owner) && isMergeable(O)))
        continue;
      Extent Next = extentOf(*Other, &O, Object);
      Facts.push_back(implication(
          conjunction({Own.IsAlive, Next.IsAlive}),
          disjunction({AtMost(add(Own.Base, Own.Size), Next.Base),
                       AtMost(add(Next.Base, Next.Size), Own.Base)})));
    }
  E.constrain(implication(Guard, conjunction(Facts)));
  Own.Base = A.narrow(
      Own.Base, ConstantRange::getFull(WordWidth).zeroExtend(Own.Base.Width));
  return Own;
}

Number MemoryModel::address(const Place &P) {
  const Region &R = P.In->whole();
  // An uninitialised pointer has any bits.
  Number Result = A.select(hasNoObject(P), bareBits(P),
                           A.arbitrary("address", WordWidth, false));
  for (const auto &[Owner, IsChosen] : Cells.candidates(R, P.At.Object)) {
    Number Start = Owner ? bytes(Owner->Start) : attribute(Kind::Start, P);
    Number Base = R.has(Node::Addressed)
                      ? locate(R, Owner, P.At.Object, IsChosen).Base
                      : A.resize(A.arbitrary("base", WordWidth, false),
                                 Cells.OffsetWidth, false);
    Result = A.select(
        IsChosen,
        A.resize(add(Base, add(offset(P), scale(Start, -1))), WordWidth, false),
        Result);
  }
  // The interpreter has addresses of its own, so it must see the whole path.
  E.note(Event::Kind::Unmodelled, "the address of an object",
         negation(hasNoObject(P)));
  return A.define("address", Result);
}

Pointer MemoryModel::pointerAt(const Number &Bits, Address In) {
  const Region &R = In.In->whole();
  Pointer Result = bareAddress(Bits);
  if (R.Objects.empty() || Arithmetic::constantValue(Bits) ||
      !R.has(Node::Addressed))
    return Result;
  Number Wanted = A.define("address", A.resize(Bits, Cells.OffsetWidth, false));
  Number Guess = arbitrary(R).Object;
  struct Match {
    Term Inside, AtEnd;
    Pointer To;
  };
  std::vector<Match> Matches;
  for (const auto &[Owner, IsChosen] : Cells.candidates(R, Guess)) {
    Number Object = Owner ? A.constant(Owner->Id, Guess.Width) : Guess;
    Term Exists = Owner ? boolean(true) : IsChosen;
    Extent Own = locate(R, Owner, Object, Exists);
    Place Start{{&R, 0}, {Object, null().Index}};
    Number Within = add(Wanted, scale(Own.Base, -1));
    Number Beyond =
        add(add(Within, attribute(Kind::Start, Start)), bytes(-In.Offset));
    // Only an address that fits the region's stride can be expressed.
    Number Index = bytes(0);
    if (auto Stride = static_cast<int64_t>(In.In->Stride))
      Index = A.binary(Instruction::SDiv, Beyond, bytes(Stride));
    Term Fits =
        A.equal(scale(Index, static_cast<int64_t>(In.In->Stride)), Beyond);
    Term IsNear = conjunction({Exists, Own.IsAlive,
                               A.compare(CmpInst::ICMP_SGE, Within, bytes(0)),
                               A.compare(CmpInst::ICMP_SLE, Within, Own.Size)});
    E.note(Event::Kind::Layout, "an address between the fields of an object",
           conjunction({IsNear, negation(Fits)}));
    Term IsHit = conjunction({IsNear, Fits}), AtEnd = A.equal(Within, Own.Size);
    Index = A.narrow(
        Index,
        ConstantRange::getFull(Cells.IndexWidth).signExtend(Index.Width));
    Matches.push_back({conjunction({IsHit, negation(AtEnd)}),
                       conjunction({IsHit, AtEnd}),
                       {Object, A.resize(Index, Cells.IndexWidth, true)}});
  }
  // The start of one object goes before the end of another, and the guess last.
  for (Term Match::*Condition : {&Match::AtEnd, &Match::Inside})
    for (const Match &M : reverse(Matches))
      Result = {A.select(M.*Condition, M.To.Object, Result.Object),
                A.select(M.*Condition, M.To.Index, Result.Index)};
  return Result;
}

Term MemoryModel::mayCoincide(const Place &Left, const Place &Right) {
  auto MayAdjoin = [&](const Place &Last, const Place &First) {
    auto MayEndThere = [&](const MemoryObject &Object) {
      int64_t Within = Last.Offset - Object.Start;
      return Object.Size ? Within == static_cast<int64_t>(*Object.Size)
                         : Within > 0;
    };
    if (!Last.In->Stride && none_of(Last.In->Objects, MayEndThere))
      return boolean(false);
    return conjunction({A.equal(offset(Last), attribute(Kind::End, Last)),
                        A.equal(offset(First), attribute(Kind::Start, First))});
  };
  // A later object may have the address of one that has ended.
  auto HasEnded = [&](const Place &P) {
    return P.In->HasKnownLifetimes ? negation(attribute(Kind::IsAlive, P).T)
                                   : boolean(true);
  };
  return disjunction({MayAdjoin(Left, Right), MayAdjoin(Right, Left),
                      HasEnded(Left), HasEnded(Right),
                      conjunction({pointsTo(Left, isMergeable),
                                   pointsTo(Right, isMergeable)})});
}

Term MemoryModel::isEqual(const Place &Left, const Place &Right) {
  bool InOneRegion = &Left.In->whole() == &Right.In->whole();
  Term LeftIsBare = hasNoObject(Left), RightIsBare = hasNoObject(Right);
  Term SameNumber = A.equal(Left.At.Object, Right.At.Object);
  Term SamePlace = !InOneRegion          ? boolean(false)
                   : Left.In != Right.In ? A.equal(offset(Left), offset(Right))
                   : Left.Offset == Right.Offset
                       ? A.equal(Left.At.Index, Right.At.Index)
                       : boolean(false);
  Term Result = conjunction({SameNumber, disjunction({SamePlace, LeftIsBare})});
  if (Left.In->Objects.empty() && Right.In->Objects.empty())
    Result = SameNumber;

  auto MayBeAt = [&](const Place &Bare, const Place &Object) {
    return Bare.In->has(Node::MayBeOutside) && !Object.In->Objects.empty() &&
                   Object.In->has(Node::Exposed | Node::ReachedByName)
               ? conjunction({isOutside(Bare), negation(hasNoObject(Object))})
               : boolean(false);
  };
  Terms Open{MayBeAt(Left, Right), MayBeAt(Right, Left),
             conjunction({isStray(Left), negation(isNull(Right))}),
             conjunction({isStray(Right), negation(isNull(Left))})};
  if (!Left.In->Objects.empty() && !Right.In->Objects.empty())
    Open.push_back(
        conjunction({negation(LeftIsBare), negation(RightIsBare),
                     InOneRegion ? negation(SameNumber) : boolean(true),
                     mayCoincide(Left, Right)}));
  Term IsOpen = disjunction(Open);
  if (IsOpen.is_false())
    return Result;
  E.approximate(Event::Kind::Unmodelled,
                "a comparison of pointers into different or unknown objects",
                IsOpen);
  return choice(IsOpen, A.arbitrary("equal", 1, false).T, Result);
}

/// Whether both point into the same object.
static Term inOneObject(const Place &X, const Place &Y, const Term &IsBare,
                        Arithmetic &A) {
  if (&X.In->whole() != &Y.In->whole())
    return boolean(false);
  return conjunction({A.equal(X.At.Object, Y.At.Object), negation(IsBare)});
}

Term MemoryModel::isSameObject(const Place &Left, const Place &Right) {
  Term Same = inOneObject(Left, Right, hasNoObject(Left), A);
  Term IsOpen = disjunction(
      {isOutside(Left), isOutside(Right), isStray(Left), isStray(Right)});
  if (IsOpen.is_false())
    return Same;
  E.approximate(Event::Kind::Unmodelled,
                "a pointer to memory outside the program", IsOpen);
  return choice(IsOpen, A.arbitrary("same", 1, false).T, Same);
}

Number MemoryModel::byAddresses(
    const Place &Left, const Place &Right, const Number &InOneObject,
    function_ref<Number(const Number &, const Number &)> Compute) {
  Term Same = inOneObject(Left, Right, hasNoObject(Left), A);
  if (Same.is_true())
    return InOneObject;
  Number Result = A.variable("across", InOneObject.Width, true);
  E.assign(Result.T, A.canonical(InOneObject, true));
  E.when(negation(Same), [&] {
    Number First = address(Left);
    E.assign(Result.T, A.canonical(Compute(First, address(Right)), true));
  });
  return Result;
}

Term MemoryModel::compare(Comparison Test, const Place &Left,
                          const Place &Right) {
  if (ICmpInst::isEquality(Test))
    return Test == CmpInst::ICMP_EQ ? isEqual(Left, Right)
                                    : negation(isEqual(Left, Right));
  Term ByOffset = A.compare(ICmpInst::getSignedPredicate(Test), offset(Left),
                            offset(Right));
  return byAddresses(Left, Right, Arithmetic::flag(ByOffset),
                     [&](const Number &X, const Number &Y) {
                       return Arithmetic::flag(A.compare(Test, X, Y));
                     })
      .T;
}

Number MemoryModel::distance(const Place &To, const Place &From) {
  Number Bytes =
      A.exact(Instruction::Sub, offset(To), offset(From), true).Value;
  Bytes = A.narrow(Bytes,
                   ConstantRange::getFull(WordWidth).signExtend(Bytes.Width));
  return byAddresses(To, From, A.resize(Bytes, WordWidth, true),
                     [&](const Number &X, const Number &Y) {
                       expose(*To.In);
                       expose(*From.In);
                       return A.binary(Instruction::Sub, X, Y);
                     });
}

} // namespace hornbeam
