//===- Objects.cpp - Slots, and their exposure ----------------------------===//

#include "Abstract/Memory/Objects.h"
#include "Core/Hints.h"
#include "Core/Objects.h"

using namespace llvm;

namespace hornbeam::abstract {

Objects::Objects(const core::Program &P)
    : Code(P), WordWidth(P.IR->getDataLayout().getPointerSizeInBits()),
      HasMarks(core::hasMarks(P)), Zero(constant(0, WordWidth)),
      Slots(FirstSlot) {}

SlotId Objects::slotFor(const Value &Site, uint64_t Context) {
  auto [It, IsNew] = Ids.try_emplace({&Site, Context}, Slots.size());
  if (!IsNew)
    return It->second;
  Slot &New = Slots.emplace_back(Slot{&Site});
  if (std::optional<uint64_t> Bytes = core::sizeOf(Site))
    New.Size = word(*Bytes);
  New.IsConstant = isa<Function>(Site) || core::isReadOnly(Site) ||
                   core::hasTrait(Site, core::Trait::DeclaredConst);
  const Type *Declared = core::declaredTypeOf(Site);
  New.MayBeText = !New.Size || !Declared ||
                  (Declared->isArrayTy() &&
                   Declared->getArrayElementType()->isIntegerTy(8));
  return It->second;
}

SlotId Objects::olderThan(SlotId Latest) {
  Slot &Own = Slots[Latest];
  if (Own.Older == 0) {
    Own.Older = Slots.size();
    Slots.push_back(
        {Own.Site, Own.Size, Own.IsConstant, Own.MayBeText, /*IsOlder=*/true});
    if (Own.IsExposed)
      expose(Own.Older);
  }
  return Own.Older;
}

const SmallSetVector<SlotId, 2> &Objects::pointeesOf(SlotId Id) {
  Slot &Own = Slots[Id];
  if (const auto *Global = dyn_cast<GlobalVariable>(Own.Site);
      Global && !std::exchange(Own.HasInitialPointees, true))
    for (const core::InitialPiece &Piece : core::initialPieces(*Global))
      if (Piece.Target)
        Own.Pointees.insert(slotFor(*Piece.Target));
  return Own.Pointees;
}

void Objects::notePointee(SlotId Holder, SlotId Pointee) {
  if (Pointee < FirstSlot || !Slots[Holder].Pointees.insert(Pointee))
    return;
  Slots[Pointee].Holders.insert(Holder);
  if (Slots[Holder].Leaks)
    expose(Pointee);
}

std::vector<SlotId> Objects::reachableFrom(ArrayRef<SlotId> Roots) {
  SetVector<SlotId, std::vector<SlotId>> Found(Roots.begin(), Roots.end());
  for (size_t Next = 0; Next < Found.size(); ++Next)
    for (SlotId Pointee : pointeesOf(Found[Next]))
      Found.insert(Pointee);
  return Found.takeVector();
}

void Objects::expose(SlotId Id, bool AsHandler) {
  if (Id < FirstSlot)
    return;
  Slots[Id].IsLost |= !AsHandler;
  if (Slots[Id].IsExposed)
    return;
  raise(Slots[Id].IsExposed);
  Exposed.push_back(Id);
  leakContents(Id);
  if (Slots[Id].Older != 0)
    expose(Slots[Id].Older);
}

void Objects::leakContents(SlotId Id) {
  if (!std::exchange(Slots[Id].Leaks, true))
    for (SlotId Pointee : pointeesOf(Id))
      expose(Pointee);
}

void Objects::exposeExported() {
  if (!std::exchange(HasExposedExports, true))
    for (const GlobalObject &Global : Code.IR->global_objects())
      if (core::hasTrait(Global, core::Trait::Exported))
        expose(slotFor(Global));
}

} // namespace hornbeam::abstract
