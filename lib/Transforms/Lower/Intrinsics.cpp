//===- Intrinsics.cpp - LLVM's intrinsics ---------------------------------===//

#include "Core/Rounding.h"
#include "Lower/Translation.h"
#include "hornbeam/Transforms/Clang.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/IntrinsicsX86.h"
#include "llvm/TargetParser/Triple.h"
#include <cmath>

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

/// Those that only inform the compiler, or that Scopes.cpp has read.
static bool hasNoEffect(Intrinsic::ID Id) {
  return is_contained<Intrinsic::ID>(
      {Intrinsic::dbg_declare, Intrinsic::dbg_value, Intrinsic::dbg_label,
       Intrinsic::dbg_assign, Intrinsic::donothing,
       Intrinsic::experimental_noalias_scope_decl, Intrinsic::prefetch,
       Intrinsic::sideeffect, Intrinsic::stacksave, Intrinsic::stackrestore,
       Intrinsic::vaend, Intrinsic::var_annotation, Intrinsic::invariant_start,
       Intrinsic::invariant_end, Intrinsic::x86_sse2_pause,
       Intrinsic::x86_sse2_mfence, Intrinsic::x86_sse2_lfence,
       Intrinsic::x86_sse_sfence},
      Id);
}

static bool returnsItsOperand(Intrinsic::ID Id) {
  return is_contained({Intrinsic::expect, Intrinsic::expect_with_probability,
                       Intrinsic::threadlocal_address,
                       Intrinsic::ptr_annotation, Intrinsic::annotation,
                       Intrinsic::arithmetic_fence},
                      Id);
}

static Parts splitExponent(Builder &B, Value *X, Type *ExponentTy);

Parts FunctionTranslation::translateIntrinsic(const CallBase &Call) {
  Intrinsic::ID Id = Call.getIntrinsicID();
  std::string Construct =
      ("a call of '" + calleeOf(Call)->getName() + "'").str();
  if (hasNoEffect(Id))
    return unmodelled(Call.getType(), Construct);
  if (!isUnderstood(Call.getType()) || any_of(Call.args(), [](const Value *V) {
        return !isUnderstood(V->getType());
      }))
    return unknown(Call, Construct, Call.willReturn());
  if (returnsItsOperand(Id))
    return value(Call.getArgOperand(0));

  switch (Id) {
  case Intrinsic::memcpy:
  case Intrinsic::memcpy_inline:
  case Intrinsic::memmove:
  case Intrinsic::memset:
  case Intrinsic::memset_inline:
    copyOrFill(cast<MemIntrinsic>(Call));
    return {};
  case Intrinsic::vastart:
  case Intrinsic::vacopy:
    return translateVarargs(Call) ? Parts() : unknown(Call, Construct, true);
  case Intrinsic::trap:
  case Intrinsic::ubsantrap:
    B.halt();
    return {};
  case Intrinsic::assume:
    // An optimiser's own have operand bundles, and the condition `true`.
    if (!Call.hasOperandBundles())
      Shared.P.Assumptions.insert(UserAssumption.str());
    B.primitive(Primitive::Assume, scalar(Call.getOperand(0)),
                core::FalseAssumption);
    return {};
  case Intrinsic::debugtrap: {
    constexpr unsigned TrapSignal = 5;
    callModel("raise", B.getInt32(TrapSignal));
    return {};
  }
  case Intrinsic::is_constant:
    if (From.hasFnAttribute(OptimisedAttribute) || Opts.Unoptimised)
      return {B.perhaps("what the optimiser finds constant")};
    return {B.getFalse()};
  case Intrinsic::objectsize:
    return unmodelled(Call.getType(),
                      "what the compiler knows of an object's size");
  default:
    break;
  }

  if (Id == Intrinsic::frexp && !Shared.SetsRounding) {
    Type *Ty = Call.getArgOperand(0)->getType();
    if (Ty->isFloatTy() || Ty->isDoubleTy())
      return splitExponent(B, scalar(Call.getArgOperand(0)),
                           Call.getType()->getStructElementType(1));
  }

  SmallVector<Parts, 3> Operands;
  for (const Value *Arg : Call.args())
    Operands.push_back(value(Arg));
  if (Value *Folded = Operands.size() == 1 ? reduce(Id, Operands[0]) : nullptr)
    return {Folded};
  // The results come first, and then any flags for overflow.
  Parts Results, Overflows;
  for (size_t Lane = 0; !Operands.empty() && Lane < Operands[0].size();
       ++Lane) {
    SmallVector<Value *, 3> Args;
    for (const Parts &Lanes : Operands)
      Args.push_back(Lane < Lanes.size() ? Lanes[Lane] : Lanes.back());
    Results.push_back(Args[0]->getType()->isFloatingPointTy()
                          ? floatIntrinsic(Call, Args)
                          : integerIntrinsic(Call, Args));
    if (const auto *Checked = dyn_cast<WithOverflowInst>(&Call))
      Overflows.push_back(B.CreateNot(
          fits(Checked->getBinaryOp(), Checked->isSigned(), Args[0], Args[1])));
  }
  append_range(Results, Overflows);
  if (!Results.empty() && !is_contained(Results, nullptr))
    return Results;
  if (Call.doesNotAccessMemory() && Call.willReturn() &&
      !Call.getType()->isPtrOrPtrVectorTy())
    return unmodelled(Call.getType(), Construct);
  return unknown(Call, Construct, Call.willReturn());
}

