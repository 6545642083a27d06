//===- Operations.cpp - Instructions that only compute --------------------===//

#include "Execute/Operations.h"
#include "Core/Core.h"
#include "Core/Rounding.h"
#include "llvm/ADT/APSInt.h"
#include "llvm/IR/IntrinsicInst.h"
#include <cmath>

using namespace llvm;

namespace hornbeam::execute {

constexpr RoundingMode Nearest = RoundingMode::NearestTiesToEven;

static APInt binary(unsigned Op, const APInt &A, const APInt &B) {
  // Only a value that is in doubt gets here with a divisor of zero.
  if (Instruction::isIntDivRem(Op) && B.isZero())
    return A;
  switch (Op) {
  case Instruction::Add:
    return A + B;
  case Instruction::Sub:
    return A - B;
  case Instruction::Mul:
    return A * B;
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
  default:
    return A ^ B;
  }
}

static bool fits(core::FitTest Test, const APInt &A, const APInt &B) {
  unsigned Wide = 2 * A.getBitWidth() + 1;
  auto Extend = [&](const APInt &N) {
    return Test.IsSigned ? N.sext(Wide) : N.zext(Wide);
  };
  return Extend(binary(Test.Op, A, B)) == binary(Test.Op, Extend(A), Extend(B));
}

static APInt integerIntrinsic(Intrinsic::ID Id, ArrayRef<Datum> Args) {
  const APInt &X = Args[0].Bits;
  unsigned Width = X.getBitWidth();
  switch (Id) {
  case Intrinsic::ctpop:
    return {Width, X.popcount()};
  case Intrinsic::ctlz:
    return {Width, X.countl_zero()};
  case Intrinsic::cttz:
    return {Width, X.countr_zero()};
  case Intrinsic::bswap:
    return X.byteSwap();
  case Intrinsic::bitreverse:
    return X.reverseBits();
  default: {
    unsigned Amount = Args[2].Bits.urem(Width);
    return X.concat(Args[1].Bits)
        .extractBits(Width, Id == Intrinsic::fshl ? Width - Amount : Amount);
  }
  }
}

static APFloat floatIntrinsic(Intrinsic::ID Id, ArrayRef<APFloat> Args) {
  APFloat X = Args[0];
  switch (Id) {
  case Intrinsic::fabs:
    return abs(X);
  case Intrinsic::sqrt: // IEEE 754 leaves the host no choice.
    return &X.getSemantics() == &APFloat::IEEEsingle()
               ? APFloat(std::sqrt(X.convertToFloat()))
               : APFloat(std::sqrt(X.convertToDouble()));
  case Intrinsic::fma:
    X.fusedMultiplyAdd(Args[1], Args[2], Nearest);
    return X;
  default:
    X.roundToIntegral(core::roundingOf(Id));
    return X;
  }
}

static APInt computeFloat(const Instruction &I, ArrayRef<Datum> Operands) {
  SmallVector<APFloat, 3> Args;
  for (const Datum &Operand : Operands)
    Args.emplace_back(I.getOperand(0)->getType()->getFltSemantics(),
                      Operand.Bits);
  APFloat X = Args[0];
  bool IsExact = false;
  switch (I.getOpcode()) {
  case Instruction::FCmp:
    return {1, FCmpInst::compare(X, Args[1], cast<FCmpInst>(I).getPredicate())};
  case Instruction::FPToSI:
  case Instruction::FPToUI: {
    APSInt Whole(I.getType()->getIntegerBitWidth(), isa<FPToUIInst>(I));
    X.convertToInteger(Whole, RoundingMode::TowardZero, &IsExact);
    return std::move(Whole);
  }
  case Instruction::FPExt:
  case Instruction::FPTrunc:
    X.convert(I.getType()->getFltSemantics(), Nearest, &IsExact);
    break;
  case Instruction::FNeg:
    X.changeSign();
    break;
  case Instruction::FAdd:
    X.add(Args[1], Nearest);
    break;
  case Instruction::FSub:
    X.subtract(Args[1], Nearest);
    break;
  case Instruction::FMul:
    X.multiply(Args[1], Nearest);
    break;
  case Instruction::FDiv:
    X.divide(Args[1], Nearest);
    break;
  case Instruction::FRem:
    X.mod(Args[1]);
    break;
  default:
    X = floatIntrinsic(cast<IntrinsicInst>(I).getIntrinsicID(), Args);
  }
  return X.bitcastToAPInt();
}

APInt compute(const Instruction &I, ArrayRef<Datum> Operands) {
  const APInt &First = Operands[0].Bits;
  if (isa<SelectInst>(I))
    return Operands[First.isOne() ? 1 : 2].Bits;
  if (isa<BitCastInst>(I))
    return First;
  if (I.getOperand(0)->getType()->isFloatingPointTy())
    return computeFloat(I, Operands);
  switch (I.getOpcode()) {
  case Instruction::ICmp:
    return {1, ICmpInst::compare(First, Operands[1].Bits,
                                 cast<ICmpInst>(I).getPredicate())};
  case Instruction::SExt:
    return First.sext(I.getType()->getIntegerBitWidth());
  case Instruction::ZExt:
  case Instruction::Trunc:
    return First.zextOrTrunc(I.getType()->getIntegerBitWidth());
  case Instruction::SIToFP:
  case Instruction::UIToFP: {
    APFloat Result(I.getType()->getFltSemantics());
    Result.convertFromAPInt(First, isa<SIToFPInst>(I), Nearest);
    return Result.bitcastToAPInt();
  }
  case Instruction::Call:
    if (const auto *Call = dyn_cast<IntrinsicInst>(&I))
      return integerIntrinsic(Call->getIntrinsicID(), Operands);
    return {1, fits(*core::fitTestOf(*core::primitiveOf(I)), First,
                    Operands[1].Bits)};
  default:
    return binary(I.getOpcode(), First, Operands[1].Bits);
  }
}

} // namespace hornbeam::execute
