//===- Compute.cpp - Operations on symbols --------------------------------===//

#include "Abstract/Values/Compute.h"
#include "Abstract/Domains/Floats.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace hornbeam::abstract {

using BinaryOps = Instruction::BinaryOps;

static void noteReading(Symbol &Value, bool IsSigned) {
  if (Value.constant())
    return;
  Value.IsReadAsSigned = IsSigned;
  for (const Term &Each :
       Value.Form ? ArrayRef(Value.Form->Terms) : ArrayRef<Term>())
    if (Each.Atom->width() == Value.width())
      Each.Atom->IsReadAsSigned = IsSigned;
}

/// A sum that it equals, but for wraparound.
static Linear wrapped(const Sym &Value) {
  if (const APInt *Bits = Value->constant())
    return {{}, Bits->getSExtValue()};
  return Value->Form ? *Value->Form : Linear::of(Value, prefersSigned(*Value));
}

static std::optional<Linear> apply(BinaryOps Op, const Linear &X,
                                   const Linear &Y) {
  switch (Op) {
  case Instruction::Add:
    return X.plus(Y);
  case Instruction::Sub:
    return X.minus(Y);
  case Instruction::Mul:
    return X.isConstant()   ? Y.times(X.Constant)
           : Y.isConstant() ? X.times(Y.Constant)
                            : std::nullopt;
  default:
    return Y.isConstant() && Y.Constant >= 0 && Y.Constant < MaxLinearWidth
               ? X.times(Int(1) << Y.Constant)
               : std::nullopt;
  }
}

/// A symbol for \p Sum, which wraps to one of \p Values.
static Sym symbolFor(const Knowledge &Known, Linear Sum, Number Values,
                     bool IsExactSigned) {
  unsigned Width = Values.width();
  if (Sum.isConstant())
    return constant(Sum.Constant, Width);
  if (const Term &First = Sum.Terms.front();
      Sum.Terms.size() == 1 && Sum.Constant == 0 && First.Factor == 1 &&
      First.Atom->width() == Width)
    return First.Atom;
  if (!IsExactSigned)
    Sum.Constant = wrap(Sum.Constant, Width).getSExtValue();
  Bounds Range = Sum.Terms.size() > 1
                     ? Bounds{Known.lowerBound(Sum), Known.upperBound(Sum)}
                     : Known.roughBounds(Sum);
  if (Number Both =
          Values.meet(Number::between(Range.Least, Range.Most, Width));
      !Both.isEmpty())
    Values = Both;
  Sym New = makeSymbol(std::move(Values));
  setForm(*New, std::move(Sum),
          Range.Least >= 0 && Range.Most <= maxUIntN(Width),
          IsExactSigned ||
              (Range.Least >= minIntN(Width) && Range.Most <= maxIntN(Width)));
  return New;
}

/// The operand that is the result, if there evidently is one.
static Sym identityOf(BinaryOps Op, const Sym &Left, const Number &X,
                      const Sym &Right, const Number &Y) {
  switch (Op) {
  case Instruction::And:
    return (X.bits().Zero | Y.bits().One).isAllOnes()   ? Left
           : (Y.bits().Zero | X.bits().One).isAllOnes() ? Right
                                                        : nullptr;
  case Instruction::Or:
  case Instruction::Xor:
  case Instruction::Add:
    return Y.is(0) ? Left : X.is(0) ? Right : nullptr;
  case Instruction::Mul:
  case Instruction::UDiv:
  case Instruction::SDiv:
    return Y.is(1) ? Left : nullptr;
  case Instruction::URem:
  case Instruction::SRem:
    return nullptr;
  default:
    return Y.is(0) ? Left : nullptr;
  }
}

Sym binary(const Knowledge &Known, BinaryOps Op, const Sym &Left,
           const Sym &Right, bool FitsSigned) {
  if (Left->constant() && Right->constant())
    return makeSymbol(binary(Op, Left->Initial, Right->Initial));
  Number X = Known.numberOf(Left), Y = Known.numberOf(Right);
  if (Sym Same = identityOf(Op, Left, X, Right, Y))
    return Same;
  Number Result = binary(Op, X, Y, FitsSigned);
  bool IsSum =
      Op == Instruction::Add || Op == Instruction::Sub ||
      Op == Instruction::Mul ||
      (Op == Instruction::Shl && Y.range().getUnsignedMax().ult(Y.width()));
  if (!IsSum)
    return define(makeSymbol(std::move(Result)), Op, {Left, Right});
  if (Result.constant() || !Left->isLinear())
    return makeSymbol(std::move(Result));

  auto SumOf = [&](const Sym &Operand, const Number &Values) {
    if (const APInt *Bits = Values.constant();
        Bits && Op != Instruction::Add && Op != Instruction::Sub)
      return Linear{{}, Bits->getSExtValue()};
    if (!FitsSigned)
      return wrapped(Operand);
    noteReading(*Operand, true);
    return Known.exactly(Operand, true);
  };
  std::optional<Linear> Sum = apply(Op, SumOf(Left, X), SumOf(Right, Y));
  return Sum ? symbolFor(Known, std::move(*Sum), std::move(Result), FitsSigned)
             : makeSymbol(std::move(Result));
}

Sym resize(const Knowledge &Known, const Sym &Value, unsigned Width,
           bool IsSigned) {
  if (Width == Value->width())
    return Value;
  Number Result = resize(Known.numberOf(Value), Width, IsSigned);
  if (Result.constant() || !Value->isLinear() || Width > MaxLinearWidth)
    return makeSymbol(std::move(Result));
  if (Width < Value->width())
    return symbolFor(Known, wrapped(Value), std::move(Result),
                     /*IsExactSigned=*/false);
  noteReading(*Value, IsSigned);
  Sym New = makeSymbol(std::move(Result));
  setForm(*New, Known.exactly(Value, IsSigned), !IsSigned,
          /*IsExactSigned=*/true);
  return New;
}

