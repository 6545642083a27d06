//===- Outside.cpp - What code outside does in a run ----------------------===//
//
// A function without a body overwrites what it is passed, and leaves the rest
// as it is. That is one of its behaviours, so it makes a violation but no
// proof.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Execute/Machine.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;

namespace hornbeam::execute {

using Kind = Tag::Kind;

void Machine::forEachPointerByte(Object &O,
                                 function_ref<void(uint64_t, Byte)> Visit) {
  if (!O.IsAlive)
    return;
  contentsOf(O).forEachPage([&](uint64_t Start, Span Page, uint64_t Size) {
    Result.Steps += Size / 8;
    for (uint64_t At = 0; At < Size && Start + At < O.Size; ++At) {
      Byte B = (Page + At).get();
      if (B.is(Kind::Lazy) && !(Chosen.empty() && Replaced.empty())) {
        LazyKey Key = keyOf(B.Origin, O.Base + Start + At);
        B = Chosen.contains(Key) ? Chosen[Key] : Replaced.lookup(Key);
      }
      if (B.is(Kind::Address))
        Visit(Start + At, B);
    }
  });
}

std::vector<Tag> Machine::reachableFrom(Tag Root) {
  SetVector<uint32_t> Found;
  Found.insert(Root.id());
  std::vector<Tag> Live;
  for (size_t Next = 0; Next < Found.size(); ++Next) {
    Tag Each(Kind::Address, Found[Next]);
    if (Memory[Each].IsAlive)
      Live.push_back(Each);
    forEachPointerByte(Memory[Each],
                       [&](uint64_t, Byte B) { Found.insert(B.Origin.id()); });
  }
  return Live;
}

/// What it leads to follows when that can matter.
void Machine::expose(Tag Pointer) {
  Object &O = Memory[Pointer];
  if (O.IsExposed)
    return;
  O.IsExposed = O.HasNewPointers = true;
  Exposed.emplace_back(Kind::Address, Pointer.id());
  if (const auto *F = dyn_cast_or_null<Function>(O.Site))
    ExposedFunction = F;
}

void Machine::exposeContents(Object &O) {
  forEachPointerByte(O, [&](uint64_t, Byte B) { expose(B.Origin); });
}

void Machine::escape(Tag Pointer) {
  for (Tag Each : reachableFrom(Pointer)) {
    expose(Each);
    if (const auto *F = dyn_cast_or_null<Function>(Memory[Each].Site)) {
      Result.SkippedCallback = F;
      dependOn(Tag());
    }
  }
  // Code outside may look there again, after a function has been stored.
  if (Result.IsOnlyPath && !Memory[Pointer].IsReadOnly &&
      any_of(*Program.P.IR,
             [](const Function &F) { return F.hasAddressTaken(); }))
    dependOn(Tag());
}

static bool canChange(const Object &O) {
  return O.IsAlive && !O.IsReadOnly &&
         !(O.Site && core::hasTrait(*O.Site, core::Trait::DeclaredConst));
}

void Machine::overwrite(const Op &O) {
  const Slot &Pointer = in(O.A);
  if (!Pointer.Origin.is(Kind::Address)) {
    // It may be the address of anything that is exposed.
    if (Pointer.Unsure != 0)
      dependOn(Tag());
    return;
  }
  StringRef Name = core::textOf(*O.Source);
  for (Tag Each : reachableFrom(Pointer.Origin)) {
    Object &Target = Memory[Each];
    if (!canChange(Target))
      continue;
    Byte New = lazyByte(Origin::Kind::Supplied);
    if (Each == Pointer.Origin && !Name.empty()) {
      Origins.back().By = cast<CallInst>(O.Source);
      Origins.back().Call = ForeignCalls.lookup(Name) - 1;
      Origins.back().Argument = Pointer.Bits;
    }
    supply(Each, New);
  }
}

void Machine::supply(Tag Pointer, Byte New) {
  Object &Target = Memory[Pointer];
  SmallVector<std::pair<uint64_t, Byte>> Pointers;
  forEachPointerByte(
      Target, [&](uint64_t At, Byte B) { Pointers.emplace_back(At, B); });
  for (auto [At, B] : Pointers) {
    // The low bytes of an aligned address are sure, and so were not visited.
    uint64_t Start = At - B.Origin.position();
    for (uint64_t Low = Start; Low < At && Start <= At; ++Low)
      Replaced.try_emplace(keyOf(New.Origin, Target.Base + Low),
                           Target.Bytes.at(Low).get());
    Replaced[keyOf(New.Origin, Target.Base + At)] = B;
  }
  Target.Bytes = Contents(Target.Size, New);
  markAll(Pointer, {});
}

void Machine::runOutside(const Op &O) {
  StringRef Text = core::textOf(*O.Source);
  bool IsUnknown = O.Primitive == core::Primitive::Unknown;
  if (!IsUnknown && ++ForeignCalls[Text] == 1 && !Text.empty())
    Result.Externals.insert(Text.str());

  HasRunOutside = true;
  erase_if(Exposed, [&](Tag Each) { return !Memory[Each].IsAlive; });
  // The list grows as it is read.
  for (size_t Next = 0; Next < Exposed.size(); ++Next, ++Result.Steps) {
    Object &Target = Memory[Exposed[Next]];
    if (Target.HasNewPointers)
      exposeContents(Target);
    Target.HasNewPointers = false;
    if (!canChange(Target))
      continue;
    doubtMarks(Exposed[Next], Text);
    // The library's own state has only the values that its models give it.
    if (core::hasMark(*O.Source, core::Mark::Overwrites) && Target.Site &&
        !Target.Site->getName().starts_with("__hornbeam_"))
      supply(Exposed[Next], lazyByte(Origin::Kind::Supplied));
    Target.IsShared |= !IsUnknown;
    Target.MayHaveEnded |= IsUnknown && Target.IsHeap;
    if (IsUnknown)
      Target.Bytes = Contents(Target.Size, {0, UINT8_MAX, doubt(Text)});
  }
  if (IsUnknown && in(O.A).Bits == 0 && !Blocked)
    Blocked = doubt(Text);
  // The caller of a library need not call what it was given.
  if (ExposedFunction && !Text.empty())
    Result.SkippedCallback = ExposedFunction;
  if (ExposedFunction || !Result.IsOnlyPath)
    dependOn(Tag());
}

} // namespace hornbeam::execute
