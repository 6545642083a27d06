//===- CLPPrinter.cpp - Printing constraint logic programs ----------------===//

#include "hornbeam/Horn/Format/CLP.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "llvm/ADT/StringExtras.h"
#include <map>
#include <set>

namespace hornbeam {
namespace {

std::vector<std::string> predicateNames(const System &S) {
  std::set<std::string> Taken{"true", "false", "fail", "is",
                              "mod",  "rem",   "div"};
  std::vector<std::string> Names;
  for (const Predicate &P : S.Predicates) {
    std::string Name = P.Name;
    for (char &C : Name)
      C = llvm::isAlnum(C) ? C : '_';
    if (Name.empty() || !llvm::isLower(Name.front()))
      Name.insert(0, "p");
    while (!Taken.insert(Name).second)
      Name += '_';
    Names.push_back(Name);
  }
  return Names;
}

/// Prolog has no `ite`, no `let` and no Boolean values. So each of those, and
/// each part that would be repeated, is defined by a goal of its own.
class ClausePrinter {
public:
  std::string print(const Clause &C, ArrayRef<std::string> Names) {
    Terms Constraints = conjuncts(C.Constraint);
    Terms Roots = concat({C.headArgs(), C.bodyArgs(), Constraints});
    postOrder(Roots, [&](const Term &T) {
      for (const Term &Operand : T.operands())
        ++References[Operand];
    });
    postOrder(Roots, [&](const Term &T) { describe(T); });

    std::string Head = C.Head ? atom(*C.Head, Names) : "false";
    std::vector<std::string> Body;
    Body.reserve(C.Body.size());
    for (const Atom &A : C.Body)
      Body.push_back(atom(A, Names));
    for (const Term &Constraint : Constraints)
      Goals.push_back(Texts.at(Constraint));
    llvm::append_range(Goals, Body);
    return Head + (Goals.empty() ? "" : " :- " + llvm::join(Goals, ", ")) +
           ".\n";
  }

private:
  std::string atom(const Atom &A, ArrayRef<std::string> Names) {
    std::vector<std::string> Args;
    Args.reserve(A.Args.size());
    for (const Term &Arg : A.Args)
      Args.push_back(Arg.isVariable() || Arg.is_bool() ? value(Arg)
                                                       : define(Texts.at(Arg)));
    return Names[A.Pred] +
           (Args.empty() ? "" : "(" + llvm::join(Args, ",") + ")");
  }

  std::string newVariable() {
    size_t Number = Variables++;
    return static_cast<char>('A' + Number % 26) +
           (Number < 26 ? "" : std::to_string(Number / 26));
  }

  std::string define(const std::string &Value) {
    std::string Name = newVariable();
    Goals.push_back(Name + " = " + Value);
    return Name;
  }

  std::string choose(const std::string &Condition, const std::string &Then,
                     const std::string &Else) {
    std::string Name = newVariable();
    Goals.push_back("(" + Condition + ", " + Name + " = " + Then + " ; \\+ " +
                    Condition + ", " + Name + " = " + Else + ")");
    return Name;
  }

  /// A number, or a formula as 0 or 1.
  std::string value(const Term &T) {
    if (!T.is_bool())
      return Texts.at(T);
    auto [It, IsNew] = Flags.try_emplace(T);
    if (IsNew)
      It->second = choose(Texts.at(T), "1", "0");
    return It->second;
  }

  void describe(const Term &T) {
    if (!T.is_app() || !(T.is_int() || T.is_bool()))
      throw GiveUp(
          "CLP can express only integers and Booleans, without quantifiers");
    constexpr size_t MaxLength = 2000;
    std::string &Text = Texts[T] = text(T);
    if (T.num_args() > 0 && !T.is_ite() &&
        (References[T] > 1 || Text.size() > MaxLength))
      Text = T.is_bool() ? value(T) + " = 1" : define(Text);
  }

