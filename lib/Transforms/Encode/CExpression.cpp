//===- CExpression.cpp - Terms as C ---------------------------------------===//

#include "CExpression.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include <map>

using namespace llvm;

namespace hornbeam {
namespace {

/// C's levels of precedence, loosest first.
enum Level : uint8_t {
  Conditional,
  Or,
  And,
  Bitwise,
  Equality,
  Order,
  Shift,
  Sum,
  Product,
  Unary,
  Primary
};

struct Text {
  std::string Code;
  Level Binds = Primary;

  std::string within(unsigned Context) const {
    return Binds >= Context ? Code : "(" + Code + ")";
  }
};

struct Operator {
  const char *Sign;
  Level Binds;
  bool IsSigned = false;
};

const std::map<Z3_decl_kind, Operator> Operators = {
    {Z3_OP_OR, {"||", Or}},
    {Z3_OP_AND, {"&&", And}},
    {Z3_OP_EQ, {"==", Equality}},
    {Z3_OP_XOR, {"!=", Equality}},
    {Z3_OP_DISTINCT, {"!=", Equality}},
    {Z3_OP_LE, {"<=", Order}},
    {Z3_OP_LT, {"<", Order}},
    {Z3_OP_GE, {">=", Order}},
    {Z3_OP_GT, {">", Order}},
    {Z3_OP_SUB, {"-", Sum}},
    {Z3_OP_MUL, {"*", Product}},
    {Z3_OP_BADD, {"+", Sum}},
    {Z3_OP_BSUB, {"-", Sum}},
    {Z3_OP_BMUL, {"*", Product}},
    {Z3_OP_BAND, {"&", Bitwise}},
    {Z3_OP_BOR, {"|", Bitwise}},
    {Z3_OP_BXOR, {"^", Bitwise}},
    {Z3_OP_BSHL, {"<<", Shift}},
    {Z3_OP_BLSHR, {">>", Shift}},
    {Z3_OP_BASHR, {">>", Shift, true}},
    {Z3_OP_ULEQ, {"<=", Order}},
    {Z3_OP_SLEQ, {"<=", Order, true}},
    {Z3_OP_BUDIV_I, {"/", Product}},
    {Z3_OP_BSDIV_I, {"/", Product, true}},
    {Z3_OP_BUREM_I, {"%", Product}},
    {Z3_OP_BSREM_I, {"%", Product, true}}};

class Printer {
public:
  explicit Printer(TermMap<std::string> Names) : Names(std::move(Names)) {}

  Text print(const Term &T) {
    // Text has no sharing, so it can be exponentially longer than the term.
    constexpr size_t MaxTerms = 600;
    if (++Printed > MaxTerms)
      return {"..."};
    if (T.is_quantifier())
      return quantifier(T);
    if (T.isVariable()) {
      auto It = Names.find(T);
      return {It != Names.end() ? It->second : baseName(T)};
    }
    if (T.is_true() || T.is_false())
      return {T.is_true() ? "1" : "0"};
    if (T.is_numeral() && !T.is_fpa())
      return {numberValue(T).get_str(), Unary};
    Terms Args = T.operands();
    if (std::optional<Text> Special = special(T, Args))
      return *Special;
    if (auto It = Operators.find(T.op()); It != Operators.end())
      return infix(It->second, Args);
    std::vector<std::string> Parts;
    for (const Term &Arg : Args)
      Parts.push_back(print(Arg).Code);
    return {T.decl().name().str() + "(" + join(Parts, ", ") + ")"};
  }

private:
  /// Summands by their sign.
  struct Sides {
    Terms Plus, Minus;

    void add(const Term &T, bool IsNegated) {
      if (T.op() == Z3_OP_ADD) {
        for (const Term &Part : T.operands())
          add(Part, IsNegated);
        return;
      }
      Term Factor = T.op() == Z3_OP_MUL ? Term(T.arg(0)) : T;
      int Sign = Factor.is_numeral() ? sgn(numberValue(Factor)) : 1;
      if (Sign != 0)
        ((Sign < 0) != IsNegated ? Minus : Plus)
            .push_back(Sign < 0 ? simplify(-T) : T);
    }
  };

  Text sum(Terms Parts) {
    auto Constant =
        find_if(Parts, [](const Term &T) { return T.is_numeral(); });
    if (Constant != Parts.end())
      std::rotate(Constant, std::next(Constant), Parts.end());
    return Parts.empty() ? Text{"0"} : infix({"+", Sum}, Parts);
  }

