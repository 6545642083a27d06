//===- DomainsTest.cpp - Transfer functions against the interpreter -------===//

#include "Abstract/Domains/Floats.h"
#include "Abstract/Values/Compute.h"
#include "Execute/Operations.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/NoFolder.h"
#include <cmath>
#include <gtest/gtest.h>
#include <random>

using namespace llvm;
using namespace hornbeam;
using namespace hornbeam::abstract;

namespace {

/// An abstract value, and some or all of the values that it stands for.
struct Sample {
  Number Abstract;
  SmallVector<APInt> Members;
};

std::string describe(const Number &Value) {
  std::string Text;
  raw_string_ostream(Text) << Value.range() << " " << Value.bits();
  return Text;
}

/// Each interval, and the join of each set of values. The members come from the
/// construction, so that `contains` is under test too.
std::vector<Sample> allNumbers(unsigned Width) {
  std::vector<Sample> All;
  auto Add = [&](const Number &Value, ArrayRef<APInt> Members) {
    auto Same =
        find_if(All, [&](auto &Each) { return Each.Abstract == Value; });
    Sample &Own = Same == All.end() ? All.emplace_back(Sample{Value}) : *Same;
    for (const APInt &Each : Members)
      if (!is_contained(Own.Members, Each))
        Own.Members.push_back(Each);
  };
  unsigned Count = 1U << Width;
  for (unsigned Set : seq(1U, 1U << Count)) {
    Sample Own{Number::none(Width)};
    for (unsigned Bits : seq(Count))
      if (Set >> Bits & 1)
        Own.Abstract =
            Own.Abstract.join(Number(Own.Members.emplace_back(Width, Bits)));
    Add(Own.Abstract, Own.Members);
  }
  for (unsigned First : seq(Count)) {
    SmallVector<APInt> Members;
    for (unsigned Last : seq(First, First + Count)) {
      Members.emplace_back(Width, Last % Count);
      Add(Number::between(First, Last, Width), Members);
    }
  }
  return All;
}

/// Joins of a few values near the edges of the type, or a stride apart.
std::vector<Sample> someNumbers(unsigned Width, unsigned Count) {
  std::mt19937_64 Random(Width);
  auto Small = [&] { return APInt(64, Random() % 13 - 6).sextOrTrunc(Width); };
  std::vector<Sample> All;
  while (All.size() < Count) {
    APInt Start = Small().shl(Random() % 2 ? Width - 1 : Random() % Width) +
                  Small(),
          Stride = Small().shl(Random() % 2 ? 0 : Random() % Width);
    Sample &Own = All.emplace_back(Sample{Number::none(Width)});
    for (unsigned Left = 1 + Random() % 4; Left > 0; --Left)
      Own.Abstract = Own.Abstract.join(
          Number(Own.Members.emplace_back(Start + Stride * Small())));
  }
  return All;
}

/// Each interval between two notable floats, with those that it has.
std::vector<Sample> someFloats(const fltSemantics &Format) {
  std::vector<APInt> Keys;
  for (double Size : {0.0, 5e-324, 1e-45, 0.5, 1.0, 3.0, 2147483648.0, 3e38,
                      1e308, double(INFINITY), double(NAN)})
    for (double Value : {Size, -Size}) {
      APFloat Own(Value);
      bool IsInexact = false;
      Own.convert(Format, RoundingMode::NearestTiesToEven, &IsInexact);
      Keys.push_back(*reorder(Number(Own.bitcastToAPInt())).constant());
    }
  std::ranges::sort(Keys, [](auto &X, auto &Y) { return X.slt(Y); });
  Keys.erase(llvm::unique(Keys), Keys.end());
  std::vector<Sample> All;
  for (size_t First : seq(Keys.size()))
    for (size_t Length : {1, 2, 5, 11, 18})
      if (First + Length <= Keys.size())
        All.push_back(
            {Number(ConstantRange(Keys[First], Keys[First + Length - 1] + 1)),
             SmallVector<APInt>(ArrayRef(Keys).slice(First, Length))});
  return All;
}

class Domains : public testing::Test {
protected:
  Domains() {
    B.SetInsertPoint(BasicBlock::Create(
        Context, "",
        Function::Create(FunctionType::get(B.getVoidTy(), false),
                         Function::ExternalLinkage, "", M)));
  }

