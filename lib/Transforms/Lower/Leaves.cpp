//===- Leaves.cpp - Taking types and constants apart ----------------------===//

#include "Lower/Leaves.h"

using namespace llvm;

namespace hornbeam::lowering {

/// How many members a struct, an array or a vector has; nothing for a scalar.
static std::optional<uint64_t> countMembers(Type *Ty) {
  if (const auto *Vector = dyn_cast<FixedVectorType>(Ty))
    return Vector->getNumElements();
  if (!Ty->isAggregateType())
    return std::nullopt;
  return Ty->isArrayTy() ? Ty->getArrayNumElements()
                         : Ty->getStructNumElements();
}

static Leaf member(Type *Ty, uint64_t Position, const DataLayout &DL) {
  if (auto *Struct = dyn_cast<StructType>(Ty))
    return {DL.getStructLayout(Struct)->getElementOffset(Position),
            Struct->getElementType(Position)};
  Type *Element = Ty->getContainedType(0);
  return {Position * DL.getTypeAllocSize(Element), Element};
}

SmallVector<Leaf, 1> leavesOf(Type *Ty, const DataLayout &DL) {
  if (Ty->isPointerTy())
    return {{0, PointerType::getUnqual(Ty->getContext())}};
  if (Ty->isPPC_FP128Ty())
    return {{0, Type::getInt128Ty(Ty->getContext())}};
  if (Ty->isIntegerTy() || Ty->isFloatingPointTy())
    return {{0, Ty}};
  SmallVector<Leaf, 1> Leaves;
  if (!Ty->isSized() || Ty->isScalableTy())
    return Leaves;
  for (uint64_t Position : seq(countMembers(Ty).value_or(0))) {
    Leaf Outer = member(Ty, Position, DL);
    for (Leaf Inner : leavesOf(Outer.Ty, DL))
      Leaves.push_back({Outer.Offset + Inner.Offset, Inner.Ty});
  }
  return Leaves;
}

bool isUnderstood(Type *Ty) {
  if (countMembers(Ty))
    return all_of(Ty->subtypes(), isUnderstood);
  if (Ty->isPointerTy())
    return Ty->getPointerAddressSpace() == 0;
  return Ty->isIntegerTy() || Ty->isVoidTy() || Ty->isLabelTy() ||
         (Ty->isFloatingPointTy() && !Ty->isPPC_FP128Ty());
}

bool isPackedVector(Type *Ty, const DataLayout &DL) {
  return Ty->isVectorTy() && DL.getTypeSizeInBits(Ty->getScalarType()) !=
                                 DL.getTypeAllocSizeInBits(Ty->getScalarType());
}

unsigned firstLeaf(Type *Aggregate, ArrayRef<unsigned> Indices,
                   const DataLayout &DL) {
  unsigned First = 0;
  for (unsigned Index : Indices) {
    for (unsigned Before = 0; Before < Index; ++Before)
      First += leavesOf(member(Aggregate, Before, DL).Ty, DL).size();
    Aggregate = member(Aggregate, Index, DL).Ty;
  }
  return First;
}

static std::string bytesOf(const APInt &Bits) {
  APInt Whole = Bits.zext(alignTo(Bits.getBitWidth(), 8));
  std::string Bytes;
  for (unsigned Bit = 0; Bit < Whole.getBitWidth(); Bit += 8)
    Bytes += static_cast<char>(Whole.extractBitsAsZExtValue(8, Bit));
  return Bytes;
}

static void describeScalar(const Constant &C, const DataLayout &DL,
                           ConstantPart &Part) {
  unsigned PointerBits = DL.getPointerSizeInBits();
  const auto *Expression = dyn_cast<ConstantExpr>(&C);
  if (const auto *Integer = dyn_cast<ConstantInt>(&C)) {
    Part.Bytes = bytesOf(Integer->getValue());
  } else if (const auto *Float = dyn_cast<ConstantFP>(&C)) {
    Part.Bytes = bytesOf(Float->getValueAPF().bitcastToAPInt());
  } else if (Expression && Expression->isCast() &&
             Expression->getType()->isIntOrPtrTy() &&
             DL.getTypeSizeInBits(C.getType()) == PointerBits &&
             DL.getTypeSizeInBits(Expression->getOperand(0)->getType()) ==
                 PointerBits) {
    describeScalar(*Expression->getOperand(0), DL, Part);
  } else if (C.getType()->isPointerTy() && isUnderstood(C.getType())) {
    APInt Offset(PointerBits, 0);
    Part.Target = dyn_cast<GlobalValue>(
        C.stripAndAccumulateConstantOffsets(DL, Offset, true));
    Part.TargetOffset = Offset.getSExtValue();
  }
}

void forEachPart(const Constant &C, const DataLayout &DL,
                 function_ref<void(const ConstantPart &)> Visit,
                 uint64_t Offset) {
  // Padding is zero in an object with static storage.
  if (C.isNullValue() || isa<UndefValue>(C))
    return;
  ConstantPart Part{Offset, &C};
  if (const auto *Data = dyn_cast<ConstantDataSequential>(&C)) {
    Part.Bytes = Data->getRawDataValues();
  } else if (!countMembers(C.getType())) {
    describeScalar(C, DL, Part);
  } else if (!isa<ConstantExpr>(C) && !isPackedVector(C.getType(), DL)) {
    for (uint64_t Position : seq(*countMembers(C.getType())))
      forEachPart(*C.getAggregateElement(Position), DL, Visit,
                  Offset + member(C.getType(), Position, DL).Offset);
    return;
  }
  Visit(Part);
}

} // namespace hornbeam::lowering
