//===- Arithmetic.cpp - Machine integers as terms -------------------------===//

#include "Encode/Arithmetic.h"
#include "llvm/IR/ConstantFold.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace hornbeam {

z3::sort Arithmetic::sort(unsigned Width) const {
  return Width == 1 ? context().bool_sort() : wideSort(Width);
}

Number Arithmetic::constant(const APInt &Value) const {
  return Value.getBitWidth() == 1 ? flag(boolean(Value.isOne()))
                                  : wideConstant(Value);
}

Number Arithmetic::constant(int64_t Value, unsigned Width) const {
  return constant(APInt(64, Value, true).sextOrTrunc(Width));
}

std::optional<APInt> Arithmetic::constantValue(const Number &N) {
  if (N.T.is_true() || N.T.is_false())
    return APInt(1, N.T.is_true());
  if (!N.T.is_numeral())
    return std::nullopt;
  return toBits(numberValue(N.T).get_num(), N.Width);
}

Term Arithmetic::canonical(const Number &N, bool IsSigned) const {
  return N.Width == 1 ? N.T : wideCanonical(N, IsSigned);
}

Number Arithmetic::fromCanonical(const Term &T, unsigned Width,
                                 bool IsSigned) const {
  if (T.is_int() && T.is_numeral())
    return {T, Width, numberValue(T).get_num(), numberValue(T).get_num()};
  mpz_class Low = IsSigned && Width > 1 ? mpz_class(-powerOfTwo(Width - 1)) : 0;
  return {T, Width, Low, Low + powerOfTwo(Width) - 1};
}

Term Arithmetic::range(const Number &N) const {
  return N.Width == 1 || N.T.is_numeral() ? boolean(true) : wideRange(N);
}

Number Arithmetic::variable(StringRef Name, unsigned Width, bool IsSigned) {
  Number N = fromCanonical(freshVariable(Name, sort(Width)), Width, IsSigned);
  E.Code.Ranges.emplace(N.T, range(N));
  return N;
}

Number Arithmetic::arbitrary(StringRef Name, unsigned Width, bool IsSigned) {
  Number N = variable(Name, Width, IsSigned);
  E.havoc(N.T);
  return N;
}

Number Arithmetic::define(StringRef Name, Number N, bool KeepsRange) {
  if (constantValue(N))
    return N;
  Term Value = std::exchange(N.T, freshVariable(Name, sort(N.Width)));
  E.assign(N.T, Value);
  if (KeepsRange)
    E.Code.Ranges.emplace(N.T, range(N));
  return N;
}

Number Arithmetic::binary(Opcode Op, const Number &A, const Number &B) {
  std::optional<APInt> Left = constantValue(A), Right = constantValue(B);
  if (Left && Right) {
    LLVMContext &Context = E.Source.IR->getContext();
    const auto *Folded = dyn_cast<ConstantInt>(
        ConstantFoldBinaryInstruction(Op, ConstantInt::get(Context, *Left),
                                      ConstantInt::get(Context, *Right)));
    return Folded ? constant(Folded->getValue()) : A;
  }
  if (A.Width > 1)
    return wideBinary(Op, A, B);
  switch (Op) {
  case Instruction::And:
  case Instruction::Mul:
    return flag(conjunction({A.T, B.T}));
  case Instruction::Or:
    return flag(disjunction({A.T, B.T}));
  case Instruction::Xor:
  case Instruction::Add:
  case Instruction::Sub:
    return flag(choice(B.T, negation(A.T), A.T));
  case Instruction::URem:
  case Instruction::SRem:
    return flag(boolean(false));
  default: // Only a divisor of 1 and a shift by 0 are defined.
    return A;
  }
}

Term Arithmetic::compare(Comparison Test, const Number &A, const Number &B) {
  std::optional<APInt> Left = constantValue(A), Right = constantValue(B);
  if (Left && Right)
    return boolean(ICmpInst::compare(*Left, *Right, Test));
  if (Test == Comparison::ICMP_NE)
    return negation(equal(A, B));
  if (A.Width > 1)
    return wideCompare(Test, A, B);
  if (Test == Comparison::ICMP_EQ)
    return choice(B.T, A.T, negation(A.T));
  bool IsSigned = CmpInst::isSigned(Test);
  return compare(Test, resize(A, 2, IsSigned), resize(B, 2, IsSigned));
}

Number Arithmetic::resize(const Number &N, unsigned Width, bool IsSigned) {
  if (Width == N.Width)
    return N;
  if (std::optional<APInt> Value = constantValue(N))
    return constant(IsSigned ? Value->sextOrTrunc(Width)
                             : Value->zextOrTrunc(Width));
  if (N.Width == 1)
    return select(N.T, constant(IsSigned ? -1 : 1, Width), constant(0, Width));
  if (Width == 1)
    return flag(
        negation(isZero(binary(Instruction::And, N, constant(1, N.Width)))));
  return wideResize(N, Width, IsSigned);
}

Number Arithmetic::select(const Term &Condition, const Number &A,
                          const Number &B) const {
  if (Condition.is_true() || Condition.is_false())
    return Condition.is_true() ? A : B;
  return {choice(Condition, A.T, B.T), A.Width, std::min(A.Low, B.Low),
          std::max(A.High, B.High)};
}

Number Arithmetic::extract(const Number &N, unsigned LowBit, unsigned Width) {
  if (LowBit == 0)
    return resize(N, Width, false);
  // The bits above do not matter, so take the shift that needs no wrap.
  Opcode Shift = N.Low < 0 ? Instruction::AShr : Instruction::LShr;
  return resize(binary(Shift, N, constant(LowBit, N.Width)), Width, false);
}

Number Arithmetic::concat(const Number &High, const Number &Low) {
  unsigned Width = High.Width + Low.Width;
  Number Shifted = binary(Instruction::Shl, resize(High, Width, High.Low < 0),
                          constant(Low.Width, Width));
  return binary(Instruction::Add, Shifted, resize(Low, Width, false));
}

Arithmetic::Checked Arithmetic::exact(Opcode Op, const Number &A,
                                      const Number &B, bool IsSigned) {
  if (A.Width > 1 && !(constantValue(A) && constantValue(B)))
    return wideExact(Op, A, B, IsSigned);
  unsigned Wide = 2 * A.Width + 2;
  Number Value = binary(Op, A, B);
  return {Value, equal(resize(Value, Wide, IsSigned),
                       binary(Op, resize(A, Wide, IsSigned),
                              resize(B, Wide, IsSigned)))};
}

Number Arithmetic::narrow(const Number &N, const ConstantRange &) const {
  return N;
}

} // namespace hornbeam
