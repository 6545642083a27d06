//===- Shapes.cpp - Taking values and addresses apart ---------------------===//

#include "Memory/Shapes.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace hornbeam {

SmallVector<Leaf, 1> leavesOf(Type *Ty, const DataLayout &DL) {
  SmallVector<Leaf, 1> Leaves;
  auto AddMember = [&](Type *Member, uint64_t Offset) {
    for (Leaf Inner : leavesOf(Member, DL))
      Leaves.push_back({Offset + Inner.Offset, Inner.Ty});
  };
  if (auto *Struct = dyn_cast<StructType>(Ty)) {
    for (auto [I, Member] : enumerate(Struct->elements()))
      AddMember(Member, DL.getStructLayout(Struct)->getElementOffset(I));
  } else if (Ty->isArrayTy()) {
    Type *Element = Ty->getArrayElementType();
    for (uint64_t I = 0; I < Ty->getArrayNumElements(); ++I)
      AddMember(Element, I * DL.getTypeAllocSize(Element));
  } else if (Ty->isSized()) {
    Leaves.push_back({0, Ty});
  }
  return Leaves;
}

unsigned firstLeaf(Type *Aggregate, ArrayRef<unsigned> Indices,
                   const DataLayout &DL) {
  unsigned First = 0;
  for (unsigned Index : Indices) {
    for (unsigned Before = 0; Before < Index; ++Before)
      First += leavesOf(ExtractValueInst::getIndexedType(Aggregate, Before), DL)
                   .size();
    Aggregate = ExtractValueInst::getIndexedType(Aggregate, Index);
  }
  return First;
}

const Constant *leafOfConstant(const Constant *C, unsigned LeafIndex,
                               const DataLayout &DL) {
  for (unsigned Member = 0; C->getType()->isAggregateType();) {
    const Constant *Part = C->getAggregateElement(Member++);
    unsigned Count = leavesOf(Part->getType(), DL).size();
    if (LeafIndex >= Count) {
      LeafIndex -= Count;
    } else {
      C = Part;
      Member = 0;
    }
  }
  return C;
}

std::pair<const Constant *, int64_t>
splitConstantPointer(const Constant *C, const DataLayout &DL) {
  APInt Offset(DL.getIndexTypeSizeInBits(C->getType()), 0);
  const auto *Base = dyn_cast<GlobalObject>(
      C->stripAndAccumulateConstantOffsets(DL, Offset, true));
  // A weak declaration may be null.
  if (!Base || !isa<Function, GlobalVariable>(Base) ||
      Base->hasExternalWeakLinkage())
    return {nullptr, 0};
  return {Base, Offset.getSExtValue()};
}

ElementOffset splitOffset(const GEPOperator &Gep, const DataLayout &DL) {
  ElementOffset Result;
  uint64_t Constant = 0;
  for (auto It = gep_type_begin(Gep); It != gep_type_end(Gep); ++It) {
    const auto *Index = dyn_cast<ConstantInt>(It.getOperand());
    if (StructType *Struct = It.getStructTypeOrNull()) {
      Constant +=
          DL.getStructLayout(Struct)->getElementOffset(Index->getZExtValue());
      continue;
    }
    uint64_t Scale = It.getSequentialElementStride(DL);
    if (Index)
      Constant += Scale * Index->getValue().sextOrTrunc(64).getZExtValue();
    else if (Scale != 0)
      Result.Scaled.emplace_back(It.getOperand(), Scale);
  }
  Result.Constant = static_cast<int64_t>(Constant);
  return Result;
}

std::pair<const Value *, uint64_t> splitLength(const Value *Length) {
  using namespace PatternMatch;
  const Value *Count = nullptr;
  uint64_t Constant = 0;
  if (match(Length, m_Shl(m_Value(Count), m_ConstantInt(Constant))) &&
      Constant < 31)
    return {Count, uint64_t(1) << Constant};
  if (match(Length, m_c_Mul(m_Value(Count), m_ConstantInt(Constant))) &&
      Constant != 0 && isUInt<31>(Constant))
    return {Count, Constant};
  return {Length, 1};
}

} // namespace hornbeam
