//===- BoundaryTest.cpp - Each integer operation against APInt ------------===//

#include "Encode/Arithmetic.h"
#include "Lower/Lower.h"
#include "Support.h"
#include "hornbeam/Horn/Smt/Session.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/AsmParser/Parser.h"
#include "llvm/IR/Instructions.h"
#include "llvm/Support/SourceMgr.h"

using namespace hornbeam;
using namespace llvm;

namespace {

/// Nothing where the operation is undefined.
using Result = std::optional<APInt>;
using Operand = const APInt &;

struct Operation {
  /// It computes %r from A and B. The type is T, and its width is N.
  std::string Code;
  std::function<Result(Operand, Operand)> Expected;
};

Result unless(bool IsUndefined, function_ref<APInt()> Compute) {
  return IsUndefined ? Result() : Compute();
}

APInt like(Operand A, uint64_t Value) { return {A.getBitWidth(), Value}; }

void addOverflowing(std::vector<Operation> &All) {
  using Checked = APInt (APInt::*)(Operand, bool &) const;
  for (const auto &[Name, Method] :
       std::map<std::string, Checked>{{"sadd", &APInt::sadd_ov},
                                      {"uadd", &APInt::uadd_ov},
                                      {"ssub", &APInt::ssub_ov},
                                      {"usub", &APInt::usub_ov},
                                      {"smul", &APInt::smul_ov},
                                      {"umul", &APInt::umul_ov}}) {
    auto Run = [Own = Method](Operand A, Operand B) {
      bool Overflows = false;
      APInt Value = (A.*Own)(B, Overflows);
      return std::pair(Value, Overflows);
    };
    std::string Call =
        "%p = call {T, i1} @llvm." + Name + ".with.overflow.T(T A, T B)\n";
    All.push_back({Call + "%r = extractvalue {T, i1} %p, 0",
                   [=](Operand A, Operand B) { return Run(A, B).first; }});
    All.push_back(
        {Call + "%o = extractvalue {T, i1} %p, 1\n%r = zext i1 %o to T",
         [=](Operand A, Operand B) { return like(A, Run(A, B).second); }});
    All.push_back({"%r = " + Name.substr(1) + " n" + Name[0] + "w T A, B",
                   [=](Operand A, Operand B) {
                     auto [Value, Overflows] = Run(A, B);
                     return Overflows ? Result() : Value;
                   }});
  }
}

std::vector<Operation> operations() {
  auto Plain = [](const std::string &Name) {
    return "%r = " + Name + " T A, B";
  };
  auto Call = [](const std::string &Name, const char *Args = "T A, T B") {
    return "%r = call T @llvm." + Name + ".T(" + Args + ")";
  };
  auto BadShift = [](Operand B) { return B.uge(B.getBitWidth()); };
  auto BadDivision = [](Operand A, Operand B) {
    return B.isZero() || (A.isMinSignedValue() && B.isAllOnes());
  };
#define GIVES(Value)                                                           \
  [=](Operand A, [[maybe_unused]] Operand B) -> Result { return Value; }
#define UNLESS(IsUndefined, Value)                                             \
  GIVES(unless(IsUndefined, [&] { return Value; }))
  std::vector<Operation> All{
      {Plain("add"), GIVES(A + B)},
      {Plain("sub"), GIVES(A - B)},
      {Plain("mul"), GIVES(A * B)},
      {Plain("and"), GIVES(A & B)},
      {Plain("or"), GIVES(A | B)},
      {Plain("xor"), GIVES(A ^ B)},
      {Plain("udiv"), UNLESS(B.isZero(), A.udiv(B))},
      {Plain("urem"), UNLESS(B.isZero(), A.urem(B))},
      {Plain("sdiv"), UNLESS(BadDivision(A, B), A.sdiv(B))},
      {Plain("srem"), UNLESS(BadDivision(A, B), A.srem(B))},
      {Plain("shl"), UNLESS(BadShift(B), A.shl(B))},
      {Plain("lshr"), UNLESS(BadShift(B), A.lshr(B))},
      {Plain("ashr"), UNLESS(BadShift(B), A.ashr(B))},
      {"%t = trunc T A to i5\n%r = sext i5 %t to T",
       GIVES(A.trunc(5).sext(A.getBitWidth()))},
      {"%t = trunc T A to i5\n%r = zext i5 %t to T", GIVES(A.getLoBits(5))},
      {"%t = trunc T A to i1\n%r = select i1 %t, T A, T B",
       GIVES(A[0] ? A : B)},
      {Call("smax"), GIVES(APIntOps::smax(A, B))},
      {Call("smin"), GIVES(APIntOps::smin(A, B))},
      {Call("umax"), GIVES(APIntOps::umax(A, B))},
      {Call("umin"), GIVES(APIntOps::umin(A, B))},
      {Call("sadd.sat"), GIVES(A.sadd_sat(B))},
      {Call("uadd.sat"), GIVES(A.uadd_sat(B))},
      {Call("ssub.sat"), GIVES(A.ssub_sat(B))},
      {Call("usub.sat"), GIVES(A.usub_sat(B))},
      {Call("scmp.T"), GIVES(like(A, A.sgt(B)) - like(A, A.slt(B)))},
      {Call("ucmp.T"), GIVES(like(A, A.ugt(B)) - like(A, A.ult(B)))},
      {Call("abs", "T A, i1 0"), GIVES(A.abs())},
      {Call("abs", "T A, i1 1"), UNLESS(A.isMinSignedValue(), A.abs())},
      {Call("ctpop", "T A"), GIVES(like(A, A.popcount()))},
      {Call("ctlz", "T A, i1 0"), GIVES(like(A, A.countl_zero()))},
      {Call("cttz", "T A, i1 1"), UNLESS(A.isZero(), like(A, A.countr_zero()))},
      {Call("bswap", "T A"), GIVES(A.byteSwap())},
      {Call("bitreverse", "T A"), GIVES(A.reverseBits())},
      {Call("fshl", "T A, T A, T B"), GIVES(A.rotl(B))},
      {Call("fshr", "T A, T A, T B"), GIVES(A.rotr(B))}};
  for (CmpInst::Predicate Test : ICmpInst::predicates())
    All.push_back({"%t = icmp " + CmpInst::getPredicateName(Test).str() +
                       " T A, B\n%r = zext i1 %t to T",
                   GIVES(like(A, ICmpInst::compare(A, B, Test)))});
  addOverflowing(All);
  return All;
}

/// The clause that says that the operation on two inputs equals a third.
class Encoded {
public:
  Encoded(const Operation &Op, unsigned Width, const std::string &Second,
          Theory Numbers) {
    std::string Text;
    for (char C :
         "define void @main() {\n%a = call T @a()\n%b = call T @b()\n"
         "%c = call T @c()\n" +
             Op.Code +
             "\n%same = icmp eq T %r, %c\nbr i1 %same, label %yes, label %no\n"
             "yes: call void @reach_error()\nunreachable\nno: ret void }\n"
             "declare T @a() declare T @b() declare T @c()\n"
             "declare void @reach_error()")
      Text += C == 'T'   ? "i" + utostr(Width)
              : C == 'A' ? "%a"
              : C == 'B' ? Second
                         : std::string(1, C);
    SMDiagnostic Problem;
    std::unique_ptr<Module> M = parseAssemblyString(Text, Problem, Context);
    if (!M)
      throw std::runtime_error(Problem.getMessage().str() + "\n" + Text);
    markUnoptimised(*M);
    core::Program P = lower(*M, {});
    EventTable Events(P);
    Encoding All = encode(P, MemoryLayout(P, {}), Events, {}, {Numbers});
    if (All.Clauses.Clauses.empty())
      return;
    Holds = All.Clauses.Clauses.front().Constraint;
    for (const ClauseStory::Item &Item : All.Stories.front().Items)
      if (All.Events[Item.Id]->isApproximation())
        IsExact = false;
      else
        Inputs.push_back(Item.Values.front());
  }

