//===- Logic.cpp - CBMC's operators, as GNU C -----------------------------===//

#include "Logic.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hornbeam::cbmc {
namespace {

bool opens(StringRef Text) { return Text == "(" || Text == "[" || Text == "{"; }
bool closes(StringRef Text) {
  return Text == ")" || Text == "]" || Text == "}";
}

/// Takes trees off \p Rest, up to a closing bracket.
Trees parse(ArrayRef<Token> &Rest, unsigned Depth = 0) {
  // Clang takes far fewer.
  constexpr unsigned MaxDepth = 2000;
  Trees All;
  while (!Rest.empty() && !(Depth > 0 && closes(Rest[0].Text))) {
    Tree &Next = All.emplace_back(Tree{Rest.front()});
    Rest = Rest.drop_front();
    if (!opens(Next.First.Text) || Depth == MaxDepth)
      continue;
    Next.Inside = parse(Rest, Depth + 1);
    if (!Rest.empty())
      Next.Closing = Rest.front();
    Rest = Rest.drop_front(!Rest.empty());
  }
  return All;
}

void flatten(Phrase All, Tokens &Out) {
  for (const Tree &Each : All) {
    Out.push_back(Each.First);
    flatten(Each.Inside, Out);
    if (Each.Closing)
      Out.push_back(*Each.Closing);
  }
}

bool isLoose(const Tree &T) {
  return is_contained({",", ";", "?", ":", "=", "+=", "-=", "*=", "/=", "%=",
                       "&=", "|=", "^=", "<<=", ">>=", "return"},
                      T.First.Text);
}

/// What the program does with the value of a phrase. An assertion fails if a
/// `forall` is false for some value, so there it needs no loop, just an input
/// for that value. The same goes for an `exists` in an assumption. It must be
/// the last thing evaluated, as nothing else may see the result for one value.
enum class Use : uint8_t { Any, Asserted, Assumed };

Trees rewrite(Phrase Whole, Use How);

Trees rewriteQuantifier(const Token &Quantifier, Phrase Inside, Use How) {
  std::vector<Phrase> Parts = splitAt(Inside, ";");
  Phrase Declaration = Parts[0], Body = Parts[1];
  if (How != (Quantifier.Text == ForAll ? Use::Asserted : Use::Assumed))
    return loopOver(Quantifier, Declaration, Body, rewrite(Body, Use::Any));
  return instantiate(R"c(__extension__ ({
                           @0 = nondet_quantified_value();
                           _Static_assert(sizeof(@1 | 0) <= 8, "too wide a variable");
                           !!(@2);
                         }))c",
                     Quantifier,
                     {Declaration, Declaration.back(), rewrite(Body, How)});
}

/// Whether \p Rest starts with `QUANTIFIER { TYPE NAME; BODY }`.
bool startsWithQuantifier(Phrase Rest) {
  if (Rest.size() < 2 || !(Rest[0].is(ForAll) || Rest[0].is(Exists)) ||
      !Rest[1].is("{"))
    return false;
  std::vector<Phrase> Parts = splitAt(Rest[1].Inside, ";");
  return (Parts.size() == 2 || (Parts.size() == 3 && Parts[2].empty())) &&
         Parts[0].size() > 1 && Parts[0].back().First.isName() &&
         !hasLooseOperator(Parts[0]);
}

/// The arguments of a call of \p Callee, or what other brackets after it hold.
Trees rewriteArguments(const Tree &Callee, Phrase Inside) {
  // The macros for assertions write `(CONDITION) ? 1 : 0, TEXT`.
  if (!Callee.is("__hornbeam_assert") || Inside.size() < 2 ||
      !Inside[1].is("?"))
    return rewrite(Inside,
                   Callee.is("__CPROVER_assume") ? Use::Assumed : Use::Any);
  Trees Out = rewrite(Inside.front(), Use::Asserted);
  append_range(Out, Inside.drop_front());
  return Out;
}

