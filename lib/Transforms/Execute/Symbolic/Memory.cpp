//===- Memory.cpp - The live objects of a path ----------------------------===//

#include "Execute/Symbolic/Memory.h"
#include "Core/Objects.h"

using namespace llvm;

namespace hornbeam::symbolic {

template <typename Range> static auto positionOf(Range &In, ObjectId Id) {
  return partition_point(In, [&](const Presence &P) { return P.Id < Id; });
}

History Memory::marks(bool IsUnwritten) const {
  return HasMarks ? makeHistory(Contents::Filled{constant(-IsUnwritten, 8)})
                  : nullptr;
}

const Presence &Memory::firstValueOf(ObjectId Global) {
  constexpr size_t ChunkBytes = 8;
  auto [Entry, IsNew] = FirstValues.try_emplace(Global);
  Presence &First = Entry->second;
  if (!IsNew)
    return First;
  First = {Global, flag(true), makeHistory(Contents::Filled{constant(0, 8)}),
           marks(false)};
  const auto *Variable = dyn_cast<GlobalVariable>(Space[Global].Site);
  if (!Variable)
    return First;
  for (const core::InitialPiece &Piece : core::initialPieces(*Variable)) {
    if (Piece.Target)
      write(First.Bytes, Space.word(Piece.Offset),
            pointerInto(Space.idOf(*Piece.Target),
                        Space.word(Piece.TargetOffset)),
            Space.WordWidth / 8);
    for (size_t At = 0; At < Piece.Bytes.size(); At += ChunkBytes) {
      StringRef Chunk = Piece.Bytes.substr(At, ChunkBytes);
      uint64_t Bits = 0;
      for (uint8_t Byte : reverse(Chunk.bytes()))
        Bits = Bits << 8 | Byte;
      write(First.Bytes, Space.word(Piece.Offset + At),
            constant(Bits, 8 * Chunk.size()), Chunk.size());
    }
  }
  return First;
}

const Presence *Memory::find(const Snapshot &In, ObjectId Id) {
  auto Found = positionOf(In, Id);
  if (Found != In.end() && Found->Id == Id)
    return &*Found;
  return Space[Id].isGlobal() ? &firstValueOf(Id) : nullptr;
}

Presence *Memory::findToChange(Snapshot &In, ObjectId Id) {
  auto Found = positionOf(In, Id);
  if (Found != In.end() && Found->Id == Id)
    return &*Found;
  return Space[Id].isGlobal() ? &*In.insert(Found, firstValueOf(Id)) : nullptr;
}

Expr Memory::isAlive(const Snapshot &In, ObjectId Id) {
  if (Space[Id].isGlobal())
    return flag(true);
  const Presence *Found = find(In, Id);
  return Found ? Found->IsAlive : flag(false);
}

void Memory::begin(Snapshot &In, ObjectId Id) const {
  In.push_back(
      {Id, flag(true),
       makeHistory(Contents::Fresh{Contents::Fresh::Kind::Uninitialised}),
       marks(true)});
}

void Memory::end(Snapshot &In, ObjectId Id, const Path *Where, Expr When) {
  auto Found = positionOf(In, Id);
  if (Found == In.end() || Found->Id != Id || Space[Id].isGlobal())
    return;
  Space.noteEnd(Id, Where, When);
  Found->IsAlive = Found->IsAlive & ~When;
  if (Found->IsAlive.isFalse())
    In.erase(Found);
}

Snapshot Memory::join(Expr IsFirst, const Snapshot &First,
                      const Snapshot &Second) {
  Snapshot Joined;
  ArrayRef<Presence> Left = First, Right = Second;
  while (!Left.empty() || !Right.empty()) {
    ObjectId Id = std::min(Left.empty() ? UINT32_MAX : Left[0].Id,
                           Right.empty() ? UINT32_MAX : Right[0].Id);
    auto Take = [&](ArrayRef<Presence> &Side) -> const Presence * {
      if (!Side.empty() && Side[0].Id == Id)
        return std::exchange(Side, Side.drop_front()).data();
      return Space[Id].isGlobal() ? &firstValueOf(Id) : nullptr;
    };
    const Presence *Then = Take(Left), *Else = Take(Right);
    if (Then && Else) {
      Joined.push_back({Id, select(IsFirst, Then->IsAlive, Else->IsAlive),
                        merge(IsFirst, Then->Bytes, Else->Bytes),
                        merge(IsFirst, Then->Marks, Else->Marks)});
      continue;
    }
    // Where it never began, nothing points to it, so it may count as alive.
    Presence &Only = Joined.emplace_back(Then ? *Then : *Else);
    if (!Space[Id].Endings.empty())
      Only.IsAlive = Only.IsAlive & (Then ? IsFirst : ~IsFirst);
  }
  return Joined;
}

} // namespace hornbeam::symbolic