static Value *minOrMax(Builder &B, Intrinsic::ID Id, Value *X, Value *Y) {
  return B.CreateSelect(B.CreateICmp(MinMaxIntrinsic::getPredicate(Id), X, Y),
                        X, Y);
}

/// For the intrinsics that Core has too.
static Value *keep(Builder &B, Intrinsic::ID Id, ArrayRef<Value *> Args) {
  return B.CreateIntrinsic(Id, Args[0]->getType(), Args);
}

Value *FunctionTranslation::integerIntrinsic(const CallBase &Call,
                                             ArrayRef<Value *> Args) {
  Intrinsic::ID Id = Call.getIntrinsicID();
  Value *X = Args[0];
  if (Id == Intrinsic::ptrmask && Args[1]->getType() == B.getWordTy()) {
    Value *Address = B.CreatePtrToInt(X, B.getWordTy());
    return B.CreatePtrAdd(
        X, B.CreateNeg(B.CreateAnd(Address, B.CreateNot(Args[1]))));
  }
  if (!X->getType()->isIntegerTy())
    return nullptr;
  unsigned Width = X->getType()->getIntegerBitWidth();
  Value *Least = B.getInt(APInt::getSignedMinValue(Width));
  if (const auto *Checked = dyn_cast<BinaryOpIntrinsic>(&Call)) {
    Instruction::BinaryOps Op = Checked->getBinaryOp();
    Value *Wrapped = B.CreateBinOp(Op, X, Args[1]);
    if (isa<WithOverflowInst>(Call))
      return Wrapped;
    // A signed sum or difference overflows on the side of its first operand.
    Value *Limit =
        Checked->isSigned()
            ? B.CreateSelect(B.CreateIsNeg(X), Least,
                             B.getInt(APInt::getSignedMaxValue(Width)))
        : Op == Instruction::Add ? B.getInt(APInt::getAllOnes(Width))
                                 : B.getInt(APInt::getZero(Width));
    return B.CreateSelect(fits(Op, Checked->isSigned(), X, Args[1]), Wrapped,
                          Limit);
  }

  // The flag of these three says that an edge case gives poison.
  auto IsFlagged = [&] { return cast<ConstantInt>(Args[1])->isOne(); };
  switch (Id) {
  case Intrinsic::abs:
    if (IsFlagged())
      guard(Call, PropertyKind::Overflow, B.CreateICmpNE(X, Least), nullptr);
    return B.CreateSelect(B.CreateIsNeg(X), B.CreateNeg(X), X);
  case Intrinsic::ctlz:
  case Intrinsic::cttz:
    if (IsFlagged())
      guard(Call, PropertyKind::Overflow, B.CreateIsNotNull(X), nullptr);
    return keep(B, Id, {X, B.getFalse()});
  case Intrinsic::smax:
  case Intrinsic::smin:
  case Intrinsic::umax:
  case Intrinsic::umin:
    return minOrMax(B, Id, X, Args[1]);
  case Intrinsic::scmp:
  case Intrinsic::ucmp: {
    auto Below = Id == Intrinsic::scmp ? CmpInst::ICMP_SLT : CmpInst::ICMP_ULT;
    Type *Ty = Call.getType()->getScalarType();
    Value *IsAbove = B.CreateZExt(B.CreateICmp(Below, Args[1], X), Ty);
    return B.CreateSelect(B.CreateICmp(Below, X, Args[1]),
                          Constant::getAllOnesValue(Ty), IsAbove);
  }
  case Intrinsic::ctpop:
  case Intrinsic::bswap:
  case Intrinsic::bitreverse:
  case Intrinsic::fshl:
  case Intrinsic::fshr:
    return keep(B, Id, Args);
  default:
    return nullptr;
  }
}

/// Whether clang makes one instruction, with one rounding, of `a * b + c`.
static bool fusesProducts(const Function &F, const Type *Ty) {
  if (!Ty->isFloatTy() && !Ty->isDoubleTy())
    return false;
  return !Triple(F.getParent()->getTargetTriple()).isX86() ||
         F.getFnAttribute("target-features")
             .getValueAsString()
             .contains("+fma");
}