/// For a phrase with no operator that binds less tightly than `||`.
Trees rewriteOperands(Phrase Whole, Use How) {
  Trees Out;
  for (size_t At = 0; At < Whole.size(); ++At) {
    const Tree &Next = Whole[At];
    bool StartsOperand =
        At == 0 || Whole[At - 1].is("&&") || Whole[At - 1].is("||");
    bool IsQuantifier = startsWithQuantifier(Whole.drop_front(At));
    At += IsQuantifier;
    Use Own = StartsOperand && At + 1 == Whole.size() ? How : Use::Any;
    if (IsQuantifier)
      append_range(Out, rewriteQuantifier(Next.First, Whole[At].Inside, Own));
    else
      Out.push_back({Next.First,
                     StartsOperand
                         ? rewrite(Next.Inside, Next.is("(") ? Own : Use::Any)
                         : rewriteArguments(Whole[At - 1], Next.Inside),
                     Next.Closing});
  }
  return Out;
}

/// Both operators group to the right, and `<==>` binds less tightly.
Trees rewriteOperators(Phrase Whole, Use How) {
  for (StringRef Operator : {"<==>", "==>"}) {
    Phrase Left =
        Whole.take_until([&](const Tree &T) { return T.is(Operator); });
    if (Left.size() == Whole.size())
      continue;
    bool Implies = Operator == "==>";
    Phrase Right = Whole.drop_front(Left.size() + 1);
    return instantiate(Implies ? "(!(@0) || (@1))" : "(!(@0) == !(@1))",
                       Whole[Left.size()].First,
                       {rewriteOperators(Left, Use::Any),
                        rewriteOperators(Right, Implies ? How : Use::Any)});
  }
  return rewriteOperands(Whole, How);
}

Trees rewrite(Phrase Whole, Use How) {
  if (!hasLooseOperator(Whole))
    return rewriteOperators(Whole, How);
  Trees Out;
  while (!Whole.empty()) {
    Phrase Operand = Whole.take_until(isLoose);
    append_range(Out, rewriteOperators(Operand, Use::Any));
    Whole = Whole.drop_front(Operand.size());
    append_range(Out, Whole.take_front());
    Whole = Whole.drop_front(!Whole.empty());
  }
  return Out;
}

} // namespace

bool hasLooseOperator(Phrase Whole) { return any_of(Whole, isLoose); }

std::vector<Phrase> splitAt(Phrase Whole, StringRef Separator) {
  std::vector<Phrase> Parts;
  while (true) {
    Parts.push_back(
        Whole.take_until([&](const Tree &T) { return T.is(Separator); }));
    if (Parts.back().size() == Whole.size())
      return Parts;
    Whole = Whole.drop_front(Parts.back().size() + 1);
  }
}

Trees instantiate(StringRef Pattern, const Token &Near,
                  ArrayRef<Phrase> Parts) {
  Tokens Out;
  bool NamesPart = false;
  for (const Token &Each : splitTokens(Pattern)) {
    if (std::exchange(NamesPart, Each.Text == "@"))
      flatten(Parts[hexDigitValue(Each.Text.front())], Out);
    else if (!NamesPart)
      Out.push_back({Each.Text, Near.At});
  }
  if (Out.front().Pragmas.empty())
    Out.front().Pragmas = Near.Pragmas;
  ArrayRef<Token> Rest = Out;
  return parse(Rest);
}

// Trees cost time, so only the outermost brackets that need them get them.
Tokens rewriteLogic(ArrayRef<Token> Rest) {
  Tokens Out;
  Out.reserve(2 * Rest.size());
  while (!Rest.empty()) {
    size_t End = 0;
    bool HasLogic = false;
    for (int Depth = 0; End < Rest.size() && (End == 0 || Depth > 0); ++End) {
      StringRef Text = Rest[End].Text;
      Depth += opens(Text) - closes(Text);
      HasLogic |=
          Text == "==>" || Text == "<==>" || Text == ForAll || Text == Exists;
    }
    ArrayRef<Token> Group = Rest.take_front(End);
    Rest = Rest.drop_front(End);
    if (HasLogic && End > 1)
      flatten(rewrite(parse(Group), Use::Any), Out);
    else
      append_range(Out, Group);
  }
  return Out;
}

} // namespace hornbeam::cbmc
