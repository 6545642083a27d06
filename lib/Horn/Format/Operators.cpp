//===- Operators.cpp - The operators of the SMT-LIB theories --------------===//

#include "Operators.h"
#include "SortPrinter.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringMap.h"
#include <functional>

namespace hornbeam {
namespace {

/// What the operands must be. All but Any and BitVectors also need one sort.
enum class Domain : uint8_t {
  Any,
  Same,
  Bool,
  Number,
  Int,
  Real,
  BitVector,
  BitVectors
};

constexpr unsigned Many = ~0U;
constexpr unsigned MaxIndex = 1U << 16;

using Builder = std::function<Term(const Terms &, ArrayRef<unsigned>)>;

struct Operator {
  Domain Operands;
  unsigned MinArity, MaxArity;
  Builder Build;
  unsigned Indices = 0;
};

using Unary = Z3_ast (*)(Z3_context, Z3_ast);
using Binary = Z3_ast (*)(Z3_context, Z3_ast, Z3_ast);
using Variadic = Z3_ast (*)(Z3_context, unsigned, const Z3_ast *);
using Indexed = Z3_ast (*)(Z3_context, unsigned, Z3_ast);

Operator unary(Domain D, Unary Make) {
  return {D, 1, 1,
          [Make](const Terms &A, auto) { return Term(Make(context(), A[0])); }};
}

Operator indexed(Domain D, Indexed Make) {
  return {D, 1, 1,
          [Make](const Terms &A, ArrayRef<unsigned> I) {
            return Term(Make(context(), I[0], A[0]));
          },
          1};
}

Operator leftAssociative(Domain D, Binary Make, unsigned MaxArity = Many) {
  return {D, 2, MaxArity, [Make](const Terms &A, auto) {
            Term Result = A.front();
            for (const Term &Next : llvm::drop_begin(A))
              Result = Term(Make(context(), Result, Next));
            return Result;
          }};
}

Operator binary(Domain D, Binary Make) { return leftAssociative(D, Make, 2); }

Operator chainable(Domain D, Binary Make) {
  return {D, 2, Many, [Make](const Terms &A, auto) {
            Terms Links;
            for (size_t I = 1; I < A.size(); ++I)
              Links.emplace_back(Make(context(), A[I - 1], A[I]));
            return conjunction(Links);
          }};
}

Term applyVariadic(Variadic Make, const Terms &A) {
  std::vector<Z3_ast> Asts(A.begin(), A.end());
  return A.size() == 1 ? A[0] : Term(Make(context(), A.size(), Asts.data()));
}

Operator variadic(Domain D, Variadic Make, unsigned MinArity = 1) {
  return {D, MinArity, Many,
          [Make](const Terms &A, auto) { return applyVariadic(Make, A); }};
}

/// Keeps `true` and `false` operands, which a macro or a printer may supply.
Operator connective(Variadic Make, bool Neutral) {
  return {Domain::Bool, 0, Many, [=](const Terms &A, auto) {
            return A.empty() ? boolean(Neutral) : applyVariadic(Make, A);
          }};
}

Term buildImplies(const Terms &A, ArrayRef<unsigned>) {
  Term Result = A.back();
  for (const Term &Premise : llvm::drop_begin(llvm::reverse(A)))
    Result = z3::implies(Premise, Result);
  return Result;
}

Term buildIte(const Terms &A, ArrayRef<unsigned>) {
  z3::sort Sort = (A[2].is_real() ? A[2] : A[1]).get_sort();
  return z3::ite(coerce(A[0], context().bool_sort()), coerce(A[1], Sort),
                 coerce(A[2], Sort));
}

Term buildMinus(const Terms &A, ArrayRef<unsigned>) {
  if (A.size() > 1)
    return applyVariadic(Z3_mk_sub, A);
  return A[0].is_numeral() ? number(-numberValue(A[0]), A[0].get_sort())
                           : Term(-A[0]);
}

Z3_ast makeQuotient(Z3_context Z3, Z3_ast Dividend, Z3_ast Divisor) {
  Term A(Dividend), B(Divisor);
  if (!A.is_numeral() || !B.is_numeral() || numberValue(B) == 0)
    return Z3_mk_div(Z3, Dividend, Divisor);
  mpq_class Value = numberValue(A) / numberValue(B);
  return Z3_mk_numeral(Z3, Value.get_str().c_str(), A.get_sort());
}

void requireArray(const Term &T) {
  if (!T.is_array())
    throw std::invalid_argument("expected an array, found " +
                                T.get_sort().to_string());
}

Term buildSelect(const Terms &A, ArrayRef<unsigned>) {
  requireArray(A[0]);
  return z3::select(A[0], coerce(A[1], A[0].get_sort().array_domain()));
}

Term buildStore(const Terms &A, ArrayRef<unsigned>) {
  requireArray(A[0]);
  z3::sort Sort = A[0].get_sort();
  return z3::store(A[0], coerce(A[1], Sort.array_domain()),
                   coerce(A[2], Sort.array_range()));
}

void addCore(llvm::StringMap<Operator> &Table) {
  Table["not"] = unary(Domain::Bool, Z3_mk_not);
  Table["and"] = connective(Z3_mk_and, true);
  Table["or"] = connective(Z3_mk_or, false);
  Table["xor"] = leftAssociative(Domain::Bool, Z3_mk_xor);
  Table["=>"] = {Domain::Bool, 2, Many, buildImplies};
  Table["="] = chainable(Domain::Same, Z3_mk_eq);
  Table["distinct"] = variadic(Domain::Same, Z3_mk_distinct, 2);
  Table["ite"] = {Domain::Any, 3, 3, buildIte};
  Table["select"] = {Domain::Any, 2, 2, buildSelect};
  Table["store"] = {Domain::Any, 3, 3, buildStore};
  // Z3's spellings.
  Table["implies"] = Operator(Table["=>"]);
  Table["iff"] = chainable(Domain::Bool, Z3_mk_eq);
  Table["if"] = Operator(Table["ite"]);
}

void addArithmetic(llvm::StringMap<Operator> &Table) {
  Table["+"] = variadic(Domain::Number, Z3_mk_add);
  Table["*"] = variadic(Domain::Number, Z3_mk_mul);
  Table["-"] = {Domain::Number, 1, Many, buildMinus};
  Table["/"] = leftAssociative(Domain::Real, makeQuotient);
  Table["div"] = leftAssociative(Domain::Int, Z3_mk_div);
  Table["mod"] = binary(Domain::Int, Z3_mk_mod);
  Table["rem"] = binary(Domain::Int, Z3_mk_rem);
  Table["^"] = binary(Domain::Number, Z3_mk_power);
  Table["<="] = chainable(Domain::Number, Z3_mk_le);
  Table["<"] = chainable(Domain::Number, Z3_mk_lt);
  Table[">="] = chainable(Domain::Number, Z3_mk_ge);
  Table[">"] = chainable(Domain::Number, Z3_mk_gt);
  Table["to_real"] = {Domain::Real, 1, 1,
                      [](const Terms &A, auto) { return A[0]; }};
  Table["to_int"] = unary(Domain::Real, Z3_mk_real2int);
  Table["is_int"] = unary(Domain::Real, Z3_mk_is_int);
  Table["abs"] = {Domain::Number, 1, 1, [](const Terms &A, auto) -> Term {
                    return z3::ite(A[0] >= 0, A[0], -A[0]);
                  }};
  Table["divisible"] = {Domain::Int, 1, 1,
                        [](const Terms &A, ArrayRef<unsigned> I) -> Term {
                          return z3::mod(A[0], integer(I[0])) == 0;
                        },
                        1};
}

void addBitVectors(llvm::StringMap<Operator> &Table) {
  using Entry = std::pair<const char *, Binary>;
  constexpr Domain BV = Domain::BitVector;
  for (auto [Name, Make] : {Entry{"bvand", Z3_mk_bvand},
                            {"bvor", Z3_mk_bvor},
                            {"bvxor", Z3_mk_bvxor},
                            {"bvadd", Z3_mk_bvadd},
                            {"bvsub", Z3_mk_bvsub},
                            {"bvmul", Z3_mk_bvmul}})
    Table[Name] = leftAssociative(BV, Make);
  for (auto [Name, Make] : {Entry{"bvnand", Z3_mk_bvnand},
                            {"bvnor", Z3_mk_bvnor},
                            {"bvxnor", Z3_mk_bvxnor},
                            {"bvudiv", Z3_mk_bvudiv},
                            {"bvsdiv", Z3_mk_bvsdiv},
                            {"bvurem", Z3_mk_bvurem},
                            {"bvsrem", Z3_mk_bvsrem},
                            {"bvsmod", Z3_mk_bvsmod},
                            {"bvshl", Z3_mk_bvshl},
                            {"bvlshr", Z3_mk_bvlshr},
                            {"bvashr", Z3_mk_bvashr},
                            {"bvult", Z3_mk_bvult},
                            {"bvule", Z3_mk_bvule},
                            {"bvugt", Z3_mk_bvugt},
                            {"bvuge", Z3_mk_bvuge},
                            {"bvslt", Z3_mk_bvslt},
                            {"bvsle", Z3_mk_bvsle},
                            {"bvsgt", Z3_mk_bvsgt},
                            {"bvsge", Z3_mk_bvsge}})
    Table[Name] = binary(BV, Make);
  Table["bvnot"] = unary(BV, Z3_mk_bvnot);
  Table["bvneg"] = unary(BV, Z3_mk_bvneg);
  Table["concat"] = leftAssociative(Domain::BitVectors, Z3_mk_concat);
  Table["zero_extend"] = indexed(BV, Z3_mk_zero_ext);
  Table["sign_extend"] = indexed(BV, Z3_mk_sign_ext);
  Table["repeat"] = indexed(BV, Z3_mk_repeat);
  Table["rotate_left"] = indexed(BV, Z3_mk_rotate_left);
  Table["rotate_right"] = indexed(BV, Z3_mk_rotate_right);
  Table["bvcomp"] = {BV, 2, 2, [](const Terms &A, auto) -> Term {
                       return z3::ite(A[0] == A[1], context().bv_val(1, 1),
                                      context().bv_val(0, 1));
                     }};
  Table["extract"] = {BV, 1, 1,
                      [](const Terms &A, ArrayRef<unsigned> I) -> Term {
                        if (I[0] < I[1] || I[0] >= A[0].get_sort().bv_size())
                          throw std::invalid_argument(
                              "the bit range is not in the operand");
                        return A[0].extract(I[0], I[1]);
                      },
                      2};
  for (const char *Name : {"int2bv", "int_to_bv"})
    Table[Name] = indexed(Domain::Int, Z3_mk_int2bv);
  for (const char *Name : {"bv2nat", "bv2int", "ubv_to_int"})
    Table[Name] = {BV, 1, 1, [](const Terms &A, auto) -> Term {
                     return z3::bv2int(A[0], false);
                   }};
}

using Rounded = Z3_ast (*)(Z3_context, Z3_ast, Z3_ast, Z3_ast);

/// The three forms of to_fp, which its operands tell apart.
Term buildToFloat(const Terms &A, ArrayRef<unsigned> I) {
  z3::sort Sort = context().fpa_sort(I[0], I[1]);
  if (A.size() == 1)
    return Term(Z3_mk_fpa_to_fp_bv(context(), A[0], Sort));
  auto *Make = A[1].is_bv() ? Z3_mk_fpa_to_fp_signed : Z3_mk_fpa_to_fp_float;
  return Term(Make(context(), A[0], A[1], Sort));
}

/// Floats occur only between conversions from and to bit-vectors: no variable
/// has their sort. Z3 checks the operands.
void addFloats(llvm::StringMap<Operator> &Table) {
  constexpr Domain Any = Domain::Any;
  for (auto [Name, Make] :
       {std::pair("RNE", &Z3_mk_fpa_rne), std::pair("RNA", &Z3_mk_fpa_rna),
        std::pair("RTZ", &Z3_mk_fpa_rtz), std::pair("RTP", &Z3_mk_fpa_rtp),
        std::pair("RTN", &Z3_mk_fpa_rtn)})
    Table[Name] = {Any, 0, 0, [Mode = Make](auto &, auto) {
                     return Term(Mode(context()));
                   }};
  for (auto [Name, Make] :
       {std::pair<const char *, Rounded>{"fp.add", Z3_mk_fpa_add},
        {"fp.sub", Z3_mk_fpa_sub},
        {"fp.mul", Z3_mk_fpa_mul},
        {"fp.div", Z3_mk_fpa_div}})
    Table[Name] = {Any, 3, 3, [Build = Make](const Terms &A, auto) {
                     return Term(Build(context(), A[0], A[1], A[2]));
                   }};
  for (auto [Name, Make] :
       {std::pair<const char *, Binary>{"fp.eq", Z3_mk_fpa_eq},
        {"fp.lt", Z3_mk_fpa_lt},
        {"fp.leq", Z3_mk_fpa_leq},
        {"fp.gt", Z3_mk_fpa_gt},
        {"fp.geq", Z3_mk_fpa_geq},
        {"fp.sqrt", Z3_mk_fpa_sqrt},
        {"fp.roundToIntegral", Z3_mk_fpa_round_to_integral}})
    Table[Name] = binary(Any, Make);
  Table["fp.neg"] = unary(Any, Z3_mk_fpa_neg);
  Table["fp.isNaN"] = unary(Any, Z3_mk_fpa_is_nan);
  // Z3's own. It leaves the bits of a NaN open.
  Table["fp.to_ieee_bv"] = unary(Any, Z3_mk_fpa_to_ieee_bv);
  for (auto [Name, Make] : {std::pair("fp.to_sbv", &Z3_mk_fpa_to_sbv),
                            std::pair("fp.to_ubv", &Z3_mk_fpa_to_ubv)})
    Table[Name] = {Any, 2, 2,
                   [Build = Make](const Terms &A, ArrayRef<unsigned> I) {
                     return Term(Build(context(), A[0], A[1], I[0]));
                   },
                   1};
  Table["to_fp"] = {Any, 1, 2, buildToFloat, 2};
  Table["to_fp_unsigned"] = {
      Any, 2, 2,
      [](const Terms &A, ArrayRef<unsigned> I) {
        return Term(Z3_mk_fpa_to_fp_unsigned(context(), A[0], A[1],
                                             context().fpa_sort(I[0], I[1])));
      },
      2};
}

const llvm::StringMap<Operator> &operators() {
  static const llvm::StringMap<Operator> Table = [] {
    llvm::StringMap<Operator> New;
    addCore(New);
    addArithmetic(New);
    addBitVectors(New);
    addFloats(New);
    return New;
  }();
  return Table;
}

void unifyOperands(Domain D, Terms &Operands) {
  if (D == Domain::Any || Operands.empty())
    return;
  auto Require = [&](bool (z3::expr::*Test)() const, const char *Expected) {
    for (const Term &T : Operands)
      if (!(T.*Test)())
        throw std::invalid_argument(std::string("expected ") + Expected +
                                    ", found " + T.get_sort().to_string());
  };
  if (D == Domain::Bool)
    Require(&z3::expr::is_bool, "Bool");
  else if (D == Domain::Int)
    Require(&z3::expr::is_int, "Int");
  else if (D == Domain::Number || D == Domain::Real)
    Require(&z3::expr::is_arith, "Int or Real");
  else if (D != Domain::Same)
    Require(&z3::expr::is_bv, "a bit-vector");
  if (D == Domain::BitVectors || D == Domain::Bool)
    return;

  bool IsReal = D == Domain::Real ||
                llvm::any_of(Operands, [](auto &T) { return T.is_real(); });
  z3::sort Sort = IsReal ? context().real_sort() : Operands[0].get_sort();
  for (Term &T : Operands)
    T = coerce(T, Sort);
}

} // namespace

bool isBuiltinName(StringRef Name) {
  return operators().contains(Name) ||
         llvm::is_contained({"true", "false", "let", "forall", "exists", "as",
                             "_", "!", "par", "match", "lambda"},
                            Name);
}

Term coerce(const Term &T, const z3::sort &Sort) {
  if (z3::eq(T.get_sort(), Sort))
    return T;
  if (T.is_int() && Sort.is_real())
    return T.is_numeral() ? number(numberValue(T), Sort) : Term(z3::to_real(T));
  throw std::invalid_argument("expected " + sortText(Sort) + ", found " +
                              sortText(T.get_sort()));
}

Term applyOperator(StringRef Name, ArrayRef<unsigned> Indices, Terms Operands) {
  auto It = operators().find(Name);
  if (It == operators().end())
    return {};
  const Operator &Op = It->second;
  if (Indices.size() != Op.Indices)
    throw std::invalid_argument("it takes " + std::to_string(Op.Indices) +
                                " indices");
  if (Name != "divisible" &&
      llvm::any_of(Indices, [](unsigned I) { return I > MaxIndex; }))
    throw std::invalid_argument("an index is over " + std::to_string(MaxIndex));
  if (Operands.size() < Op.MinArity || Operands.size() > Op.MaxArity)
    throw std::invalid_argument(
        "it takes " + std::string(Op.MaxArity == Many ? "at least " : "") +
        std::to_string(Op.MinArity) + " arguments, not " +
        std::to_string(Operands.size()));
  unifyOperands(Op.Operands, Operands);
  return Op.Build(Operands, Indices);
}

} // namespace hornbeam
