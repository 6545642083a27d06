//===- Assume.cpp - What follows from a test ------------------------------===//

#include "Abstract/Domains/Floats.h"
#include "Abstract/Values/Knowledge.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace hornbeam::abstract {

/// Conclusions can feed each other without end. To stop early loses no
/// execution.
constexpr unsigned MaxNesting = 30, MaxResolutionDepth = 2;

bool Knowledge::assume(const Sym &Value, const Number &Allowed) {
  Number New = numberOf(Value).meet(Allowed);
  if (New.isEmpty())
    return false;
  if (New.contains(recorded(*Value)) || Nesting >= MaxNesting)
    return true;
  SaveAndRestore Deeper(Nesting, Nesting + 1);
  entryFor(Value).Value = New;
  return propagateToForm(*Value, New) && propagateToOperands(*Value, New);
}

bool Knowledge::propagateToForm(const Symbol &Value, const Number &New) {
  Sym Self(const_cast<Symbol *>(&Value));
  if (!Value.Form)
    return !Value.isLinear() || propagateToFacts(Self, 0);
  const Linear &Form = *Value.Form;
  unsigned Width = Value.width();
  if (Form.Terms.size() == 1 && magnitude(Form.Terms[0].Factor) == 1 &&
      Form.Terms[0].Atom->width() <= Width) {
    const Term &Only = Form.Terms[0];
    Number Offset(wrap(Form.Constant, Width));
    Number Wide = Only.Factor < 0      ? binary(Instruction::Sub, Offset, New)
                  : Form.Constant != 0 ? binary(Instruction::Sub, New, Offset)
                                       : New;
    Wide = Wide.meet(resize(recorded(*Only.Atom), Width, Only.IsSigned));
    return !Wide.isEmpty() &&
           assume(Only.Atom, resize(Wide, Only.Atom->width(), Only.IsSigned));
  }
  bool IsSigned = New.range().isWrappedSet() != New.range().isSignWrappedSet()
                      ? New.range().isWrappedSet()
                      : prefersSigned(Value);
  for (bool Reading : {IsSigned, !IsSigned})
    if (Linear Sum = exactly(Self, Reading);
        Sum.isBefore(Value.Id) || Sum.Terms.back().Atom != Self)
      return assumeAtMostZero(Sum + -New.max(Reading)) &&
             assumeAtMostZero(-Sum + New.min(Reading));
  return true;
}

bool Knowledge::propagateToFacts(const Sym &Atom, unsigned Depth) {
  for (const Ref<Fact> &Each : factsOf(Atom))
    if (!assumeAtMostZero(-withoutNewest(-Each->Sum), Depth + 1))
      return false;
  return true;
}

bool Knowledge::assumeAtMostZero(const Linear &Given, unsigned Depth) {
  Bounds Rough = roughBounds(Given);
  if (Rough.Least > 0 || Rough.Most <= 0)
    return Rough.Most <= 0;
  if (Nesting >= MaxNesting)
    return true;
  SaveAndRestore Deeper(Nesting, Nesting + 1);

  // It is at most the greatest value of its congruence that is not positive.
  Int Modulus = 0, Residue = Given.Constant, Common = 0;
  for (const Term &Each : Given.Terms) {
    Congruence Grid = recorded(*Each.Atom).grid(Each.IsSigned);
    Modulus = gcd(Modulus, Int(Each.Factor) * Grid.Modulus);
    Residue += Int(Each.Factor) * Grid.Residue;
    Common = gcd(Common, Each.Factor);
  }
  Linear Sum = Given + (Modulus > 1 ? modulo(-Residue, Modulus) : 0);
  for (Term &Each : Sum.Terms)
    Each.Factor /= Common;
  Sum.Constant = -floorDivide(-Sum.Constant, Common);

  if (HasRelations && Sum.Terms.size() > 1 && !isAtMostZero(Sum)) {
    if (isAtMostZero(-Sum + 1))
      return false;
    Facts Earlier =
        Depth < MaxResolutionDepth ? factsOf(Sum.Terms.back().Atom) : Facts();
    addFact(Sum);
    for (const Ref<Fact> &Each : Earlier)
      if (auto Next = resolve(-Sum, Each->Sum);
          Next && !assumeAtMostZero(-Next->Sum, Depth + 1))
        return false;
  }

  for (const Term &Each : Sum.Terms) {
    const Number &Own = recorded(*Each.Atom);
    Int Slack = floorDivide(-roughBounds(Sum).Least, magnitude(Each.Factor));
    Int Least = Own.min(Each.IsSigned), Most = Own.max(Each.IsSigned);
    if (Slack >= Most - Least)
      continue;
    if (!assume(Each.Atom,
                Each.Factor > 0
                    ? Number::between(Least, Least + Slack, Own.width())
                    : Number::between(Most - Slack, Most, Own.width())))
      return false;
  }
  return true;
}

