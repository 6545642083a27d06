//===- Floats.cpp - IEEE floating point -----------------------------------===//

#include "Encode/Intrinsics.h"
#include "Prepare/Calls.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam {
namespace {

bool isSupported(const Type *Ty) {
  return Ty->isIntegerTy() || Ty->isFloatTy() || Ty->isDoubleTy();
}

z3::sort floatSort(const Type *Ty) {
  return Ty->isFloatTy() ? context().fpa_sort(8, 24)
                         : context().fpa_sort(11, 53);
}

Term fromBits(const Term &Bits, const Type *Ty) {
  return Term(Z3_mk_fpa_to_fp_bv(context(), Bits, floatSort(Ty)));
}

class FloatLowering {
public:
  FloatLowering(const Instruction &I, ArrayRef<Number> Operands, Arithmetic &A,
                Emitter &E)
      : I(I), Operands(Operands), A(A), E(E),
        Width(I.getType()->getPrimitiveSizeInBits()) {}

  /// Nothing if there is no exact encoding for it.
  std::optional<Number> lower() {
    z3::context &Z3 = context();
    Term Nearest(Z3_mk_fpa_rne(Z3));
    switch (I.getOpcode()) {
    case Instruction::FAdd:
      return bitsOf(Term(Z3_mk_fpa_add(Z3, Nearest, operand(0), operand(1))));
    case Instruction::FSub:
      return bitsOf(Term(Z3_mk_fpa_sub(Z3, Nearest, operand(0), operand(1))));
    case Instruction::FMul:
      return bitsOf(Term(Z3_mk_fpa_mul(Z3, Nearest, operand(0), operand(1))));
    case Instruction::FDiv:
      return bitsOf(Term(Z3_mk_fpa_div(Z3, Nearest, operand(0), operand(1))));
    case Instruction::FPExt:
    case Instruction::FPTrunc:
      return bitsOf(Term(Z3_mk_fpa_to_fp_float(Z3, Nearest, operand(0),
                                               floatSort(I.getType()))));
    case Instruction::SIToFP:
    case Instruction::UIToFP:
      return bitsOf(
          toFloat(Operands[0], isa<SIToFPInst>(I), Nearest, I.getType()));
    case Instruction::FPToSI:
    case Instruction::FPToUI:
      return toInteger(isa<FPToSIInst>(I));
    case Instruction::FCmp:
      return Arithmetic::flag(compare(cast<FCmpInst>(I).getPredicate()));
    case Instruction::FNeg:
      return A.binary(Instruction::Xor, Operands[0],
                      A.constant(APInt::getSignMask(Width)));
    default:
      if (const auto *Call = dyn_cast<IntrinsicInst>(&I);
          Call && Call->getIntrinsicID() == Intrinsic::fabs)
        return A.binary(Instruction::And, Operands[0],
                        A.constant(APInt::getSignedMaxValue(Width)));
      return std::nullopt;
    }
  }

private:
  Term operand(unsigned Position) const {
    return fromBits(Operands[Position].T, I.getOperand(Position)->getType());
  }

  /// A NaN has many bit patterns, and the hardware picks one.
  Number bitsOf(const Term &Value) {
    Number Bits = A.fromCanonical(Term(Z3_mk_fpa_to_ieee_bv(context(), Value)),
                                  Width, false);
    if (!I.getOperand(0)->getType()->isFloatingPointTy())
      return Bits;
    E.approximate(Event::Kind::Bits, "the bits of a NaN", isNaN(Value));
    APInt Quiet =
        APFloat::getQNaN(I.getType()->getFltSemantics()).bitcastToAPInt();
    return A.select(isNaN(Value),
                    A.binary(Instruction::Or, A.arbitrary("nan", Width, false),
                             A.constant(Quiet)),
                    Bits);
  }

  static Term isNaN(const Term &Value) {
    return Term(Z3_mk_fpa_is_nan(context(), Value));
  }

  Term toFloat(const Number &N, bool IsSigned, const Term &Rounding,
               const Type *Ty) {
    auto *Make = IsSigned ? Z3_mk_fpa_to_fp_signed : Z3_mk_fpa_to_fp_unsigned;
    Number Wide = A.resize(N, std::max(N.Width, 8U), IsSigned);
    return Term(Make(context(), Rounding, Wide.T, floatSort(Ty)));
  }

  Number toInteger(bool IsSigned) {
    z3::context &Z3 = context();
    const Type *Ty = I.getOperand(0)->getType();
    Term TowardZero(Z3_mk_fpa_rtz(Z3));
    Term Whole(Z3_mk_fpa_round_to_integral(Z3, TowardZero, operand(0)));
    auto Convert = [&](const Number &N, bool Signed) {
      return toFloat(N, Signed, TowardZero, Ty);
    };
    Number Least =
        A.constant(IsSigned ? APInt::getSignMask(Width) : APInt(Width, 0));
    Number Greatest = A.constant(IsSigned ? APInt::getSignedMaxValue(Width)
                                          : APInt::getMaxValue(Width));
    Term Fits = Term(Z3_mk_fpa_leq(Z3, Convert(Least, IsSigned), Whole)) &&
                Term(Z3_mk_fpa_leq(Z3, Whole, Convert(Greatest, IsSigned)));
    if (!I.hasMetadata(marker::Speculative))
      E.require(PropertyKind::Overflow, Fits);

    auto *Make = IsSigned ? Z3_mk_fpa_to_sbv : Z3_mk_fpa_to_ubv;
    Term Bits(Make(Z3, TowardZero, operand(0), std::max(Width, 8U)));
    Number Result = A.resize(
        A.fromCanonical(Bits, std::max(Width, 8U), IsSigned), Width, false);
    return A.select(Fits, Result, A.constant(0, Width));
  }

  /// A predicate's four bits stand for equal, greater, less and unordered.
  Term compare(CmpInst::Predicate Test) const {
    z3::context &Z3 = context();
    Term Left = operand(0), Right = operand(1);
    Terms Outcomes{Term(Z3_mk_fpa_eq(Z3, Left, Right)),
                   Term(Z3_mk_fpa_gt(Z3, Left, Right)),
                   Term(Z3_mk_fpa_lt(Z3, Left, Right)),
                   isNaN(Left) || isNaN(Right)},
        Accepted;
    for (auto [Bit, Outcome] : enumerate(Outcomes))
      if (Test & (1U << Bit))
        Accepted.push_back(Outcome);
    return disjunction(Accepted);
  }

  const Instruction &I;
  ArrayRef<Number> Operands;
  Arithmetic &A;
  Emitter &E;
  unsigned Width;
};

} // namespace

Number lowerFloatOperation(const Instruction &I, ArrayRef<Number> Operands,
                           Arithmetic &A, Emitter &E) {
  bool HasExactTypes = isSupported(I.getType()) &&
                       isSupported(I.getOperand(0)->getType()) &&
                       !(isa<FPMathOperator>(I) && I.getFastMathFlags().any());
  bool IsOverBits = E.Mode.Numbers == Theory::BitVector;
  if (HasExactTypes && IsOverBits)
    if (std::optional<Number> Result = FloatLowering(I, Operands, A, E).lower())
      return *Result;

  const char *Construct = "a floating-point operation";
  if (isa<FPToSIInst, FPToUIInst>(I))
    E.requireUnknown(PropertyKind::Overflow, Construct);
  E.approximate(HasExactTypes && !IsOverBits ? Event::Kind::Bits
                                             : Event::Kind::Unmodelled,
                Construct);
  return A.arbitrary("float", I.getType()->getPrimitiveSizeInBits(),
                     isa<FPToSIInst>(I));
}

} // namespace hornbeam
