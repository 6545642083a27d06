//===- Accesses.cpp - Loads, stores and copies ----------------------------===//

#include "Abstract/Domains/Floats.h"
#include "Abstract/Memory/Memory.h"
#include "Abstract/Values/Compute.h"

using namespace llvm;

namespace hornbeam::abstract {

using core::Primitive;

const Block *Memory::find(SlotId Id) const {
  if (Id < FirstSlot)
    return nullptr;
  const Block *Own = Now.Blocks.find(Id);
  return Own ? Own : Behind.find(Id);
}

Block &Memory::edit(SlotId Id) {
  return Now.Blocks.find(Id) ? Now.Blocks.edit(Id)
                             : Now.Blocks.set(Id, *Behind.find(Id));
}

/// The scalar that a load of this type makes of its bytes.
Scalar Memory::convert(const Scalar &Value, Type &Ty) {
  if (Ty.isPointerTy() && Table.HasStrayPointers && Value.mentions(Invalid)) {
    Eye.expose(Value);
    return Scalar::leadingTo(Unknown);
  }
  if (Ty.isPointerTy())
    return Eye.asPointer(Value);
  if (Value.Bits)
    return reinterpret(Now.Known, Value.Bits, hasKeys(Ty));
  unsigned Width = Table.Code.IR->getDataLayout().getTypeStoreSizeInBits(&Ty);
  return reinterpret(Now.Known, Eye.asInteger(Value, Width), hasKeys(Ty));
}

Scalar Memory::load(const Scalar &From, Type &Ty, Sym &Terminator) {
  unsigned Size = Table.Code.IR->getDataLayout().getTypeStoreSize(&Ty);
  Targets Sources = Eye.targetsOf(From);
  std::optional<Scalar> All;
  for (const Target &Each : Sources) {
    const Block *Holder = find(Each.Slot);
    Place At{Each.Offset, Each.Size,
             Sources.size() == 1 && Holder && Holder->IsSingle};
    Contents::Glimpse Found{};
    if (Holder && isUntracked(Each.Slot)) {
      Table.leakContents(Each.Slot);
      Holder = nullptr;
    } else if (Holder) {
      Found = Holder->read(Eye, At, Size);
    }
    if (Sources.size() > 1 || !Holder) {
      Scalar Next = Eye.detach(convert(Found.Value, Ty));
      All = All ? Merger(Eye).plain(*All, Next) : Next;
      continue;
    }
    if (!Found.IsExact && retireAmong(Found.Value))
      return load(From, Ty, Terminator);
    Scalar Loaded =
        convert(Found.IsExact ? Found.Value
                              : attach(Eye.detach(Found.Value), Now.Known),
                Ty);
    if (Found.IsExact || Loaded.isConstant())
      return Loaded;
    if (Ty.isIntegerTy(8) && !Found.Value.Address && Now.Known.hasRelations())
      if (Terminator = Holder->findTerminator(Eye, At); Terminator)
        define(Loaded.Bits, CharacterOpcode, {At.Offset, Terminator});
    if (At.IsSure)
      edit(Each.Slot).remember(Eye, At, Size, Loaded, Found);
    return Loaded;
  }
  return attach(Eye.detach(*All), Now.Known);
}

/// Whether it is too far from any constant to be a device's address.
static bool mayBeAnywhere(const Knowledge &Known, const Target &At) {
  constexpr uint64_t MaxDeviceBytes = 1 << 20;
  return At.Slot == Unknown ||
         (At.Slot == Bare &&
          Known.numberOf(At.Offset).range().isSizeLargerThan(MaxDeviceBytes));
}

void Memory::change(const Scalar &To, function_ref<void()> Escaping,
                    function_ref<void(Block &, SlotId, const Place &)> Write) {
  Targets All = Eye.targetsOf(To);
  for (const Target &Each : All) {
    if (const Block *Holder = find(Each.Slot)) {
      Place At{Each.Offset, Each.Size, All.size() == 1 && Holder->IsSingle};
      noteWrite(Each.Slot);
      Block &Changed = edit(Each.Slot);
      Changed.IsChanged = true;
      Write(Changed, Each.Slot, At);
    } else if (Each.Slot < Dangling &&
               !(Each.Slot == Bare && Each.Offset->Initial.is(0))) {
      Escaping();
    }
  }
  if (any_of(All, [&](const Target &Each) {
        return mayBeAnywhere(Now.Known, Each);
      })) {
    Table.exposeExported();
    clobberExposed();
  }
}

void Memory::notePointees(SlotId Holder, const Scalar &Value) {
  if (Value.Address)
    for (const Target &Each : Value.Address->All)
      Table.notePointee(Holder, Each.Slot);
}

void Memory::store(const Scalar &To, Scalar Value, unsigned Size,
                   bool MayFill) {
  if (Value.Bits)
    Value = resize(Now.Known, Value.Bits, 8 * Size, /*IsSigned=*/false);
  // A function whose address is in a device's register is a handler.
  auto Escape = [&] {
    Eye.expose(Value);
    Table.RunsOutsideCode |= bool(Value.Address);
  };
  change(To, Escape, [&](Block &Holder, SlotId Id, const Place &At) {
    notePointees(Id, Value);
    Holder.write(Eye, At, Size, Value, {MayFill, Table[Id].MayBeText});
  });
}

Sym Memory::loadMarks(const Scalar &From, unsigned Width) {
  unsigned Size = divideCeil(Width, 8);
  Number All = Number::none(8 * Size);
  for (const Target &Each : Eye.targetsOf(From)) {
    const Block *Holder = find(Each.Slot);
    if (!Holder || isUntracked(Each.Slot))
      return anySymbol(Width);
    Scalar Own =
        Holder->Marks->read(Eye, {Each.Offset, Each.Size, false}, Size).Value;
    All = All.join(Now.Known.numberOf(Eye.asInteger(Own, 8 * Size)));
  }
  return makeSymbol(resize(All, Width, /*IsSigned=*/false));
}

void Memory::storeMarks(const Scalar &To, const Sym &Marks, bool MayFill) {
  unsigned Size = divideCeil(Marks->width(), 8);
  if (Table.HasMarks)
    change(
        To, [] {},
        [&](Block &Holder, SlotId, const Place &At) {
          Holder.Marks->write(
              Eye, At, Size,
              resize(Now.Known, Marks, 8 * Size, /*IsSigned=*/false), MayFill);
        });
}

void Memory::copy(const Scalar &To, const Scalar &From, const Sym &Length) {
  if (Now.Known.numberOf(Length).is(0))
    return;
  // The bytes are taken first, as the two may overlap.
  SmallVector<std::pair<Place, Block>, 1> Sources;
  SmallVector<SlotId> Pointees;
  for (const Target &Each : Eye.targetsOf(From)) {
    const Block *Holder = find(Each.Slot);
    if (Holder && !isUntracked(Each.Slot)) {
      Sources.emplace_back(Place{Each.Offset, Each.Size, false}, *Holder);
      append_range(Pointees, Table.pointeesOf(Each.Slot));
      continue;
    }
    if (Holder)
      Table.leakContents(Each.Slot);
    Sources.emplace_back(Place{Table.word(0), Length, false},
                         Block(Table.HasMarks));
    Sources.back().second.replace({}, {});
  }
  auto Escape = [&] {
    exposeContents(From);
    Table.RunsOutsideCode |= !Pointees.empty();
  };
  change(To, Escape, [&](Block &Holder, SlotId Id, Place At) {
    for (SlotId Pointee : Pointees)
      Table.notePointee(Id, Pointee);
    At.IsSure &= Sources.size() == 1;
    for (const auto &[Start, Source] : Sources)
      Holder.copy(Eye, At, Source, Start, Length);
  });
}

void Memory::fill(const Scalar &To, const Sym &Byte, const Sym &Length) {
  if (!Now.Known.numberOf(Length).is(0))
    change(
        To, [] {},
        [&](Block &Holder, SlotId, const Place &At) {
          Holder.fill(Eye, At, Byte, Length);
        });
}

void Memory::replace(const Scalar &Whole, Primitive Op) {
  change(
      Whole, [] {},
      [&](Block &Holder, SlotId Id, const Place &At) {
        if (Op == Primitive::Uninitialise && At.IsSure)
          return Holder.replace(Scalar::leadingTo(Invalid),
                                constant(UINT8_MAX, 8));
        // The new bytes may be the old ones.
        Table.leakContents(Id);
        Holder.replace({}, Op == Primitive::Supply && At.IsSure ? constant(0, 8)
                                                                : Scalar());
      });
}

} // namespace hornbeam::abstract
