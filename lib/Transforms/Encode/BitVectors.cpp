//===- BitVectors.cpp - Machine integers as bit-vectors -------------------===//

#include "Encode/Arithmetic.h"

using namespace llvm;

namespace hornbeam {
namespace {

class BitVectors final : public Arithmetic {
public:
  using Arithmetic::Arithmetic;

private:
  static Number wrap(const Term &T) {
    return {T, T.get_sort().bv_size(), 0, 0};
  }

  z3::sort wideSort(unsigned Width) const override {
    return context().bv_sort(Width);
  }

  Number wideConstant(const APInt &Value) const override {
    return wrap(number(toInteger(Value, false), wideSort(Value.getBitWidth())));
  }

  Term wideCanonical(const Number &N, bool) const override { return N.T; }
  Term wideRange(const Number &) const override { return boolean(true); }

  Number wideBinary(Opcode Op, const Number &A, const Number &B) override {
    using Maker = Z3_ast (*)(Z3_context, Z3_ast, Z3_ast);
    static const std::map<Opcode, Maker> Makers = {
        {Instruction::Add, Z3_mk_bvadd},   {Instruction::Sub, Z3_mk_bvsub},
        {Instruction::Mul, Z3_mk_bvmul},   {Instruction::UDiv, Z3_mk_bvudiv},
        {Instruction::SDiv, Z3_mk_bvsdiv}, {Instruction::URem, Z3_mk_bvurem},
        {Instruction::SRem, Z3_mk_bvsrem}, {Instruction::Shl, Z3_mk_bvshl},
        {Instruction::LShr, Z3_mk_bvlshr}, {Instruction::AShr, Z3_mk_bvashr},
        {Instruction::And, Z3_mk_bvand},   {Instruction::Or, Z3_mk_bvor},
        {Instruction::Xor, Z3_mk_bvxor}};
    return wrap(Term(Makers.at(Op)(context(), A.T, B.T)));
  }

  Term wideCompare(Comparison Test, const Number &A, const Number &B) override {
    using Maker = Z3_ast (*)(Z3_context, Z3_ast, Z3_ast);
    static const std::map<Comparison, Maker> Makers = {
        {CmpInst::ICMP_EQ, Z3_mk_eq},     {CmpInst::ICMP_ULT, Z3_mk_bvult},
        {CmpInst::ICMP_ULE, Z3_mk_bvule}, {CmpInst::ICMP_UGT, Z3_mk_bvugt},
        {CmpInst::ICMP_UGE, Z3_mk_bvuge}, {CmpInst::ICMP_SLT, Z3_mk_bvslt},
        {CmpInst::ICMP_SLE, Z3_mk_bvsle}, {CmpInst::ICMP_SGT, Z3_mk_bvsgt},
        {CmpInst::ICMP_SGE, Z3_mk_bvsge}};
    return Term(Makers.at(Test)(context(), A.T, B.T));
  }

  Number wideResize(const Number &N, unsigned Width, bool IsSigned) override {
    if (Width < N.Width)
      return wrap(N.T.extract(Width - 1, 0));
    return wrap(IsSigned ? z3::sext(N.T, Width - N.Width)
                         : z3::zext(N.T, Width - N.Width));
  }

  Checked wideExact(Opcode Op, const Number &A, const Number &B,
                    bool IsSigned) override {
    unsigned Wide = A.Width + (Op == Instruction::Mul ? A.Width : 1);
    Number Full =
        binary(Op, resize(A, Wide, IsSigned), resize(B, Wide, IsSigned));
    Number Value = binary(Op, A, B);
    // The product's own low bits save the solver from comparing two
    // multipliers.
    Number Low = Op == Instruction::Mul ? resize(Full, A.Width, false) : Value;
    return {Value, equal(Full, resize(Low, Wide, IsSigned))};
  }
};

} // namespace

std::unique_ptr<Arithmetic> createBitVectors(Emitter &E) {
  return std::make_unique<BitVectors>(E);
}

} // namespace hornbeam
