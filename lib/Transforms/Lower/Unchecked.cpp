//===- Unchecked.cpp - Operations whose check a pragma disables -----------===//
//
// Elsewhere, undefined behaviour that is not checked is assumed absent. But
// code under `#pragma CPROVER check disable` means to have it, so here the
// execution goes on, as it does in CBMC.
//
//===----------------------------------------------------------------------===//

#include "Lower/Translation.h"
#include "hornbeam/Transforms/Clang.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace hornbeam::lowering {

bool FunctionTranslation::isDisabled(StringRef Check) {
  Attribute Stretches = From.getFnAttribute(UncheckedAttribute);
  if (!Stretches.isValid() || !At || !At->getDebugLoc())
    return false;
  unsigned Line = At->getDebugLoc().getLine();
  for (StringRef Stretch : split(Stretches.getValueAsString(), '\n')) {
    SmallVector<StringRef, 4> Fields;
    Stretch.split(Fields, ' ', /*MaxSplit=*/3);
    unsigned First = 0, Last = 0;
    if (Fields.size() == 4 && Fields[0] == Check &&
        to_integer(Fields[1], First) && to_integer(Fields[2], Last) &&
        First <= Line && Line <= Last &&
        sys::fs::equivalent(Fields[3], locate(*At).File)) {
      Shared.P.Assumptions.insert("where a pragma disables CBMC's check \"" +
                                  Check.str() +
                                  "\", what would fail it does no harm");
      return true;
    }
  }
  return false;
}

bool FunctionTranslation::isDisabled(PropertyKind Kind) {
  return (Kind == PropertyKind::Overflow && isDisabled("signed-overflow")) ||
         (Kind == PropertyKind::Shift && isDisabled("undefined-shift")) ||
         (Kind == PropertyKind::Division && isDisabled("div-by-zero"));
}

Value *FunctionTranslation::uncheckedBinary(const Instruction &I, Value *Left,
                                            Value *Right) {
  auto Op = static_cast<Instruction::BinaryOps>(I.getOpcode());
  auto Plain = [&] { return Parts{B.CreateBinOp(Op, Left, Right)}; };
  auto Any = [&] {
    return unmodelled(Left->getType(), "an undefined operation");
  };
  if (I.isShift() && isDisabled("undefined-shift")) {
    Value *Width = ConstantInt::get(Left->getType(),
                                    Left->getType()->getIntegerBitWidth() - 1);
    return B.either(B.CreateICmpULE(Right, Width), Plain, Any).front();
  }
  if (I.isIntDivRem()) {
    unsigned Width = Left->getType()->getIntegerBitWidth();
    SmallVector<Value *> Faults;
    if (isDisabled("div-by-zero"))
      Faults.push_back(B.CreateIsNull(Right));
    if ((Op == Instruction::SDiv || Op == Instruction::SRem) &&
        isDisabled("signed-overflow"))
      Faults.push_back(B.CreateAnd(
          B.CreateICmpEQ(Left, B.getInt(APInt::getSignMask(Width))),
          B.CreateICmpEQ(Right, B.getInt(APInt::getAllOnes(Width)))));
    auto Checked = [&] { return Parts{checkedBinary(I, Left, Right)}; };
    return Faults.empty() ? nullptr
                          : B.either(B.CreateOr(Faults), Any, Checked).front();
  }
  bool CanWrap = isa<OverflowingBinaryOperator>(I) && !I.isShift();
  return CanWrap && isDisabled("signed-overflow") ? Plain().front() : nullptr;
}

/// The addresses at which \p I reads or writes.
static SmallVector<const Value *, 2> placesOf(const Instruction &I) {
  if (const auto *Copy = dyn_cast<MemTransferInst>(&I))
    return {Copy->getRawDest(), Copy->getRawSource()};
  if (isa<LoadInst, MemIntrinsic, AtomicRMWInst, AtomicCmpXchgInst>(I))
    return {I.getOperand(0)};
  if (isa<StoreInst>(I))
    return {I.getOperand(1)};
  return {};
}

