//===- Numbers.cpp - Instructions on symbolic numbers ---------------------===//

#include "Execute/Symbolic/Numbers.h"
#include "Core/Core.h"
#include "Core/Rounding.h"
#include "Execute/Bits/Floats.h"
#include "Execute/Operations.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam::symbolic {

Expr compare(CmpInst::Predicate Test, Expr X, Expr Y) {
  if (ICmpInst::isEquality(Test))
    return Test == CmpInst::ICMP_EQ ? equal(X, Y) : ~equal(X, Y);
  if (ICmpInst::isGT(Test) || ICmpInst::isLE(Test))
    std::swap(X, Y);
  Expr IsLess = CmpInst::isSigned(Test) ? lessSigned(X, Y) : less(X, Y);
  return CmpInst::isStrictPredicate(Test) ? IsLess : ~IsLess;
}

static Expr negateIf(Expr Condition, Expr X) {
  return select(Condition, -X, X);
}
static Expr magnitude(Expr X) { return negateIf(signOf(X), X); }

static Expr binary(unsigned Opcode, Expr X, Expr Y) {
  switch (Opcode) {
  case Instruction::Add:
    return X + Y;
  case Instruction::Sub:
    return X - Y;
  case Instruction::Mul:
    return X * Y;
  case Instruction::UDiv:
    return divide(X, Y);
  case Instruction::URem:
    return remainder(X, Y);
  case Instruction::SDiv:
    return negateIf(signOf(X) ^ signOf(Y), divide(magnitude(X), magnitude(Y)));
  case Instruction::SRem:
    return negateIf(signOf(X), remainder(magnitude(X), magnitude(Y)));
  case Instruction::Shl:
    return shiftLeft(X, Y);
  case Instruction::LShr:
    return shiftRight(X, Y);
  case Instruction::AShr:
    return shiftSigned(X, Y);
  case Instruction::And:
    return X & Y;
  case Instruction::Or:
    return X | Y;
  default:
    return X ^ Y;
  }
}

static Expr fits(core::FitTest Test, Expr X, Expr Y) {
  if (!Test.IsSigned)
    return Test.Op == Instruction::Add   ? atMost(X, ~Y)
           : Test.Op == Instruction::Sub ? atMost(Y, X)
                                         : mulFits(X, Y);
  unsigned Width = X.width();
  ConstantRange Exact = X->Range.signExtend(2 * Width).binaryOp(
      Test.Op, Y->Range.signExtend(2 * Width));
  if (Exact.getMinSignedBits() <= Width)
    return flag(true);
  Expr Result = binary(Test.Op, X, Y), Differ = signOf(X) ^ signOf(Y);
  if (Test.Op != Instruction::Mul)
    return (Test.Op == Instruction::Add ? Differ : ~Differ) |
           equal(signOf(Result), signOf(X));
  // If the magnitudes fit without a sign, the product has the sign it should.
  return mulFits(magnitude(X), magnitude(Y)) &
         (equal(X, 0) | equal(Y, 0) | equal(signOf(Result), Differ));
}

static Expr reversed(Expr X, unsigned PartWidth) {
  Expr Result = slice(X, 0, PartWidth);
  for (unsigned Low = PartWidth; Low < X.width(); Low += PartWidth)
    Result = concat(Result, slice(X, Low, PartWidth));
  return Result;
}

static Expr integerIntrinsic(Intrinsic::ID Id, ArrayRef<Expr> Args) {
  Expr X = Args[0];
  unsigned Width = X.width();
  switch (Id) {
  case Intrinsic::ctpop: {
    Expr Count = constant(0, Width);
    for (unsigned Bit = 0; Bit < Width; ++Bit)
      Count = Count + resize(slice(X, Bit, 1), Width);
    return Count;
  }
  case Intrinsic::ctlz:
  case Intrinsic::cttz: {
    Expr Count = constant(Width, Width);
    for (unsigned Zeros = Width; Zeros-- > 0;)
      Count =
          select(slice(X, Id == Intrinsic::cttz ? Zeros : Width - 1 - Zeros, 1),
                 constant(Zeros, Width), Count);
    return Count;
  }
  case Intrinsic::bswap:
    return reversed(X, 8);
  case Intrinsic::bitreverse:
    return reversed(X, 1);
  default: {
    Expr Both = concat(X, Args[1]);
    Expr Count = resize(remainder(Args[2], constant(Width, Width)), 2 * Width);
    return Id == Intrinsic::fshl ? slice(shiftLeft(Both, Count), Width, Width)
                                 : slice(shiftRight(Both, Count), 0, Width);
  }
  }
}

