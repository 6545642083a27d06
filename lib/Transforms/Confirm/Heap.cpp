//===- Heap.cpp - The interpreter's memory --------------------------------===//

#include "Confirm/Heap.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hornbeam::confirm {

/// Between objects, so that a pointer just outside one still finds it.
constexpr uint64_t Gap = 64;

void undefined(PropertyKind Kind) {
  throw Stop{"it has undefined behaviour (" + kindName(Kind).str() + ")", Kind};
}

std::optional<uint8_t> Object::get(uint64_t Offset) const {
  auto It = Pages.find(Offset / PageSize);
  int Entry = It != Pages.end() ? It->second[Offset % PageSize] : IsZeroed - 1;
  return Entry < 0 ? std::nullopt : std::optional<uint8_t>(Entry);
}

void Object::set(uint64_t Offset, std::optional<uint8_t> Byte) {
  auto [It, IsNew] = Pages.try_emplace(Offset / PageSize);
  if (IsNew)
    It->second.fill(IsZeroed ? 0 : -1);
  It->second[Offset % PageSize] = static_cast<int16_t>(Byte ? *Byte : -1);
}

void Object::forget() {
  Pages = decltype(Pages)();
  IsZeroed = false;
  LastOverwrite.reset();
}

void Object::doubt() {
  for (auto &Page : make_second_range(Pages))
    for (int16_t &Entry : Page)
      if (Entry >= 0)
        Entry += Doubted;
  IsZeroed = false;
}

std::optional<uint8_t> Object::previous(uint64_t Offset) const {
  auto It = Pages.find(Offset / PageSize);
  int Entry = It != Pages.end() ? It->second[Offset % PageSize] : -1;
  return Entry < -1 ? std::optional<uint8_t>(Entry - Doubted) : std::nullopt;
}

Datum Heap::allocate(uint64_t Size, const Value *Site, uint64_t Alignment) {
  uint64_t Base = alignTo(NextAddress, std::max(Alignment, Gap));
  uint64_t Limit = maxUIntN(PointerBits) - (uint64_t(1) << 20);
  if (Base > Limit || Size > Limit - Base)
    throw Stop{"it needs more memory than the target can address", {}};
  NextAddress = Base + Size + Gap;
  Object &New = Objects.emplace_back();
  New.Base = Base;
  New.Size = Size;
  New.Site = Site;
  return {APInt(PointerBits, Base), &New};
}

Datum Heap::pointerAt(const APInt &Address) {
  uint64_t At = Address.getZExtValue();
  auto Nearest = partition_point(Objects, [&](const Object &O) {
    return O.Base + O.Size + Gap / 2 <= At;
  });
  bool IsNear = Nearest != Objects.end() && Nearest->Base - Gap / 2 <= At;
  return {Address, IsNear ? &*Nearest : nullptr};
}

uint64_t Heap::check(const Datum &Pointer, uint64_t Size, bool Writes) {
  const Object *O = Pointer.Target;
  if (!O && Pointer.Bits.ult(1 << 16))
    undefined(PropertyKind::Null);
  if (!O || O->IsOpaque)
    throw Stop{"it uses a pointer of unknown origin", {}};
  if (!O->IsAlive && !O->IsHeap)
    throw Stop{"it uses a local variable after the end of its life", {}};
  if (!O->IsAlive)
    undefined(PropertyKind::Lifetime);
  uint64_t Offset = Pointer.Bits.getZExtValue() - O->Base;
  if (Offset > O->Size || Size > O->Size - Offset)
    undefined(PropertyKind::Bounds);
  if (Writes && O->IsConstant)
    throw Stop{"it writes to a constant", {}};
  return Offset;
}

} // namespace hornbeam::confirm