  static Value *operand(Type *Ty) { return Constant::getNullValue(Ty); }

  /// It takes and gives the keys of floats. Nothing if Core rules it out.
  static std::optional<APInt> interpret(const Instruction &I,
                                        ArrayRef<APInt> Args) {
    auto Convert = [](const APInt &Bits, const Type &Ty) {
      return hasKeys(Ty) ? *reorder(Number(Bits)).constant() : Bits;
    };
    if ((I.isIntDivRem() && Args[1].isZero()) ||
        (I.isShift() && Args[1].uge(Args[1].getBitWidth())))
      return std::nullopt;
    SmallVector<execute::Datum, 3> Data;
    for (auto [Bits, Operand] : zip(Args, I.operands()))
      Data.push_back(execute::Datum::sure(Convert(Bits, *Operand->getType())));
    return Convert(execute::compute(I, Data), *I.getType());
  }

  /// The result allows what the interpreter gives. And to assume that result
  /// leaves the operands that gave it.
  static void expectCovers(const Instruction &I, const Sample &Left,
                           const Sample &Right) {
    bool IsFloat = hasKeys(*I.getOperand(0)->getType());
    SmallVector<Sym> Args{makeSymbol(Left.Abstract, IsFloat),
                          makeSymbol(Right.Abstract, IsFloat)};
    Args.resize(isa<CallInst>(I) || I.getNumOperands() == 1 ? 1 : 2);
    Knowledge Before(/*HasRelations=*/true);
    Sym Result = compute(Before, I, Args, /*FitsSigned=*/false);
    DenseMap<APInt, std::optional<SmallVector<Number>>> Narrowed;
    auto OperandsGiven = [&](const APInt &Value) {
      std::optional<SmallVector<Number>> All;
      if (Knowledge After = Before; After.assume(Result, Number(Value)))
        All = {After.tightNumberOf(Args.front()),
               After.tightNumberOf(Args.back())};
      return All;
    };
    for (const APInt &X : Left.Members)
      for (const APInt &Y : Args.size() == 2 ? ArrayRef(Right.Members) : X) {
        std::optional<APInt> Actual = interpret(I, {X, Y});
        if (!Actual)
          continue;
        auto [It, IsNew] = Narrowed.try_emplace(*Actual);
        if (IsNew)
          It->second = OperandsGiven(*Actual);
        const auto &Kept = It->second;
        ASSERT_TRUE(Result->Initial.contains(*Actual) && Kept &&
                    Kept->front().contains(X) && Kept->back().contains(Y))
            << I.getOpcodeName() << " of " << toString(X, 10, true) << " in "
            << describe(Left.Abstract) << " and " << toString(Y, 10, true)
            << " in " << describe(Right.Abstract) << " gives "
            << describe(Result->Initial);
      }
  }

  static void expectCovers(const Value *Operation, ArrayRef<Sample> All) {
    const auto &I = cast<Instruction>(*Operation);
    bool IsUnary = isa<CallInst>(I) || I.getNumOperands() == 1;
    for (const Sample &Left : All)
      for (const Sample &Right : IsUnary ? Left : All)
        if (!HasFailure())
          expectCovers(I, Left, Right);
  }

  void checkIntegers(ArrayRef<Sample> All) {
    unsigned Width = All.front().Abstract.width();
    Value *X = operand(B.getIntNTy(Width));
    for (unsigned Op = Instruction::BinaryOpsBegin;
         Op < Instruction::BinaryOpsEnd; ++Op)
      if (Instruction::getOpcodeName(Op)[0] != 'f')
        expectCovers(B.CreateBinOp(Instruction::BinaryOps(Op), X, X), All);
    for (CmpInst::Predicate Test : ICmpInst::predicates())
      expectCovers(B.CreateICmp(Test, X, X), All);
    for (unsigned Other : {1U, Width - 1, Width + 1, 2 * Width})
      for (bool IsSigned : {false, true})
        expectCovers(B.CreateIntCast(X, B.getIntNTy(Other), IsSigned), All);
    for (Type *To : {B.getFloatTy(), B.getDoubleTy()}) {
      expectCovers(B.CreateSIToFP(X, To), All);
      expectCovers(B.CreateUIToFP(X, To), All);
    }
    for (Intrinsic::ID Id : {Intrinsic::ctpop, Intrinsic::bitreverse})
      expectCovers(B.CreateUnaryIntrinsic(Id, X), All);
    for (Intrinsic::ID Id : {Intrinsic::ctlz, Intrinsic::cttz})
      expectCovers(B.CreateBinaryIntrinsic(Id, X, B.getFalse()), All);
    if (Width % 16 == 0)
      expectCovers(B.CreateUnaryIntrinsic(Intrinsic::bswap, X), All);
  }