  std::optional<Text> comparison(const Term &T, bool IsNegated) {
    static const std::map<Z3_decl_kind, const char *> Opposites = {
        {Z3_OP_EQ, "!="},
        {Z3_OP_LE, ">"},
        {Z3_OP_LT, ">="},
        {Z3_OP_GE, "<"},
        {Z3_OP_GT, "<="}};
    if (!Opposites.contains(T.op()) || !T.arg(0).is_arith())
      return std::nullopt;
    Sides Both;
    Both.add(T.arg(0), false);
    Both.add(T.arg(1), true);
    auto IsConstant = [](const Term &Part) { return Part.is_numeral(); };
    Text Right = sum(Both.Minus);
    if (Both.Minus.empty() && Both.Plus.size() > 1 &&
        any_of(Both.Plus, IsConstant)) {
      Right = print(simplify(-*find_if(Both.Plus, IsConstant)));
      Both.Plus.erase(find_if(Both.Plus, IsConstant));
    }
    const Operator &Op = Operators.at(T.op());
    return Text{sum(Both.Plus).within(Shift) + " " +
                    (IsNegated ? Opposites.at(T.op()) : Op.Sign) + " " +
                    Right.within(Shift),
                Op.Binds};
  }

  std::optional<Text> special(const Term &T, const Terms &Args) {
    switch (T.op()) {
    case Z3_OP_NOT:
      if (std::optional<Text> Opposite = comparison(Args[0], true))
        return Opposite;
      return Text{"!" + print(Args[0]).within(Unary), Unary};
    case Z3_OP_BNOT:
    case Z3_OP_UMINUS:
      return Text{(T.is_bv() ? "~" : "-") + print(Args[0]).within(Primary),
                  Unary};
    case Z3_OP_IMPLIES:
      return print(implication(Args[0], Args[1]));
    case Z3_OP_ITE:
      return Text{print(Args[0]).within(Or) + " ? " +
                      print(Args[1]).within(Or) + " : " + print(Args[2]).Code,
                  Conditional};
    case Z3_OP_SELECT:
      return Text{print(Args[0]).within(Primary) + "[" + print(Args[1]).Code +
                  "]"};
    case Z3_OP_ADD: {
      Sides Both;
      Both.add(T, false);
      Text Result = sum(Both.Plus);
      for (const Term &Part : Both.Minus)
        Result = {Result.Code + " - " + print(Part).within(Product), Sum};
      return Result;
    }
    case Z3_OP_EXTRACT:
      return Text{
          print(Args[0]).within(Primary) +
              (T.lo() ? " >> " + utostr(T.lo()) : "") + " & " +
              mpz_class((mpz_class(2) << (T.hi() - T.lo())) - 1).get_str(),
          Bitwise};
    default:
      return comparison(T, false);
    }
  }

  Text infix(const Operator &Op, ArrayRef<Term> Args) {
    if (Args.size() == 1)
      return print(Args.front());
    std::vector<std::string> Parts;
    for (const Term &Arg : Args) {
      Text Part = print(Arg);
      // A bit-vector has no sign, so the operation shows which it takes.
      if (Arg.is_bv() && Op.Binds >= Order && Op.Binds != Sum &&
          StringRef(Op.Sign) != "*")
        Part = {(Op.IsSigned ? "(int" : "(uint") +
                    utostr(Arg.get_sort().bv_size()) + "_t)" +
                    Part.within(Unary),
                Unary};
      Parts.push_back(Part.within(Op.Binds == Or ? Bitwise : Op.Binds + 1));
    }
    return {join(Parts, " " + std::string(Op.Sign) + " "), Op.Binds};
  }

  Text quantifier(const Term &T) {
    Terms Bound;
    Term Body = openQuantifier(T, Bound);
    std::string Code = T.is_forall() ? "forall(" : "exists(";
    for (const Term &Variable : Bound) {
      Names[Variable] = "k" + utostr(++Quantified) + "_";
      Code += Names[Variable] + ", ";
    }
    return {Code + print(Body).Code + ")"};
  }

  TermMap<std::string> Names;
  size_t Printed = 0, Quantified = 0;
};

} // namespace

std::string toC(const Term &T, const TermMap<std::string> &Names) {
  return Printer(Names).print(T).within(And);
}

} // namespace hornbeam
