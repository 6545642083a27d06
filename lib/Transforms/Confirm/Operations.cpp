//===- Operations.cpp - Instructions that only compute --------------------===//

#include "Confirm/Operations.h"
#include "Memory/Shapes.h"
#include "Prepare/Calls.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace hornbeam::confirm {

static APInt ringOperation(const Instruction &I, const APInt &A,
                           const APInt &B) {
  bool Overflows = false, IsSigned = I.hasNoSignedWrap();
  APInt Result;
  if (I.getOpcode() == Instruction::Add)
    Result = IsSigned ? A.sadd_ov(B, Overflows) : A.uadd_ov(B, Overflows);
  else if (I.getOpcode() == Instruction::Sub)
    Result = IsSigned ? A.ssub_ov(B, Overflows) : A.usub_ov(B, Overflows);
  else
    Result = IsSigned ? A.smul_ov(B, Overflows) : A.umul_ov(B, Overflows);
  if (Overflows && (IsSigned || I.hasNoUnsignedWrap()))
    undefined(PropertyKind::Overflow);
  return Result;
}

static APInt binaryOperation(const Instruction &I, const APInt &A,
                             const APInt &B) {
  unsigned Op = I.getOpcode();
  if (I.isShift() && B.uge(A.getBitWidth()) &&
      !I.hasMetadata(marker::Speculative))
    undefined(PropertyKind::Shift);
  if (I.isIntDivRem() && B.isZero())
    undefined(PropertyKind::Division);
  if ((Op == Instruction::SDiv || Op == Instruction::SRem) &&
      A.isMinSignedValue() && B.isAllOnes())
    undefined(PropertyKind::Overflow);
  switch (Op) {
  case Instruction::UDiv:
    return A.udiv(B);
  case Instruction::SDiv:
    return A.sdiv(B);
  case Instruction::URem:
    return A.urem(B);
  case Instruction::SRem:
    return A.srem(B);
  case Instruction::Shl:
    return A.shl(B);
  case Instruction::LShr:
    return A.lshr(B);
  case Instruction::AShr:
    return A.ashr(B);
  case Instruction::And:
    return A & B;
  case Instruction::Or:
    return A | B;
  case Instruction::Xor:
    return A ^ B;
  default:
    return ringOperation(I, A, B);
  }
}

/// Slow, but it knows floats and every intrinsic.
static Data foldAsConstants(const Instruction &I, ArrayRef<APInt> Operands) {
  const DataLayout &DL = I.getModule()->getDataLayout();
  SmallVector<Constant *> Constants;
  for (auto [Operand, Bits] : zip(I.operands(), Operands))
    Constants.push_back(ConstantExpr::getBitCast(
        ConstantInt::get(I.getContext(), Bits), Operand->getType()));
  if (const auto *Call = dyn_cast<CallBase>(&I))
    Constants.push_back(Call->getCalledFunction());
  const Constant *Folded =
      ConstantFoldInstOperands(const_cast<Instruction *>(&I), Constants, DL);

  Data Result;
  for (auto [Position, L] : enumerate(leavesOf(I.getType(), DL))) {
    const Constant *Part =
        Folded ? leafOfConstant(Folded, Position, DL) : nullptr;
    if (const auto *Integer = dyn_cast_or_null<ConstantInt>(Part))
      Result.push_back({Integer->getValue()});
    else if (const auto *Float = dyn_cast_or_null<ConstantFP>(Part))
      Result.push_back({Float->getValueAPF().bitcastToAPInt()});
    else if (!isa_and_nonnull<UndefValue>(Part))
      throw Stop{"it has an operation that cannot be evaluated", {}};
    else if (I.hasMetadata(marker::Speculative))
      Result.push_back({APInt(DL.getTypeSizeInBits(L.Ty), 0)});
    else
      undefined(PropertyKind::Overflow);
  }
  return Result;
}

Data compute(const Instruction &I, ArrayRef<APInt> Operands) {
  if (Operands.empty() || !I.getOperand(0)->getType()->isIntOrPtrTy())
    return foldAsConstants(I, Operands);
  if (isa<BinaryOperator>(I))
    return {{binaryOperation(I, Operands[0], Operands[1])}};
  if (const auto *Test = dyn_cast<ICmpInst>(&I))
    return {{APInt(
        1, ICmpInst::compare(Operands[0], Operands[1], Test->getPredicate()))}};
  if (isa<SExtInst>(I))
    return {{Operands[0].sext(I.getType()->getIntegerBitWidth())}};
  if (isa<ZExtInst, TruncInst, PtrToIntInst>(I))
    return {{Operands[0].zextOrTrunc(I.getType()->getIntegerBitWidth())}};
  if (const auto *Call = dyn_cast<IntrinsicInst>(&I);
      Call && Call->getIntrinsicID() == Intrinsic::is_constant)
    return {{APInt(1, 0)}};
  return foldAsConstants(I, Operands);
}

} // namespace hornbeam::confirm