/// The function of Execute/Math.cpp that means the same, if there is one.
static StringRef mathFunctionOf(Intrinsic::ID Id) {
  if (Id == Intrinsic::ldexp)
    return "scalb";
  if (!is_contained(
          {Intrinsic::acos, Intrinsic::asin, Intrinsic::atan, Intrinsic::cos,
           Intrinsic::cosh, Intrinsic::exp, Intrinsic::exp10, Intrinsic::exp2,
           Intrinsic::log, Intrinsic::log10, Intrinsic::log2, Intrinsic::pow,
           Intrinsic::sin, Intrinsic::sinh, Intrinsic::tan, Intrinsic::tanh},
          Id))
    return {};
  return Intrinsic::getBaseName(Id).split('.').second;
}

static Value *callMath(Builder &B, StringRef Name, ArrayRef<Value *> Args) {
  auto Widen = [&](Value *V) {
    return V->getType()->isIntegerTy() ? B.CreateSIToFP(V, B.getDoubleTy())
                                       : B.CreateFPExt(V, B.getDoubleTy());
  };
  Type *Ty = Args[0]->getType();
  std::string Typed = (Name + (Ty->isFloatTy() ? "f" : "")).str();
  return B.CreateFPTrunc(B.primitive(Primitive::Math,
                                     {Widen(Args.front()), Widen(Args.back())},
                                     Typed),
                         Ty);
}

/// The exponent of an infinity or a NaN is unspecified.
static Parts splitExponent(Builder &B, Value *X, Type *ExponentTy) {
  Type *Ty = X->getType();
  auto Split = [&] {
    Value *One = ConstantFP::get(Ty, 1),
          *IsZero = B.CreateFCmpOEQ(X, ConstantFP::getZero(Ty));
    Value *Below = callMath(
        B, "logb", B.CreateSelect(IsZero, ConstantFP::get(Ty, 0.5), X));
    Value *Exponent = B.CreateFAdd(Below, One);
    return Parts{callMath(B, "scalb", {X, B.CreateFNeg(Exponent)}),
                 B.CreateFPToSI(Exponent, ExponentTy)};
  };
  auto Keep = [&] {
    return Parts{
        X, B.unmodelled(ExponentTy, "the exponent of an infinity or a NaN")};
  };
  return B.either(
      B.CreateFCmpOLT(keep(B, Intrinsic::fabs, X), ConstantFP::getInfinity(Ty)),
      Split, Keep);
}

/// A result that does not fit is unspecified, but not undefined.
static Value *toInteger(Builder &B, Value *Whole, const CallBase &Call) {
  Type *Ty = Call.getType()->getScalarType();
  Value *Limit = ConstantFP::get(Whole->getType(),
                                 std::ldexp(1, Ty->getIntegerBitWidth() - 1));
  auto Convert = [&] { return Parts{B.CreateFPToSI(Whole, Ty)}; };
  auto Any = [&] {
    return Parts{B.unmodelled(Ty, "a rounded number that does not fit")};
  };
  Value *Fits = B.CreateFCmpOLT(keep(B, Intrinsic::fabs, Whole), Limit);
  return B.either(Fits, Convert, Any).front();
}