  LLVMContext Context;
  Module M{"", Context};
  IRBuilder<NoFolder> B{Context};
};

TEST_F(Domains, AllIntegersOfThreeBits) { checkIntegers(allNumbers(3)); }

TEST_F(Domains, WideIntegersAtTheirEdges) {
  for (unsigned Width : {8, 32, 64, 128})
    checkIntegers(someNumbers(Width, 50));
}

TEST_F(Domains, Floats) {
  for (Type *Ty : {B.getFloatTy(), B.getDoubleTy()}) {
    std::vector<Sample> All = someFloats(Ty->getFltSemantics());
    Value *X = operand(Ty);
    for (auto Op : {Instruction::FAdd, Instruction::FSub, Instruction::FMul,
                    Instruction::FDiv})
      expectCovers(B.CreateBinOp(Op, X, X), All);
    for (CmpInst::Predicate Test : FCmpInst::predicates())
      expectCovers(B.CreateFCmp(Test, X, X), All);
    for (Intrinsic::ID Id :
         {Intrinsic::fabs, Intrinsic::sqrt, Intrinsic::floor, Intrinsic::ceil,
          Intrinsic::round, Intrinsic::trunc})
      expectCovers(B.CreateUnaryIntrinsic(Id, X), All);
    expectCovers(B.CreateFNeg(X), All);
    expectCovers(
        B.CreateFPCast(X, Ty->isFloatTy() ? B.getDoubleTy() : B.getFloatTy()),
        All);
    expectCovers(B.CreateFPToSI(X, B.getInt32Ty()), All);
    expectCovers(B.CreateFPToUI(X, B.getInt32Ty()), All);
    expectCovers(B.CreateBitCast(X, B.getIntNTy(Ty->getScalarSizeInBits())),
                 All);
  }
}

void forEachPair(function_ref<void(const Sample &, const Sample &)> Check) {
  for (const std::vector<Sample> &All :
       {allNumbers(3), someNumbers(32, 100), someNumbers(64, 100)})
    for (const Sample &Left : All)
      for (const Sample &Right : All)
        if (!testing::Test::HasFailure())
          Check(Left, Right);
}

TEST_F(Domains, TheLatticeLosesNoValue) {
  forEachPair([](const Sample &Left, const Sample &Right) {
    const Number &X = Left.Abstract, &Y = Right.Abstract;
    Number Joined = X.join(Y), Widened = X.widen(Y), Met = X.meet(Y);
    for (const APInt &Each : concat<const APInt>(Left.Members, Right.Members))
      ASSERT_TRUE(
          Joined.contains(Each) && Widened.contains(Each) &&
          (Met.contains(Each) || !X.contains(Each) || !Y.contains(Each)) &&
          (X.contains(Each) || !X.contains(Y)))
          << describe(X) << " and " << describe(Y);
  });
}

TEST_F(Domains, Overflow) {
  forEachPair([](const Sample &Left, const Sample &Right) {
    using Checked = APInt (APInt::*)(const APInt &, bool &) const;
    const std::tuple<Instruction::BinaryOps, bool, Checked> Operations[] = {
        {Instruction::Add, true, &APInt::sadd_ov},
        {Instruction::Add, false, &APInt::uadd_ov},
        {Instruction::Sub, true, &APInt::ssub_ov},
        {Instruction::Sub, false, &APInt::usub_ov},
        {Instruction::Mul, true, &APInt::smul_ov},
        {Instruction::Mul, false, &APInt::umul_ov}};
    Sym First = makeSymbol(Left.Abstract), Second = makeSymbol(Right.Abstract);
    for (auto [Op, IsSigned, Apply] : Operations) {
      Knowledge Known(/*HasRelations=*/true);
      Sym Fits = fits(Known, Op, IsSigned, First, Second);
      bool MayOverflow = Known.mayBe(Fits, false),
           MayFit = Known.assume(Fits, true);
      Number Result =
          Known.numberOf(binary(Known, Op, First, Second, IsSigned));
      for (const APInt &X : Left.Members)
        for (const APInt &Y : Right.Members) {
          bool Overflows = false;
          APInt Actual = (X.*Apply)(Y, Overflows);
          ASSERT_TRUE(Overflows ? MayOverflow
                                : MayFit && Result.contains(Actual) &&
                                      Known.numberOf(First).contains(X) &&
                                      Known.numberOf(Second).contains(Y))
              << Instruction::getOpcodeName(Op) << " of "
              << describe(Left.Abstract) << " and " << describe(Right.Abstract);
        }
    }
  });
}

TEST_F(Domains, FunnelShifts) {
  forEachPair([](const Sample &Left, const Sample &Right) {
    unsigned Width = Left.Abstract.width();
    for (unsigned Count : {0U, 1U, Width - 1, Width + 1}) {
      SmallVector<Number> Args{Left.Abstract, Right.Abstract,
                               Number(APInt(Width, Count))};
      Number Up = intrinsic(Intrinsic::fshl, Args),
             Down = intrinsic(Intrinsic::fshr, Args);
      for (const APInt &X : Left.Members)
        for (const APInt &Y : Right.Members)
          ASSERT_TRUE(
              Up.contains(
                  X.concat(Y).shl(Count % Width).lshr(Width).trunc(Width)) &&
              Down.contains(X.concat(Y).lshr(Count % Width).trunc(Width)));
    }
  });
}

// Relations matter only along chains, so this makes random ones, tests their
// values as a path would, and follows one execution.
TEST_F(Domains, PathsKeepTheirExecution) {
  for (unsigned Seed : seq(6000U)) {
    std::mt19937_64 Random(Seed);
    unsigned Width = std::array{4, 8, 32, 64}[Seed % 4];
    auto Pick = [&] {
      return APInt(64, Random() % 15 - 7)
          .sextOrTrunc(Width)
          .shl(Random() % 4 ? 0 : Width - 2);
    };
    std::vector<std::pair<Sym, APInt>> Values;
    for (unsigned Count : seq(5U)) {
      APInt Own = Pick();
      Values.emplace_back(
          Count < 2 ? makeSymbol(Number(Own)) : anySymbol(Width), Own);
    }
    Knowledge Known(/*HasRelations=*/true);
    Value *Zero = operand(B.getIntNTy(Width));
    for (unsigned Step : seq(16U)) {
      auto [X, Left] = Values[Random() % Values.size()];
      auto [Y, Right] = Values[Random() % Values.size()];
      if (Step % 2 == 0) {
        auto Test = CmpInst::Predicate(CmpInst::ICMP_EQ + Random() % 10);
        ASSERT_TRUE(Known.assume(compare(Known, Test, X, Y),
                                 ICmpInst::compare(Left, Right, Test)))
            << Seed;
      } else if (Random() % 6 == 0) {
        bool IsSigned = Random() % 2;
        APInt Half = Left.trunc(Width / 2);
        Values.emplace_back(
            resize(Known, resize(Known, X, Width / 2, false), Width, IsSigned),
            IsSigned ? Half.sext(Width) : Half.zext(Width));
      } else {
        using enum Instruction::BinaryOps;
        const auto &I = *cast<Instruction>(B.CreateBinOp(
            std::array{Add, Add, Add, Sub, Sub, Sub, Mul, Shl, LShr, AShr, UDiv,
                       SDiv, URem, SRem, And, Or}[Random() % 16],
            Zero, Zero));
        if (std::optional<APInt> Actual = interpret(I, {Left, Right}))
          Values.emplace_back(compute(Known, I, {X, Y}, /*FitsSigned=*/false),
                              *Actual);
      }
      for (const auto &[Own, Actual] : Values)
        ASSERT_TRUE(Known.tightNumberOf(Own).contains(Actual)) << Seed;
    }
  }
}

} // namespace
