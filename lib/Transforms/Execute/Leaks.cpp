//===- Leaks.cpp - Blocks that nothing points to --------------------------===//
//
// An audit marks what the program can reach, as a garbage collector would: from
// its variables, from the blocks that are not watched, and from the registers
// that it will still read.
//
//===----------------------------------------------------------------------===//

#include "Execute/Machine.h"
#include "Execute/Needed.h"

using namespace llvm;

namespace hornbeam::execute {

using Kind = Tag::Kind;

BitVector Machine::findKept(bool FromOutside) {
  BitVector Kept(Memory.size());
  SmallVector<Tag> Pending;
  auto Keep = [&](Tag Pointer) {
    if (!Kept.test(Pointer.id()))
      Pending.push_back(Pointer);
    Kept.set(Pointer.id());
  };
  auto Follow = [&] {
    while (!Pending.empty())
      forEachPointerByte(Memory[Pending.pop_back_val()],
                         [&](uint64_t, Byte B) { Keep(B.Origin); });
  };
  for (uint32_t Id = 0; Id < Memory.size(); ++Id) {
    Tag Each(Kind::Address, Id);
    if (Memory[Each].IsAlive &&
        (!Watched.contains(Id) || (FromOutside && Memory[Each].IsExposed)))
      Keep(Each);
  }
  Result.Steps += Memory.size();
  Follow();

  for (auto [Depth, Call] : enumerate(Frames)) {
    const Op *Point =
        Depth + 1 < Frames.size() ? Frames[Depth + 1].Caller : Current;
    for (auto [V, Register] : Call.Code->Registers)
      if (Tag Held = Stack[Call.FirstRegister + Register].Origin;
          Held.is(Kind::Address) && !Kept.test(Held.id()) &&
          isNeededAfter(*V, *Point->Source))
        Keep(Held);
  }
  Follow();
  return Kept;
}

bool Machine::isLost(uint32_t Block) {
  return Watched.contains(Block) && !findKept(/*FromOutside=*/true).test(Block);
}

void Machine::audit(bool IsLast) {
  // In a loop, it takes about this share of the time.
  constexpr uint64_t StepsPerOwnStep = 4;
  // Another thread may be about to lose a block, or may still point to one.
  bool IsAlone = count_if(Threads, [](const Thread &Each) {
                   return Each.Now != Thread::State::Ended;
                 }) <= 1;
  Result.HasSkippedAudit =
      !IsAlone || (!IsLast && !Watched.empty() && Result.Steps < NextAuditAt);
  if (Watched.empty() || Result.HasSkippedAudit)
    return;
  uint64_t Before = Result.Steps;
  BitVector Kept = findKept(/*FromOutside=*/false),
            PerhapsKept = findKept(/*FromOutside=*/true);
  NextAuditAt = Result.Steps + StepsPerOwnStep * (Result.Steps - Before);
  for (auto [Id, Property] : Watched) {
    // Code outside may have changed any pointer that it can reach.
    if (Kept.test(Id) &&
        !(HasRunOutside && Memory[Tag(Kind::Address, Id)].IsExposed))
      continue;
    if (PerhapsKept.test(Id) || Blocked) {
      Result.Undecided[Property] =
          Blocked ? explain(*Blocked)
                  : "its address has left the program, which may keep it";
      continue;
    }
    Result.Leaks.insert(Property);
    if (Property == Sought && Id <= Result.LostBlock.value_or(Id))
      Result.LostBlock = Id;
  }
  if (!Result.LostBlock)
    return;
  Result.Failed = Sought;
  stop(Execution::End::Fails, "it loses a block");
}

} // namespace hornbeam::execute
