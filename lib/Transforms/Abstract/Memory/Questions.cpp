//===- Questions.cpp - Comparisons of pointers, and questions about them --===//

#include "Abstract/Memory/Memory.h"
#include "Abstract/Values/Compute.h"
#include "Core/Objects.h"

using namespace llvm;

namespace hornbeam::abstract {

using core::Primitive;

Sym Memory::byTarget(const Scalar &Address,
                     function_ref<Sym(const Target &)> Answer) {
  Targets All = Eye.targetsOf(Address);
  if (All.size() == 1)
    return Answer(All.front());
  SmallVector<Sym> Cases;
  std::optional<Number> Any;
  for (const Target &Each : All) {
    Cases.append({Each.Guard, Answer(Each)});
    Number Own = Now.Known.numberOf(Cases.back());
    Any = Any ? Any->join(Own) : Own;
  }
  Sym Result = makeSymbol(*Any);
  return Result->width() == 1 ? define(Result, CasesOpcode, Cases) : Result;
}

Sym Memory::byPair(const Scalar &Left, const Scalar &Right,
                   function_ref<Sym(const Target &, const Target &)> Answer) {
  return byTarget(Left, [&](const Target &First) {
    return byTarget(
        Right, [&](const Target &Second) { return Answer(First, Second); });
  });
}

static Sym isNull(const Knowledge &Known, const Target &At) {
  if (At.Slot != Bare)
    return At.Slot >= Dangling ? flag(false) : anySymbol(1);
  unsigned Width = At.Offset->width();
  return compare(Known, CmpInst::ICMP_ULT,
                 binary(Known, Instruction::Add, At.Offset,
                        constant(core::GuardBytes, Width)),
                 constant(2 * core::GuardBytes, Width));
}

static Sym isInBounds(const Knowledge &Known, const Target &At,
                      const Sym &Bytes) {
  if (const APInt *Size = At.Size->constant(); Size && Bytes->constant())
    return Bytes->constant()->ugt(*Size)
               ? flag(false)
               : compare(Known, CmpInst::ICMP_ULE, At.Offset,
                         makeSymbol(Number(*Size - *Bytes->constant())));
  if (Bytes->Initial.is(1))
    return compare(Known, CmpInst::ICMP_ULT, At.Offset, At.Size);
  return binary(Known, Instruction::And,
                compare(Known, CmpInst::ICMP_ULE, At.Offset, At.Size),
                compare(Known, CmpInst::ICMP_ULE, Bytes,
                        binary(Known, Instruction::Sub, At.Size, At.Offset)));
}

Sym Memory::askOfObject(Primitive Question, const Target &At,
                        const Sym &Bytes) {
  const Slot &Own = Table[At.Slot];
  auto IsLive = [&] {
    // A summary's pointer may name a slot that none of its callers has filled.
    const Block *Found = find(At.Slot);
    return (Found && Found->MayBeDead) || mayEndAnyTime(At.Slot) ? anySymbol(1)
                                                                 : flag(true);
  };
  auto IsAtStart = [&] {
    return abstract::compare(Now.Known, CmpInst::ICMP_EQ, At.Offset,
                             Table.word(0));
  };
  switch (Question) {
  case Primitive::IsVolatile:
    return flag(core::hasTrait(*Own.Site, core::Trait::Volatile));
  case Primitive::IsCode:
    return isa<Function>(Own.Site) ? IsAtStart() : flag(false);
  case Primitive::IsLive:
    return IsLive();
  case Primitive::InBounds:
    return isInBounds(Now.Known, At, Bytes);
  case Primitive::IsWritable:
    return flag(!Own.IsConstant || !core::isReadOnly(*Own.Site));
  case Primitive::CanFree:
    return Own.isHeap()
               ? binary(Now.Known, Instruction::And, IsAtStart(), IsLive())
               : flag(false);
  case Primitive::Size:
    return At.Size;
  case Primitive::Offset:
    return At.Offset;
  default: // IsNull and IsOutside.
    return flag(false);
  }
}

Sym Memory::askOfAddress(Primitive Question, const Target &At, unsigned Width) {
  if (Question == Primitive::IsNull)
    return isNull(Now.Known, At);
  if (At.Slot == Bare &&
      (Question == Primitive::IsOutside || Question == Primitive::IsVolatile))
    return binary(Now.Known, Instruction::Xor, isNull(Now.Known, At),
                  flag(true));
  if (At.Slot == Bare && Now.Known.numberOf(At.Offset).is(0) && Width == 1)
    return flag(Question != Primitive::InBounds &&
                Question != Primitive::IsCode);
  bool IsFalse = At.Slot == Dangling
                     ? is_contained({Primitive::IsOutside, Primitive::IsLive,
                                     Primitive::CanFree, Primitive::IsCode},
                                    Question)
                     : At.Slot == Invalid &&
                           is_contained({Primitive::IsLive, Primitive::InBounds,
                                         Primitive::IsCode},
                                        Question);
  return IsFalse ? flag(false) : anySymbol(Width);
}

Sym Memory::ask(Primitive Question, const Scalar &Address, const Sym &Bytes) {
  unsigned Width = Question == Primitive::Size || Question == Primitive::Offset
                       ? Table.WordWidth
                       : 1;
  return byTarget(Address, [&](const Target &Each) {
    return Each.isObject() ? askOfObject(Question, Each, Bytes)
                           : askOfAddress(Question, Each, Width);
  });
}

bool Memory::isOneObject(const Target &Left, const Target &Right) const {
  const Block *Own = Left.Slot == Right.Slot ? find(Left.Slot) : nullptr;
  return Own && Own->IsSingle;
}

// Arithmetic that takes a pointer as far as null is undefined.
Sym Memory::areEqual(const Target &Left, const Target &Right) {
  if (isOneObject(Left, Right) || (Left.Slot == Bare && Right.Slot == Bare))
    return abstract::compare(Now.Known, CmpInst::ICMP_EQ, Left.Offset,
                             Right.Offset);
  const Target &Low = Left.Slot < Right.Slot ? Left : Right,
               &High = Left.Slot < Right.Slot ? Right : Left;
  if (High.Slot >= Dangling && isNull(Now.Known, Low)->Initial.is(1))
    return flag(false);
  auto IsInside = [&](const Target &Each) {
    return askOfObject(Primitive::IsLive, Each, nullptr)->Initial.is(1) &&
           Now.Known.isAtMost(Each.Offset, Each.Size, 1);
  };
  auto IsMergeable = [&](const Target &Each) {
    return core::hasTrait(*Table[Each.Slot].Site, core::Trait::Mergeable);
  };
  bool AreApart = Low.isObject() && Low.Slot != High.Slot && IsInside(Low) &&
                  IsInside(High) && !(IsMergeable(Low) && IsMergeable(High));
  return AreApart ? flag(false) : anySymbol(1);
}

Sym Memory::compare(CmpInst::Predicate Test, const Scalar &Left,
                    const Scalar &Right) {
  if (CmpInst::isEquality(Test)) {
    Sym Equal =
        byPair(Left, Right, [&](auto &X, auto &Y) { return areEqual(X, Y); });
    return Test == CmpInst::ICMP_EQ
               ? Equal
               : binary(Now.Known, Instruction::Xor, Equal, flag(true));
  }
  return byPair(Left, Right, [&](const Target &X, const Target &Y) {
    if (X.Slot == Bare && Y.Slot == Bare)
      return abstract::compare(Now.Known, Test, X.Offset, Y.Offset);
    if (isOneObject(X, Y) && CmpInst::isUnsigned(Test))
      return abstract::compare(Now.Known, ICmpInst::getSignedPredicate(Test),
                               X.Offset, Y.Offset);
    return anySymbol(1);
  });
}

Sym Memory::isSameObject(const Scalar &Left, const Scalar &Right) {
  return byPair(Left, Right, [&](const Target &X, const Target &Y) {
    if (X.isObject() && Y.isObject() && X.Slot != Y.Slot)
      return flag(false);
    return isOneObject(X, Y) ? flag(true) : anySymbol(1);
  });
}

Sym Memory::distance(const Scalar &To, const Scalar &From) {
  return byPair(To, From, [&](const Target &X, const Target &Y) {
    if (isOneObject(X, Y) || (X.Slot == Bare && Y.Slot == Bare))
      return binary(Now.Known, Instruction::Sub, X.Offset, Y.Offset);
    // Given one address, the distance leads to the other.
    Table.expose(X.Slot);
    Table.expose(Y.Slot);
    return anySymbol(Table.WordWidth);
  });
}

} // namespace hornbeam::abstract