static Expr floatIntrinsic(Intrinsic::ID Id, const Floats &Format,
                           ArrayRef<Expr> Args) {
  if (Id == Intrinsic::sqrt)
    return Format.squareRoot(Args[0]);
  if (Id == Intrinsic::fma)
    return Format.multiplyAdd(Args[0], Args[1], Args[2]);
  return Format.roundToIntegral(Args[0], core::roundingOf(Id));
}

static Expr compareFloats(CmpInst::Predicate Test, const Floats &Format, Expr X,
                          Expr Y) {
  // A predicate's four bits stand for equal, greater, less and unordered.
  Expr Outcomes[] = {Format.equal(X, Y), Format.less(Y, X), Format.less(X, Y),
                     Format.isNaN(X) | Format.isNaN(Y)};
  Expr Holds = flag(false);
  for (auto [Bit, Outcome] : enumerate(Outcomes))
    if (Test >> Bit & 1)
      Holds = Holds | Outcome;
  return Holds;
}

/// LLVM's own result for constants; null if that is a NaN, which has free bits.
static Expr foldFloat(const Instruction &I, ArrayRef<Expr> Operands) {
  SmallVector<execute::Datum, 3> Known;
  for (Expr Operand : Operands)
    Known.push_back(execute::Datum::sure(Operand.value()));
  APInt Result = execute::compute(I, Known);
  bool IsNaN = I.getType()->isFloatingPointTy() &&
               APFloat(I.getType()->getFltSemantics(), Result).isNaN();
  return IsNaN ? Expr() : constant(Result);
}

static Expr computeFloat(const Instruction &I, ArrayRef<Expr> Operands) {
  Expr X = Operands.front(), Y = Operands.back();
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  if (isa<UnaryOperator>(I))
    return Floats::withSign(X, ~signOf(X));
  if (Call && Call->getIntrinsicID() == Intrinsic::fabs)
    return Floats::withSign(X, flag(false));
  if (all_of(Operands, std::mem_fn(&Expr::isConstant)))
    if (Expr Folded = foldFloat(I, Operands))
      return Folded;

  Type *From = I.getOperand(0)->getType(), *To = I.getType();
  unsigned Width = To->getPrimitiveSizeInBits();
  if (From->isX86_FP80Ty() || To->isX86_FP80Ty())
    return variable(Width);
  Floats Format((From->isFloatingPointTy() ? From : To)->getFltSemantics());
  switch (I.getOpcode()) {
  case Instruction::FAdd:
    return Format.add(X, Y);
  case Instruction::FSub:
    return Format.subtract(X, Y);
  case Instruction::FMul:
    return Format.multiply(X, Y);
  case Instruction::FDiv:
    return Format.divide(X, Y);
  case Instruction::FCmp:
    return compareFloats(cast<FCmpInst>(I).getPredicate(), Format, X, Y);
  case Instruction::FPToSI:
  case Instruction::FPToUI:
    return Format.toInteger(X, Width);
  case Instruction::SIToFP:
  case Instruction::UIToFP:
    return Format.fromInteger(X, isa<SIToFPInst>(I));
  case Instruction::FPExt:
  case Instruction::FPTrunc:
    return Format.convert(X, Floats(To->getFltSemantics()));
  case Instruction::Call:
    return floatIntrinsic(Call->getIntrinsicID(), Format, Operands);
  default:
    return variable(Width);
  }
}

Expr compute(const Instruction &I, ArrayRef<Expr> Operands) {
  Expr X = Operands.front(), Y = Operands.back();
  if (isa<BitCastInst>(I))
    return X;
  if (I.getType()->isFloatingPointTy() ||
      I.getOperand(0)->getType()->isFloatingPointTy())
    return computeFloat(I, Operands);
  switch (I.getOpcode()) {
  case Instruction::ICmp:
    return compare(cast<ICmpInst>(I).getPredicate(), X, Y);
  case Instruction::SExt:
    return resizeSigned(X, I.getType()->getIntegerBitWidth());
  case Instruction::ZExt:
  case Instruction::Trunc:
    return resize(X, I.getType()->getIntegerBitWidth());
  case Instruction::Call:
    if (const auto *Call = dyn_cast<IntrinsicInst>(&I))
      return integerIntrinsic(Call->getIntrinsicID(), Operands);
    return fits(*core::fitTestOf(*core::primitiveOf(I)), X, Y);
  default:
    return binary(I.getOpcode(), X, Y);
  }
}

} // namespace hornbeam::symbolic