bool Knowledge::assumeOrder(CmpInst::Predicate Test, const Sym &Left,
                            const Sym &Right) {
  bool IsSigned = CmpInst::isEquality(Test) ? prefersSigned(*Left)
                                            : CmpInst::isSigned(Test);
  std::optional<Linear> Gap =
      exactly(Left, IsSigned).minus(exactly(Right, IsSigned));
  if (!Gap)
    return true;
  switch (Test) {
  case CmpInst::ICMP_EQ:
    return assumeAtMostZero(*Gap) && assumeAtMostZero(-*Gap);
  case CmpInst::ICMP_NE:
    if (isAtMostZero(*Gap))
      return assumeAtMostZero(*Gap + 1);
    return !isAtMostZero(-*Gap) || assumeAtMostZero(-*Gap + 1);
  case CmpInst::ICMP_ULT:
  case CmpInst::ICMP_SLT:
    return assumeAtMostZero(*Gap + 1);
  case CmpInst::ICMP_ULE:
  case CmpInst::ICMP_SLE:
    return assumeAtMostZero(*Gap);
  default:
    return assumeAtMostZero(-*Gap + CmpInst::isStrictPredicate(Test));
  }
}

/// Null unless it is an extension of a narrower symbol.
static const Term *narrowerOf(const Symbol &Value) {
  const std::optional<Linear> &Form = Value.Form;
  return Form && Form->Constant == 0 && Form->Terms.size() == 1 &&
                 Form->Terms[0].Factor == 1 &&
                 Form->Terms[0].Atom->width() < Value.width()
             ? Form->Terms.data()
             : nullptr;
}

/// What \p Value is an extension of, in the way that \p Model is extended; null
/// if that is not known.
static Sym narrowedLike(const Term &Model, const Symbol &Value) {
  unsigned Width = Model.Atom->width();
  if (const APInt *Bits = Value.constant())
    return (Model.IsSigned ? Bits->isSignedIntN(Width) : Bits->isIntN(Width))
               ? makeSymbol(Number(Bits->trunc(Width)))
               : nullptr;
  const Term *Own = narrowerOf(Value);
  return Own && Own->IsSigned == Model.IsSigned && Own->Atom->width() == Width
             ? Own->Atom
             : nullptr;
}

bool Knowledge::assumeComparison(CmpInst::Predicate Test, const Sym &Left,
                                 const Sym &Right) {
  // The interval of a `char` can leave out zero; that of its `int` cannot.
  if (const Term *Own = narrowerOf(*Left); Own && CmpInst::isEquality(Test))
    if (Sym Other = narrowedLike(*Own, *Right);
        Other && !assumeComparison(Test, Own->Atom, Other))
      return false;
  auto Passing = CmpInst::isFPPredicate(Test) ? passingFloats : passing;
  if (!assume(Left, Passing(Test, numberOf(Left), numberOf(Right))) ||
      !assume(Right, Passing(CmpInst::getSwappedPredicate(Test),
                             numberOf(Right), numberOf(Left))))
    return false;
  bool IsSettled =
      (Left->constant() || Right->constant()) && Test != CmpInst::ICMP_NE;
  return !Left->isLinear() || IsSettled || assumeOrder(Test, Left, Right);
}