  /// The clause's constraint for these operands.
  Term given(Operand A, Operand B) const {
    Terms Cases;
    if (!Inputs.empty())
      for (const Term &First : forms(A))
        for (const Term &Second : forms(B))
          Cases.push_back(simplify(
              substitute(Holds, {Inputs[0], Inputs[1]}, {First, Second})));
    return disjunction(Cases);
  }

  Term gives(Operand Value) const {
    Terms Cases;
    if (!Inputs.empty())
      for (const Term &Form : forms(Value))
        Cases.emplace_back(Inputs[2] == Form);
    return disjunction(Cases);
  }

  bool IsExact = true;

private:
  /// An integer variable may be signed or not. Its range rules one out.
  Terms forms(Operand Value) const {
    Terms All{number(toInteger(Value, false), Inputs[0].get_sort())};
    if (Inputs[0].is_int() && Value.isNegative())
      All.push_back(integer(toInteger(Value, true)));
    return All;
  }

  LLVMContext Context;
  Term Holds;
  Terms Inputs;
};

void expectAgreement(const Operation &Op, unsigned Width, Theory Numbers) {
  std::vector<APInt> Edges{APInt(Width, 0),
                           APInt(Width, 1),
                           APInt(Width, Width - 1),
                           APInt(Width, Width),
                           APInt::getSignedMaxValue(Width),
                           APInt::getSignMask(Width),
                           APInt::getAllOnes(Width)};
  Session Solver;
  auto Expect = [&](const Encoded &Code, Operand A, Operand B) {
    SCOPED_TRACE(Op.Code + " at width " + utostr(Width) + " on " +
                 toString(A, 10, true) + " and " + toString(B, 10, true));
    Result Value = Op.Expected(A, B);
    Session::Scope Runs(Solver, Code.given(A, B));
    EXPECT_TRUE(!Value || Solver.satisfy(Code.gives(*Value)));
    EXPECT_TRUE(!Code.IsExact ||
                Solver.proves(Value ? Code.gives(*Value) : boolean(false)));
  };
  Encoded Variable(Op, Width, "%b", Numbers);
  EXPECT_TRUE(Variable.IsExact || Numbers != Theory::BitVector) << Op.Code;
  if (!StringRef(Op.Code).contains('B')) {
    for (Operand A : Edges)
      Expect(Variable, A, Edges.front());
    return;
  }
  for (Operand B : Edges) {
    // A constant operand takes other ways through the encoder, all exact.
    Encoded Constant(Op, Width, toString(B, 10, true), Numbers);
    EXPECT_TRUE(Constant.IsExact) << Op.Code;
    for (Operand A : Edges) {
      Expect(Variable, A, B);
      Expect(Constant, A, B);
    }
  }
}

class Boundaries : public testing::TestWithParam<Theory> {};

TEST_P(Boundaries, AgreeWithAPInt) {
  for (const Operation &Op : operations())
    for (unsigned Width : {16, 32, 64})
      expectAgreement(Op, Width, GetParam());
}

INSTANTIATE_TEST_SUITE_P(Encodings, Boundaries,
                         testing::Values(Theory::Linear, Theory::NonLinear,
                                         Theory::BitVector));

} // namespace
