//===- Lifetimes.cpp - Objects begin and end ------------------------------===//
//
// When an object ends, the pointers to it become Dangling, and its slot is
// free. That cannot be done for an object of the Backdrop, whose block stays.
//
//===----------------------------------------------------------------------===//

#include "Abstract/Memory/Memory.h"

using namespace llvm;

namespace hornbeam::abstract {

static Scalar redirected(Viewer Eye, const Scalar &Value, SlotId From,
                         SlotId To) {
  if (!Value.mentions(From))
    return Value;
  Targets All = Value.Address->All;
  Target *Old =
      find_if(All, [&](const Target &Each) { return Each.Slot == From; });
  Target New = To == Dangling ? Target{To, nullptr, nullptr, Old->Guard} : *Old;
  New.Slot = To;
  All.erase(Old);
  Target *Place =
      partition_point(All, [&](const Target &Each) { return Each.Slot < To; });
  if (Place == All.end() || Place->Slot != To) {
    All.insert(Place, New);
    return Scalar(std::move(All));
  }
  for (Sym Target::*Part : {&Target::Offset, &Target::Size})
    if (New.*Part != Place->*Part)
      Place->*Part = makeSymbol(
          Eye.Known.numberOf(New.*Part).join(Eye.Known.numberOf(Place->*Part)));
  Place->IsInside &= New.IsInside;
  Place->Guard = All.size() == 1 ? flag(true) : anySymbol(1);
  return Scalar(std::move(All));
}

static bool holds(const Frame *Own, SlotId Id) {
  for (; Own; Own = Own->Caller.get())
    if (any_of(Own->Registers,
               [&](const Scalar &Each) { return Each.mentions(Id); }))
      return true;
  return false;
}

// The Backdrop has no pointer to an object that it lacks.
bool Memory::isReferenced(SlotId Id) const {
  return holds(Now.Top.get(), Id) ||
         any_of(Table[Id].Holders, [&](SlotId Other) {
           const Block *Holder = Now.Blocks.find(Other);
           return Other != Id && Holder && Holder->mentions(Id);
         });
}

void Memory::redirect(SlotId From, SlotId To) {
  auto Replace = [&](const Scalar &Each) {
    return redirected(Eye, Each, From, To);
  };
  for (Ref<Frame> *Own = &Now.Top; holds(Own->get(), From);
       Own = &(*Own)->Caller)
    for (Scalar &Each : unshare(*Own).Registers)
      Each = Replace(Each);
  for (SlotId Id : Table[From].Holders)
    if (const Block *Holder = Now.Blocks.find(Id);
        Holder && Holder->mentions(From)) {
      Now.Blocks.edit(Id).change(/*OnlyExact=*/false, Replace);
      Table.notePointee(Id, To);
    }
}

SlotId Memory::addToOlder(SlotId Latest, Block Own) {
  SlotId Older = Table.olderThan(Latest);
  const Block *Others = find(Older);
  if (Others && (Behind.find(Older) || isReferenced(Older)))
    Own = Block::pool(Eye, *Others, std::move(Own));
  Now.Blocks.set(Older, std::move(Own));
  return Older;
}

void Memory::retire(SlotId Latest) {
  SlotId Older = addToOlder(Latest, *Now.Blocks.find(Latest));
  Now.Blocks.erase(Latest);
  for (SlotId Pointee : Table[Latest].Pointees)
    Table.notePointee(Older, Pointee);
  redirect(Latest, Older);
}

bool Memory::retireAmong(const Scalar &Value) {
  if (!Value.Address)
    return false;
  for (const Target &Each : Value.Address->All)
    if (SlotId Id = Each.Slot;
        Each.isObject() && Table[Id].isHeap() && Table[Id].Older != 0 &&
        Value.mentions(Table[Id].Older) && Now.Blocks.find(Id) &&
        !Behind.find(Id) && !holds(Now.Top.get(), Id)) {
      retire(Id);
      return true;
    }
  return false;
}

// The latest object has a slot to itself, so that writes to it can replace
// values. The one before it joins the older ones.
Scalar Memory::allocate(SlotId Latest, const Sym &Size) {
  Block New(Table.HasMarks);
  New.IsChanged = true;
  // Callers that are not in this state may point to it.
  if (Behind.find(Latest))
    return Scalar(
        Targets{{addToOlder(Latest, std::move(New)), Table.word(0), Size}});

  if (Now.Blocks.find(Latest) && isReferenced(Latest))
    retire(Latest);
  Now.Blocks.set(Latest, std::move(New));
  return Scalar(Targets{{Latest, Table.word(0), Size}});
}

void Memory::endSurely(SlotId Id) {
  if (Behind.find(Id)) {
    endPerhaps(Id);
    edit(Id).MayBeAlive = false;
    return;
  }
  Now.Blocks.erase(Id);
  redirect(Id, Dangling);
}

void Memory::endPerhaps(SlotId Id) {
  if (const Block *Own = find(Id); Own && !(Own->MayBeDead && Own->IsChanged)) {
    Block &Changed = edit(Id);
    Changed.MayBeDead = Changed.IsChanged = true;
  }
}

void Memory::end(const Scalar &Address) {
  Targets All = Eye.targetsOf(Address);
  for (const Target &Each : All) {
    const Block *Own = find(Each.Slot);
    if (Each.Slot == Unknown)
      endExposed();
    else if (Own && Own->IsSingle && All.size() == 1)
      endSurely(Each.Slot);
    else
      endPerhaps(Each.Slot);
  }
}

void Memory::endLocals(SlotId Latest) {
  // What the Backdrop has under Latest belongs to an outer call.
  if (Now.Blocks.find(Latest) && !Behind.find(Latest))
    endSurely(Latest);
  SlotId Older = Table[Latest].Older;
  if (Older != 0 && Now.Blocks.find(Older))
    Behind.find(Older) ? endPerhaps(Older) : endSurely(Older);
}

void Memory::collect(SlotId Id) {
  if (!find(Id)->MayBeAlive)
    endSurely(Id);
}

} // namespace hornbeam::abstract
