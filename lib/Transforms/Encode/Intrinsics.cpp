//===- Intrinsics.cpp - Integer intrinsics --------------------------------===//

#include "Encode/Intrinsics.h"
#include "Prepare/Calls.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam {
namespace {

class IntrinsicLowering {
public:
  IntrinsicLowering(ArrayRef<Number> Args, Arithmetic &A, Emitter &E)
      : Args(Args), X(Args.front()), Width(X.Width), A(A), E(E) {}

  SmallVector<Number, 2> lower(Intrinsic::ID Id) {
    if (const auto *Binary = dyn_cast<BinaryOpIntrinsic>(E.At))
      return overflowing(*Binary);
    switch (Id) {
    case Intrinsic::smax:
    case Intrinsic::smin:
    case Intrinsic::umax:
    case Intrinsic::umin:
      return {A.select(A.compare(MinMaxIntrinsic::getPredicate(Id), X, Args[1]),
                       X, Args[1])};
    case Intrinsic::scmp:
    case Intrinsic::ucmp:
      return {threeWay(Id == Intrinsic::scmp ? CmpInst::ICMP_SLT
                                             : CmpInst::ICMP_ULT)};
    case Intrinsic::abs:
      return {absolute()};
    case Intrinsic::ctpop:
      return {population()};
    case Intrinsic::ctlz:
    case Intrinsic::cttz:
      return {zeros(Id == Intrinsic::ctlz)};
    case Intrinsic::bswap:
      return {reversed(8)};
    case Intrinsic::bitreverse:
      return {reversed(1)};
    case Intrinsic::fshl:
    case Intrinsic::fshr:
      return {funnelShift(Id == Intrinsic::fshl)};
    case Intrinsic::is_constant:
      return {A.constant(0, 1)};
    default:
      return {};
    }
  }

private:
  Number constant(int64_t Value) const { return A.constant(Value, Width); }
  Term isNegative(const Number &N) {
    return A.compare(CmpInst::ICMP_SLT, N, constant(0));
  }

  SmallVector<Number, 2> overflowing(const BinaryOpIntrinsic &Call) {
    Opcode Op = Call.getBinaryOp();
    Arithmetic::Checked Result = A.exact(Op, X, Args[1], Call.isSigned());
    if (isa<WithOverflowInst>(Call))
      return {A.select(Result.Fits, Result.Value, A.binary(Op, X, Args[1])),
              Arithmetic::flag(negation(Result.Fits))};
    // A signed sum or difference overflows on the side of its first operand.
    Number Limit = Call.isSigned()
                       ? A.select(isNegative(X),
                                  A.constant(APInt::getSignedMinValue(Width)),
                                  A.constant(APInt::getSignedMaxValue(Width)))
                       : constant(Op == Instruction::Add ? -1 : 0);
    return {A.select(Result.Fits, Result.Value, Limit)};
  }

  /// The flag says that an edge case is undefined. Optimised code may compute
  /// that case and drop the result.
  void requireIfFlagged(const Term &Condition) {
    if (Args[1].T.is_true() && !E.At->hasMetadata(marker::Speculative))
      E.require(PropertyKind::Overflow, Condition);
  }

  Number threeWay(Comparison Below) {
    unsigned Wide = E.At->getType()->getIntegerBitWidth();
    return A.select(
        A.compare(Below, X, Args[1]), A.constant(-1, Wide),
        A.resize(Arithmetic::flag(A.compare(Below, Args[1], X)), Wide, false));
  }

  Number absolute() {
    requireIfFlagged(
        negation(A.equal(X, A.constant(APInt::getSignedMinValue(Width)))));
    return A.select(isNegative(X), A.binary(Instruction::Sub, constant(0), X),
                    X);
  }

  Number population() {
    E.Result.SuitsBits = true;
    Number Count = constant(0);
    for (unsigned Bit = 0; Bit < Width; ++Bit)
      Count = A.binary(Instruction::Add, Count,
                       A.resize(A.extract(X, Bit, 1), Width, false));
    return Count;
  }

  Number zeros(bool Leading) {
    E.Result.SuitsBits |= !Leading;
    requireIfFlagged(negation(A.isZero(X)));
    Number Count = constant(0);
    for (unsigned Length = 1; Length <= Width; ++Length) {
      Term AllZero =
          Leading ? A.compare(
                        CmpInst::ICMP_ULT, X,
                        A.constant(APInt::getOneBitSet(Width, Width - Length)))
                  : A.isZero(A.extract(X, 0, Length));
      Count = A.select(AllZero, constant(Length), Count);
    }
    return Count;
  }

  Number reversed(unsigned Unit) {
    E.Result.SuitsBits = true;
    Number Result = A.extract(X, 0, Unit);
    for (unsigned Bit = Unit; Bit < Width; Bit += Unit)
      Result = A.concat(Result, A.extract(X, Bit, Unit));
    return Result;
  }

  Number funnelShift(bool Left) {
    Number Both = A.concat(X, Args[1]);
    Number Amount =
        A.resize(A.binary(Instruction::URem, Args[2], constant(Width)),
                 2 * Width, false);
    return A.extract(
        A.binary(Left ? Instruction::Shl : Instruction::LShr, Both, Amount),
        Left ? Width : 0, Width);
  }

  ArrayRef<Number> Args;
  const Number &X;
  unsigned Width;
  Arithmetic &A;
  Emitter &E;
};

} // namespace

SmallVector<Number, 2> lowerIntrinsic(Intrinsic::ID Id, ArrayRef<Number> Args,
                                      Arithmetic &A, Emitter &E) {
  if (Args.empty())
    return {};
  return IntrinsicLowering(Args, A, E).lower(Id);
}

} // namespace hornbeam