/// Nothing unless the inequalities decide it.
static std::optional<bool> decide(const Knowledge &Known,
                                  CmpInst::Predicate Test, const Sym &Left,
                                  const Sym &Right) {
  bool IsSigned = CmpInst::isEquality(Test) ? prefersSigned(*Left)
                                            : CmpInst::isSigned(Test);
  std::optional<Linear> Gap =
      Known.exactly(Left, IsSigned).minus(Known.exactly(Right, IsSigned));
  if (!Gap)
    return std::nullopt;
  if (CmpInst::isEquality(Test)) {
    if (Known.isAtMostZero(*Gap))
      return Known.isAtMostZero(*Gap + 1)
                 ? std::optional(Test == CmpInst::ICMP_NE)
             : Known.isAtMostZero(-*Gap)
                 ? std::optional(Test == CmpInst::ICMP_EQ)
                 : std::nullopt;
    return Known.isAtMostZero(-*Gap + 1)
               ? std::optional(Test == CmpInst::ICMP_NE)
               : std::nullopt;
  }
  Linear Excess =
      (ICmpInst::isGT(Test) || ICmpInst::isGE(Test) ? -*Gap : *Gap) +
      CmpInst::isStrictPredicate(Test);
  if (Known.isAtMostZero(Excess))
    return true;
  return Known.isAtMostZero(-Excess + 1) ? std::optional(false) : std::nullopt;
}

Sym compare(const Knowledge &Known, CmpInst::Predicate Test, const Sym &Left,
            const Sym &Right) {
  if (Left == Right)
    return flag(CmpInst::isTrueWhenEqual(Test));
  Number Result = compare(Test, Known.numberOf(Left), Known.numberOf(Right));
  if (Result.constant())
    return flag(Result.is(1));
  if (Left->isLinear())
    if (std::optional<bool> Answer = decide(Known, Test, Left, Right))
      return flag(*Answer);
  return define(anySymbol(1), Instruction::ICmp, {Left, Right}, Test);
}

Sym fits(const Knowledge &Known, BinaryOps Op, bool IsSigned, const Sym &Left,
         const Sym &Right) {
  Number Result =
      fits(Op, IsSigned, Known.numberOf(Left), Known.numberOf(Right));
  if (Result.constant())
    return flag(Result.is(1));
  if (!Left->isLinear())
    return anySymbol(1);
  Int First = IsSigned ? minIntN(Left->width()) : 0,
      Last = First + maxUIntN(Left->width());
  std::optional<Linear> Sum =
      apply(Op, Known.exactly(Left, IsSigned), Known.exactly(Right, IsSigned));
  if (Sum ? Known.isAtMostZero(-*Sum + First) &&
                Known.isAtMostZero(*Sum + -Last)
          : fits(Op, IsSigned, Known.tightNumberOf(Left),
                 Known.tightNumberOf(Right))
                .is(1))
    return flag(true);
  return define(anySymbol(1), IsSigned ? SignedFitsOpcode : UnsignedFitsOpcode,
                {Left, Right}, Op);
}

Sym reinterpret(const Knowledge &Known, const Sym &Value, bool IsFloat) {
  return Value->IsFloat == IsFloat
             ? Value
             : makeSymbol(reorder(Known.numberOf(Value)), IsFloat);
}

static Sym computeOnFloats(const Instruction &I, ArrayRef<Sym> Args,
                           ArrayRef<Number> Values) {
  Sym New = makeSymbol(computeFloat(I, Values), hasKeys(*I.getType()));
  if (!Args[0]->IsFloat)
    return New;
  if (const auto *Test = dyn_cast<FCmpInst>(&I))
    return define(New, Instruction::FCmp, Args, Test->getPredicate());
  return isa<FPExtInst>(I) && New->IsFloat
             ? define(New, Instruction::FPExt, Args)
             : New;
}

Sym compute(const Knowledge &Known, const Instruction &I, ArrayRef<Sym> Args,
            bool FitsSigned) {
  Type *Ty = I.getType();
  switch (I.getOpcode()) {
  case Instruction::ICmp: {
    CmpInst::Predicate Test = cast<ICmpInst>(I).getPredicate();
    for (const Sym &Each : CmpInst::isEquality(Test) ? ArrayRef<Sym>() : Args)
      noteReading(*Each, CmpInst::isSigned(Test));
    return compare(Known, Test, Args[0], Args[1]);
  }
  case Instruction::Trunc:
  case Instruction::ZExt:
  case Instruction::SExt:
    return resize(Known, Args[0], Ty->getIntegerBitWidth(), isa<SExtInst>(I));
  case Instruction::BitCast:
    return reinterpret(Known, Args[0], hasKeys(*Ty));
  default:
    break;
  }
  if (I.isBinaryOp() && Ty->isIntegerTy())
    return binary(Known, static_cast<BinaryOps>(I.getOpcode()), Args[0],
                  Args[1], FitsSigned);
  SmallVector<Number, 3> Values;
  for (const Sym &Each : Args)
    Values.push_back(Known.numberOf(Each));
  if (const auto *Call = dyn_cast<IntrinsicInst>(&I); Call && Ty->isIntegerTy())
    return makeSymbol(intrinsic(Call->getIntrinsicID(), Values));
  return computeOnFloats(I, Args, Values);
}

} // namespace hornbeam::abstract
