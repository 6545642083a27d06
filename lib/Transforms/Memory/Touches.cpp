//===- Touches.cpp - The bytes that an instruction uses -------------------===//

#include "Memory/Touches.h"
#include "Core/Core.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;

namespace hornbeam {

using core::Primitive;

static Touch touch(const Instruction &By, const Value *Pointer, bool Writes,
                   std::optional<uint64_t> Bytes) {
  // Sums of such offsets are far from wrapping around.
  constexpr unsigned MaxBits = 24;
  Touch New{&By, Pointer, Writes};
  if (Bytes && isUInt<MaxBits>(*Bytes))
    New.Bytes = *Bytes;
  const DataLayout &DL = By.getModule()->getDataLayout();
  ConstantRange Offsets(APInt(DL.getPointerSizeInBits(), 0));
  while (const auto *Gep = dyn_cast<GetElementPtrInst>(Pointer)) {
    core::Displacement Step(*Gep);
    ConstantRange Indices = ConstantRange::fromKnownBits(
        computeKnownBits(Step.Index, DL), /*IsSigned=*/true);
    Offsets =
        Offsets.add(Indices.multiply(APInt(Offsets.getBitWidth(), Step.Scale)));
    Pointer = Gep->getPointerOperand();
  }
  if (!isa<GlobalVariable, AllocaInst>(Pointer))
    return New;
  New.Named = Pointer;
  if (New.Bytes && Offsets.getMinSignedBits() <= MaxBits) {
    New.Begin = Offsets.getSignedMin().getSExtValue();
    New.End = Offsets.getSignedMax().getSExtValue() + *New.Bytes;
  }
  return New;
}

SmallVector<Touch, 2> touchesOf(const Instruction &I) {
  auto Of = [&](unsigned Position, bool Writes,
                std::optional<uint64_t> Bytes = std::nullopt) {
    return touch(I, I.getOperand(Position), Writes, Bytes);
  };
  auto SizeOf = [&](const Value &V) {
    return I.getModule()
        ->getDataLayout()
        .getTypeStoreSize(V.getType())
        .getFixedValue();
  };
  auto Length = [&]() -> std::optional<uint64_t> {
    const auto *Fixed = dyn_cast<ConstantInt>(I.getOperand(2));
    return Fixed ? std::optional(Fixed->getLimitedValue()) : std::nullopt;
  };
  if (isa<LoadInst>(I))
    return {Of(0, false, SizeOf(I))};
  if (isa<StoreInst>(I))
    return {Of(1, true, SizeOf(*I.getOperand(0)))};
  switch (core::primitiveOf(I).value_or(Primitive::Check)) {
  case Primitive::Copy:
    return {Of(0, true, Length()), Of(1, false, Length())};
  case Primitive::Fill:
    return {Of(0, true, Length())};
  case Primitive::Unwritten:
    return {Of(1, false, SizeOf(*I.getOperand(0)))};
  case Primitive::MarkUnwritten:
    return {Of(1, true, SizeOf(*I.getOperand(0)))};
  case Primitive::Uninitialise:
  case Primitive::Scramble:
  case Primitive::Supply:
    return {Of(0, true)};
  default:
    return {};
  }
}

} // namespace hornbeam
