//===- Floats.cpp - IEEE floating point -----------------------------------===//

#include "Encode/Intrinsics.h"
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
    case Instruction::Call:
      return lowerIntrinsic(cast<IntrinsicInst>(I).getIntrinsicID());
    default:
      return std::nullopt;
    }
  }

private:
  std::optional<Number> lowerIntrinsic(Intrinsic::ID Id) {
    z3::context &Z3 = context();
    Term Nearest(Z3_mk_fpa_rne(Z3));
    auto Round = [&](Z3_ast (*Direction)(Z3_context)) {
      Term Mode(Direction(Z3));
      return bitsOf(Term(Z3_mk_fpa_round_to_integral(Z3, Mode, operand(0))));
    };
    switch (Id) {
    case Intrinsic::fabs:
      return A.binary(Instruction::And, Operands[0],
                      A.constant(APInt::getSignedMaxValue(Width)));
    case Intrinsic::floor:
      return Round(Z3_mk_fpa_rtn);
    case Intrinsic::ceil:
      return Round(Z3_mk_fpa_rtp);
    case Intrinsic::trunc:
      return Round(Z3_mk_fpa_rtz);
    case Intrinsic::round:
      return Round(Z3_mk_fpa_rna);
    case Intrinsic::roundeven:
      return Round(Z3_mk_fpa_rne);
    case Intrinsic::sqrt:
      return bitsOf(Term(Z3_mk_fpa_sqrt(Z3, Nearest, operand(0))));
    default: // The solver does not read fp.fma.
      return std::nullopt;
    }
  }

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

  /// Core converts only a value that fits.
  Number toInteger(bool IsSigned) {
    auto *Make = IsSigned ? Z3_mk_fpa_to_sbv : Z3_mk_fpa_to_ubv;
    Term TowardZero(Z3_mk_fpa_rtz(context()));
    Term Bits(Make(context(), TowardZero, operand(0), std::max(Width, 8U)));
    return A.resize(A.fromCanonical(Bits, std::max(Width, 8U), IsSigned), Width,
                    false);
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
  bool HasExactTypes =
      isSupported(I.getType()) && isSupported(I.getOperand(0)->getType());
  bool IsOverBits = E.Mode.Numbers == Theory::BitVector;
  if (HasExactTypes && IsOverBits)
    if (std::optional<Number> Result = FloatLowering(I, Operands, A, E).lower())
      return *Result;

  E.approximate(HasExactTypes && !IsOverBits ? Event::Kind::Bits
                                             : Event::Kind::Unmodelled,
                "a floating-point operation");
  return A.arbitrary("float", I.getType()->getPrimitiveSizeInBits(),
                     isa<FPToSIInst>(I));
}

} // namespace hornbeam
