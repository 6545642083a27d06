//===- Outside.cpp - What code outside, and callbacks, may do -------------===//
//
// A callback may be a thread or a signal handler, which runs between any two
// instructions of the rest. So each side knows nothing of the memory that the
// other may write. A callback reaches objects of the rest only as globals, or
// through Unknown pointers.
//
//===----------------------------------------------------------------------===//

#include "Abstract/Memory/Memory.h"

using namespace llvm;

namespace hornbeam::abstract {

bool Memory::isUntracked(SlotId Id) const {
  const Slot &Own = Table[Id];
  bool SharesExposed = Table.IsInCallback || Table.CallbacksChange;
  Table.OutsideSteps += SharesExposed;
  return (Table.IsInCallback ? Own.IsWritten : Own.IsShared) ||
         (SharesExposed && Own.IsExposed && !Own.IsConstant);
}

bool Memory::isStable(const Scalar &Address) const {
  return all_of(Eye.targetsOf(Address), [&](const Target &Each) {
    return Each.isObject() && !isUntracked(Each.Slot);
  });
}

bool Memory::mayEndAnyTime(SlotId Id) const {
  bool FreesExposed = Table.IsInCallback || Table.CallbacksFree;
  Table.OutsideSteps += FreesExposed;
  return FreesExposed && Table[Id].IsExposed && Table[Id].isHeap();
}

void Memory::noteWrite(SlotId Id) {
  Slot &Own = Table[Id];
  if (Table.IsInCallback && Own.IsExposed)
    Table.raise(Table.CallbacksChange);
  if (!Own.isGlobal())
    return;
  Own.IsWritten = true;
  if (Table.IsInCallback)
    Table.raise(Own.IsShared);
}

void Memory::clobber(SlotId Id) {
  const Block *Own = Table[Id].IsConstant ? nullptr : find(Id);
  if (!Own)
    return;
  Table.leakContents(Id);
  noteWrite(Id);
  if (!Own->isClobbered())
    edit(Id).replace({}, {});
}

void Memory::clobberExposed() {
  ++Table.OutsideSteps;
  if (Table.IsInCallback)
    Table.raise(Table.CallbacksChange);
  // Their contents have leaked, so the list does not grow.
  for (SlotId Id : Table.exposed())
    clobber(Id);
}

void Memory::endExposed() {
  ++Table.OutsideSteps;
  if (Table.IsInCallback)
    Table.raise(Table.CallbacksFree);
  for (SlotId Id : Table.exposed())
    if (Table[Id].isHeap())
      endPerhaps(Id);
}

void Memory::exposeContents(const Scalar &Holder) {
  for (const Target &Each : Eye.targetsOf(Holder))
    if (Each.isObject())
      Table.leakContents(Each.Slot);
}

void Memory::overwrite(const Scalar &Argument) {
  Targets All = Eye.targetsOf(Argument);
  SmallVector<SlotId> Roots;
  for (const Target &Each : All)
    if (Each.isObject())
      Roots.push_back(Each.Slot);
  for (SlotId Id : Table.reachableFrom(Roots))
    clobber(Id);
  // It may have held an Unknown pointer, or have been one.
  Table.exposeExported();
  clobberExposed();
  if (const Block *Own = find(All[0].Slot); Own && Own->Marks &&
                                            Own->IsSingle && All.size() == 1 &&
                                            !Table[All[0].Slot].IsConstant)
    edit(All[0].Slot).replace({}, constant(0, 8));
}

void Memory::runOutside(bool MayFree) {
  Table.RunsOutsideCode = true;
  Table.CallbacksGoOutside |= Table.IsInCallback;
  clobberExposed();
  if (MayFree)
    endExposed();
}

} // namespace hornbeam::abstract