  std::string joined(const Term &T, StringRef Operator, bool AsValues) {
    std::vector<std::string> Parts;
    for (const Term &Operand : T.operands())
      Parts.push_back(AsValues ? value(Operand) : Texts.at(Operand));
    return llvm::join(Parts, Operator);
  }

  std::string text(const Term &T) {
    static const std::map<Z3_decl_kind, const char *> Comparisons = {
        {Z3_OP_EQ, " = "}, {Z3_OP_XOR, " =\\= "}, {Z3_OP_LE, " =< "},
        {Z3_OP_LT, " < "}, {Z3_OP_GE, " >= "},    {Z3_OP_GT, " > "}};
    static const std::map<Z3_decl_kind, const char *> Operators = {
        {Z3_OP_AND, ", "},   {Z3_OP_OR, " ; "}, {Z3_OP_ADD, "+"},
        {Z3_OP_SUB, "-"},    {Z3_OP_MUL, "*"},  {Z3_OP_IDIV, " div "},
        {Z3_OP_MOD, " mod "}};
    Z3_decl_kind Op = T.op();
    if ((Op == Z3_OP_IDIV || Op == Z3_OP_MOD) &&
        !(T.arg(1).is_numeral() && numberValue(T.arg(1)) > 0))
      throw GiveUp("CLP can divide only by a positive constant");
    if (Comparisons.contains(Op))
      return joined(T, Comparisons.at(Op), true);
    if (Operators.contains(Op))
      return "(" + joined(T, Operators.at(Op), false) + ")";

    switch (Op) {
    case Z3_OP_TRUE:
    case Z3_OP_FALSE:
      return T.is_true() ? "true" : "fail";
    case Z3_OP_ANUM:
      return numberValue(T) < 0 ? "(" + numberValue(T).get_str() + ")"
                                : numberValue(T).get_str();
    case Z3_OP_UNINTERPRETED:
      if (!T.is_bool())
        return newVariable();
      Flags[T] = newVariable();
      Goals.push_back(Flags[T] + " >= 0, " + Flags[T] + " =< 1");
      return Flags[T] + " = 1";
    case Z3_OP_UMINUS:
      return "(-" + Texts.at(T.arg(0)) + ")";
    case Z3_OP_NOT:
      return "(\\+ " + Texts.at(T.arg(0)) + ")";
    case Z3_OP_IMPLIES:
      return "(\\+ " + joined(T, " ; ", false) + ")";
    case Z3_OP_ITE:
      return choose(Texts.at(T.arg(0)), value(T.arg(1)), value(T.arg(2))) +
             (T.is_bool() ? " = 1" : "");
    case Z3_OP_DISTINCT:
      return pairwiseDistinct(T.operands());
    default:
      throw GiveUp("CLP cannot express '" + T.decl().name().str() + "'");
    }
  }

  std::string pairwiseDistinct(ArrayRef<Term> Operands) {
    std::vector<std::string> Pairs;
    for (auto [I, Left] : llvm::enumerate(Operands))
      for (const Term &Right : Operands.drop_front(I + 1))
        Pairs.push_back(value(Left) + " =\\= " + value(Right));
    return "(" + llvm::join(Pairs, ", ") + ")";
  }

  TermMap<std::string> Texts, Flags;
  TermMap<unsigned> References;
  std::vector<std::string> Goals;
  size_t Variables = 0;
};

} // namespace

void printCLP(llvm::raw_ostream &OS, const System &S) {
  std::vector<std::string> Names = predicateNames(S);
  for (const Clause &C : S.Clauses)
    OS << ClausePrinter().print(C, Names);
  Hypergraph Graph(S);
  for (PredicateId P = 0; P < S.Predicates.size(); ++P)
    if (Graph.definitions(P).empty() && !Graph.uses(P).empty())
      OS << ClausePrinter().print(
          {Atom{P, freshCopies(S.params(P))}, {}, boolean(false), {}}, Names);
  if (Graph.queries().empty())
    OS << "false :- fail.\n";
}

} // namespace hornbeam
