//===- State.cpp - The parts in which two states differ -------------------===//

#include "Abstract/Memory/State.h"

using namespace llvm;

namespace hornbeam::abstract {

const Block *InitialMemory::find(SlotId Id) {
  const auto *Global = dyn_cast<GlobalObject>(Table[Id].Site);
  return Global ? &Made.try_emplace(Id, *Global, Table).first->second : nullptr;
}

static Ref<Frame> mergeFrames(Merger &Rule, const Ref<Frame> &Left,
                              const Ref<Frame> &Right) {
  if (Left == Right)
    return Left;
  Ref<Frame> Both = new Frame{{}, Left->Registers};
  for (auto [Own, Other] : zip_equal(Both->Registers, Right->Registers))
    if (Own != Other)
      Own = Rule.exact(Own, Other);
  Both->Caller = mergeFrames(Rule, Left->Caller, Right->Caller);
  return Both;
}

State mergeStates(Merger &Rule, const State &Left, const State &Right,
                  Backdrop &Behind, bool FollowsRight) {
  State Both = FollowsRight ? Right : Left;
  Both.Top = mergeFrames(Rule, Left.Top, Right.Top);
  Left.Blocks.diff(
      Right.Blocks, [&](SlotId Id, const Block *First, const Block *Second) {
        First = First ? First : Behind.find(Id);
        Second = Second ? Second : Behind.find(Id);
        Rule.HasGrown |= !First;
        if (!Second && FollowsRight)
          return;
        Block New = First && Second ? Block::merge(Rule, *First, *Second)
                                    : *(First ? First : Second);
        if (!First || !Second)
          New.change(/*OnlyExact=*/true, [&](const Scalar &Each) {
            return Rule.alone(Each, /*IsLeft=*/First);
          });
        if (!Rule.IsTest)
          Both.Blocks.set(Id, std::move(New));
      });
  return Both;
}

} // namespace hornbeam::abstract
