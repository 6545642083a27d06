//===- Intrinsics.cpp - Integer intrinsics --------------------------------===//

#include "Encode/Intrinsics.h"

using namespace llvm;

namespace hornbeam {
namespace {

class IntrinsicLowering {
public:
  IntrinsicLowering(ArrayRef<Number> Args, Arithmetic &A, Emitter &E)
      : Args(Args), X(Args.front()), Width(X.Width), A(A), E(E) {}

  Number lower(Intrinsic::ID Id) {
    switch (Id) {
    case Intrinsic::ctpop:
      return population();
    case Intrinsic::ctlz:
    case Intrinsic::cttz:
      return zeros(Id == Intrinsic::ctlz);
    case Intrinsic::bswap:
      return reversed(8);
    case Intrinsic::bitreverse:
      return reversed(1);
    case Intrinsic::fshl:
    case Intrinsic::fshr:
      return funnelShift(Id == Intrinsic::fshl);
    default:
      throw GiveUp("an intrinsic of Core has no encoding");
    }
  }

private:
  Number constant(int64_t Value) const { return A.constant(Value, Width); }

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

Number lowerIntrinsic(Intrinsic::ID Id, ArrayRef<Number> Args, Arithmetic &A,
                      Emitter &E) {
  return IntrinsicLowering(Args, A, E).lower(Id);
}

} // namespace hornbeam