/// CBMC checks such an access as "bounds", and any other as "pointer".
constexpr StringLiteral NamedAccess = "hornbeam.named";

void markNamedAccesses(Module &M) {
  auto IsNamed = [](const Value *Place) {
    return isa<AllocaInst, GlobalVariable>(getUnderlyingObject(Place));
  };
  for (Function &F : M)
    if (F.hasFnAttribute(UncheckedAttribute))
      for (Instruction &I : instructions(F))
        if (!placesOf(I).empty() && all_of(placesOf(I), IsNamed))
          I.setMetadata(NamedAccess, MDNode::get(M.getContext(), {}));
}

bool FunctionTranslation::isUncheckedAccess(const Instruction &I) {
  return Opts.IsCbmcHarness && !placesOf(I).empty() &&
         isDisabled(I.hasMetadata(NamedAccess) ? "bounds" : "pointer");
}

Parts FunctionTranslation::uncheckedAccess(const Instruction &I) {
  const auto *Block = dyn_cast<MemIntrinsic>(&I);
  Type *Ty = isa<LoadInst>(I) ? I.getType()
                              : I.getOperand(!isa<StoreInst>(I))->getType();
  if (isa<LoadInst, StoreInst>(I) && !I.isVolatile() &&
      DL.typeSizeEqualsStoreSize(Ty) &&
      (Ty->isIntOrPtrTy() || Ty->isFloatTy() || Ty->isDoubleTy()))
    return uncheckedScalar(I);
  Value *Bytes =
      Block ? B.CreateZExtOrTrunc(scalar(Block->getLength()), B.getWordTy())
            : B.getWord(DL.getTypeStoreSize(Ty));
  SmallVector<Value *> AreValid;
  for (const Value *Place : placesOf(I))
    AreValid.push_back(askAboutPointer("r_ok", {scalar(Place), Bytes}));
  return B.either(
      B.CreateOr(B.CreateIsNull(Bytes), B.CreateAnd(AreValid)),
      [&] { return translateChecked(I); },
      [&] {
        return unknown(I, "an unchecked access outside its object",
                       /*Returns=*/true);
      });
}

// A byte that is not there has any value, and a write to it is lost.
Parts FunctionTranslation::uncheckedScalar(const Instruction &I) {
  Value *Pointer = scalar(getLoadStorePointerOperand(&I));
  Value *Stored = isa<StoreInst>(I) ? scalar(I.getOperand(0)) : nullptr;
  Type *Ty = Stored ? Stored->getType() : I.getType();
  int64_t Size = DL.getTypeStoreSize(Ty);
  auto Access = [&](Value *Start, Type *Part, Value *New,
                    function_ref<Parts()> Otherwise) {
    Value *IsValid =
        askAboutPointer("r_ok", {Start, B.getWord(DL.getTypeStoreSize(Part))});
    auto Plain = [&] {
      if (New)
        B.CreateStore(New, Start);
      return New ? Parts() : Parts{B.CreateLoad(Part, Start)};
    };
    return B.either(IsValid, Plain, Otherwise);
  };
  return Access(Pointer, Ty, Stored, [&] {
    Type *Whole = B.getIntNTy(8 * Size);
    Value *Bits = Stored ? B.CreateBitOrPointerCast(Stored, Whole)
                         : ConstantInt::get(Whole, 0);
    for (int64_t Byte = 0; Byte < Size; ++Byte) {
      Value *New =
          Stored ? B.CreateTrunc(B.CreateLShr(Bits, 8 * Byte), B.getInt8Ty())
                 : nullptr;
      Parts Read = Access(B.advance(Pointer, Byte), B.getInt8Ty(), New, [&] {
        return Stored ? Parts()
                      : unmodelled(B.getInt8Ty(), "a read outside any object");
      });
      if (!Stored)
        Bits = B.CreateOr(
            Bits, B.CreateShl(B.CreateZExt(Read.front(), Whole), 8 * Byte));
    }
    return Stored ? Parts() : Parts{B.CreateBitOrPointerCast(Bits, Ty)};
  });
}

} // namespace hornbeam::lowering