bool Knowledge::assumeCase(const Symbol &Cases, bool Value) {
  SmallVector<unsigned> Possible;
  for (unsigned At = 0; At < Cases.Operands.size(); At += 2) {
    const Sym &Guard = Cases.Operands[At];
    if (!mayBe(Cases.Operands[At + 1], Value)) {
      if (!assume(Guard, false))
        return false;
    } else if (mayBe(Guard, true)) {
      Possible.push_back(At);
    }
  }
  if (Possible.size() != 1)
    return !Possible.empty();
  return assume(Cases.Operands[Possible[0]], true) &&
         assume(Cases.Operands[Possible[0] + 1], Value);
}

bool Knowledge::assumeFit(const Symbol &Test) {
  bool IsSigned = Test.Opcode == SignedFitsOpcode;
  Linear X = exactly(Test.Operands[0], IsSigned),
         Y = exactly(Test.Operands[1], IsSigned);
  std::optional<Linear> Result = Test.Detail == Instruction::Add   ? X.plus(Y)
                                 : Test.Detail == Instruction::Sub ? X.minus(Y)
                                 : X.isConstant() ? Y.times(X.Constant)
                                 : Y.isConstant() ? X.times(Y.Constant)
                                                  : std::nullopt;
  // As inequalities, these would crowd out those that matter.
  SaveAndRestore OnlyIntervals(HasRelations, false);
  unsigned Width = Test.Operands[0]->width();
  Int First = IsSigned ? minIntN(Width) : 0;
  return !Result || (assumeAtMostZero(-*Result + First) &&
                     assumeAtMostZero(*Result + -(First + maxUIntN(Width))));
}

/// What the bits of the result of And, Or or Xor say of those of one operand.
static KnownBits bitsOfOperand(unsigned Opcode, const KnownBits &Result,
                               const KnownBits &Other) {
  if (Opcode == Instruction::Xor)
    return Result ^ Other;
  KnownBits Own(Result.getBitWidth());
  Own.One = Opcode == Instruction::And ? Result.One : Result.One & Other.Zero;
  Own.Zero = Opcode == Instruction::Or ? Result.Zero : Result.Zero & Other.One;
  return Own;
}

bool Knowledge::propagateToOperands(const Symbol &Value, const Number &New) {
  ArrayRef<Sym> Args = Value.Operands;
  switch (Value.Opcode) {
  case Instruction::ICmp:
  case Instruction::FCmp: {
    auto Test = static_cast<CmpInst::Predicate>(Value.Detail);
    return assumeComparison(New.is(1) ? Test
                                      : CmpInst::getInversePredicate(Test),
                            Args[0], Args[1]);
  }
  case Instruction::And:
  case Instruction::Or:
  case Instruction::Xor:
    return all_of(seq(2), [&](int Side) {
      KnownBits Own =
          bitsOfOperand(Value.Opcode, New.bits(), numberOf(Args[!Side]).bits());
      return Own.isUnknown() ||
             assume(Args[Side], {ConstantRange::getFull(New.width()), Own});
    });
  case Instruction::FPExt:
    return assume(Args[0], narrowedFloats(New));
  case CasesOpcode:
    return assumeCase(Value, New.is(1));
  case SignedFitsOpcode:
  case UnsignedFitsOpcode:
    return !New.is(1) || assumeFit(Value);
  case CharacterOpcode:
    return New.contains(APInt(8, 0)) ||
           assumeComparison(CmpInst::ICMP_ULT, Args[0], Args[1]);
  default:
    return true;
  }
}

} // namespace hornbeam::abstract
