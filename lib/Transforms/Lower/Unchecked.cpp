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
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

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
  if (I.isIntDivRem() && isDisabled("div-by-zero"))
    return B
        .either(B.CreateIsNull(Right), Any,
                [&] { return Parts{checkedBinary(I, Left, Right)}; })
        .front();
  bool CanWrap = isa<OverflowingBinaryOperator>(I) && !I.isShift();
  return CanWrap && isDisabled("signed-overflow") ? Plain().front() : nullptr;
}

bool FunctionTranslation::isUncheckedAccess(const Instruction &I) {
  const Value *Base = getUnderlyingObject(getLoadStorePointerOperand(&I));
  Type *Ty = getLoadStoreType(const_cast<Instruction *>(&I));
  return (Ty->isIntOrPtrTy() || Ty->isFloatTy() || Ty->isDoubleTy()) &&
         DL.typeSizeEqualsStoreSize(Ty) && !I.isVolatile() &&
         isDisabled(isa<AllocaInst, GlobalVariable>(Base) ? "bounds"
                                                          : "pointer");
}

// A byte that is not there has any value, and a write to it is lost.
Parts FunctionTranslation::uncheckedAccess(const Instruction &I) {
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