Value *FunctionTranslation::floatIntrinsic(const CallBase &Call,
                                           ArrayRef<Value *> Args) {
  Intrinsic::ID Id = Call.getIntrinsicID();
  Value *X = Args[0];
  Type *Ty = X->getType();
  if (Id == Intrinsic::fabs)
    return keep(B, Id, X);
  if (isInexact(Call))
    return nullptr;
  if (core::isRounding(Id))
    return keep(B, Id, X);
  if (StringRef Name = mathFunctionOf(Id);
      !Name.empty() && (Ty->isFloatTy() || Ty->isDoubleTy())) {
    Shared.P.Assumptions.insert(
        "the functions of math.h round as they do where Hornbeam runs");
    return callMath(B, Name, Args);
  }
  switch (Id) {
  case Intrinsic::lround:
  case Intrinsic::llround:
    return toInteger(B, keep(B, Intrinsic::round, X), Call);
  case Intrinsic::lrint:
  case Intrinsic::llrint:
    return toInteger(B, keep(B, Intrinsic::roundeven, X), Call);
  case Intrinsic::fmuladd:
    if (fusesProducts(From, Ty))
      return keep(B, Intrinsic::fma, Args);
    return B.CreateFAdd(B.CreateFMul(X, Args[1]), Args[2]);
  case Intrinsic::sqrt:
    return Ty->isFloatTy() || Ty->isDoubleTy() ? keep(B, Id, X) : nullptr;
  case Intrinsic::rint:
  case Intrinsic::nearbyint:
    return keep(B, Intrinsic::roundeven, X);
  case Intrinsic::fma:
    return keep(B, Id, Args);
  case Intrinsic::copysign: {
    Value *Size = keep(B, Intrinsic::fabs, X);
    return B.CreateSelect(B.CreateIsNeg(toBits({Args[1]})), B.CreateFNeg(Size),
                          Size);
  }
  case Intrinsic::minnum:
  case Intrinsic::maxnum: {
    // Of two zeros, either may be the result.
    Value *IsBetter = B.CreateFCmp(Id == Intrinsic::minnum ? CmpInst::FCMP_OLT
                                                           : CmpInst::FCMP_OGT,
                                   Args[1], X);
    Value *IsTie = B.CreateAnd(B.CreateFCmpOEQ(X, Args[1]),
                               B.CreateICmpNE(toBits({X}), toBits({Args[1]})));
    auto Either = [&] {
      return Parts{B.unmodelled(B.getInt1Ty(), "the sign of zero")};
    };
    auto Plain = [&] {
      return Parts{B.CreateOr(IsBetter, B.CreateFCmpUNO(X, X))};
    };
    return B.CreateSelect(B.either(IsTie, Either, Plain).front(), Args[1], X);
  }
  case Intrinsic::is_fpclass:
    return isOfClass(X, static_cast<FPClassTest>(
                            cast<ConstantInt>(Args[1])->getZExtValue()));
  default:
    return nullptr;
  }
}

Value *FunctionTranslation::isOfClass(Value *Number, FPClassTest Classes) {
  FPClassTest NaNs = Classes & fcNan;
  if (NaNs != fcNone && NaNs != fcNan)
    return nullptr;
  Type *Ty = Number->getType();
  Value *Size = keep(B, Intrinsic::fabs, Number);
  Value *Zero = ConstantFP::getZero(Ty),
        *Infinity = ConstantFP::getInfinity(Ty);
  Value *Normal = ConstantFP::get(
      Ty, APFloat::getSmallestNormalized(Ty->getFltSemantics()));
  Value *Result =
      NaNs == fcNan ? B.CreateFCmpUNO(Number, Number) : B.getFalse();
  auto Add = [&](FPClassTest Both, Value *HasSize) {
    FPClassTest Wanted = Classes & Both;
    if (Wanted == fcNone)
      return;
    if (Wanted != Both)
      HasSize = B.CreateAnd(HasSize, (Wanted & fcNegative) != fcNone
                                         ? B.CreateIsNeg(toBits({Number}))
                                         : B.CreateIsNotNeg(toBits({Number})));
    Result = B.CreateOr(Result, HasSize);
  };
  Add(fcInf, B.CreateFCmpOEQ(Size, Infinity));
  Add(fcNormal, B.CreateAnd(B.CreateFCmpOGE(Size, Normal),
                            B.CreateFCmpOLT(Size, Infinity)));
  Add(fcSubnormal,
      B.CreateAnd(B.CreateFCmpOGT(Size, Zero), B.CreateFCmpOLT(Size, Normal)));
  Add(fcZero, B.CreateFCmpOEQ(Size, Zero));
  return Result;
}

/// Null unless \p Id combines the integers of a vector.
Value *FunctionTranslation::reduce(Intrinsic::ID Id, const Parts &Lanes) {
  static const std::map<Intrinsic::ID, Instruction::BinaryOps> Operators{
      {Intrinsic::vector_reduce_add, Instruction::Add},
      {Intrinsic::vector_reduce_mul, Instruction::Mul},
      {Intrinsic::vector_reduce_and, Instruction::And},
      {Intrinsic::vector_reduce_or, Instruction::Or},
      {Intrinsic::vector_reduce_xor, Instruction::Xor}};
  static const std::map<Intrinsic::ID, Intrinsic::ID> Extremes{
      {Intrinsic::vector_reduce_smax, Intrinsic::smax},
      {Intrinsic::vector_reduce_smin, Intrinsic::smin},
      {Intrinsic::vector_reduce_umax, Intrinsic::umax},
      {Intrinsic::vector_reduce_umin, Intrinsic::umin}};
  if (!Operators.contains(Id) && !Extremes.contains(Id))
    return nullptr;
  Value *Result = Lanes.front();
  for (Value *Lane : drop_begin(Lanes))
    Result = Operators.contains(Id)
                 ? B.CreateBinOp(Operators.at(Id), Result, Lane)
                 : minOrMax(B, Extremes.at(Id), Result, Lane);
  return Result;
}

} // namespace hornbeam::lowering
