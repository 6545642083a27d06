//===- Quantifiers.cpp - A quantifier as a loop ---------------------------===//
//
// The body keeps its guard, so any range that holds the guard's is right. A
// small one is only faster.
//
//===----------------------------------------------------------------------===//

#include "Logic.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hornbeam::cbmc {
namespace {

bool has(Phrase Whole, ArrayRef<StringRef> Operators) {
  return any_of(Whole, [&](const Tree &T) {
    return is_contained(Operators, T.First.Text);
  });
}

bool mentions(Phrase Whole, ArrayRef<StringRef> Texts) {
  return has(Whole, Texts) || any_of(Whole, [&](const Tree &T) {
           return mentions(T.Inside, Texts);
         });
}

Phrase withoutParentheses(Phrase Whole) {
  while (Whole.size() == 1 && Whole[0].is("(") && !has(Whole[0].Inside, {"{"}))
    Whole = Whole[0].Inside;
  return Whole;
}

void addConjuncts(Phrase Whole, std::vector<Phrase> &Conjuncts) {
  Whole = withoutParentheses(Whole);
  if (hasLooseOperator(Whole) || has(Whole, {"||", "==>", "<==>"}) ||
      !has(Whole, {"&&"})) {
    Conjuncts.push_back(Whole);
    return;
  }
  for (Phrase Part : splitAt(Whole, "&&"))
    addConjuncts(Part, Conjuncts);
}

/// What must hold for the body of a `forall` to be false; empty if that is not
/// evident.
Phrase premiseOf(Phrase Body) {
  Body = withoutParentheses(Body);
  if (hasLooseOperator(Body) || has(Body, {"<==>"}))
    return {};
  if (has(Body, {"==>"}))
    return splitAt(Body, "==>").front();
  Phrase First = withoutParentheses(splitAt(Body, "||").front());
  return First.size() == 2 && First[0].is("!") ? First.drop_front() : Phrase();
}

/// A comparison of the variable with something that does not depend on it.
struct Bound {
  Phrase Limit;
  bool IsLower;
};

std::optional<Bound> boundOf(Phrase Conjunct, StringRef Variable) {
  if (Conjunct.size() < 3)
    return std::nullopt;
  bool IsFirst = Conjunct.front().is(Variable);
  const Tree &Relation = Conjunct[IsFirst ? 1 : Conjunct.size() - 2];
  Phrase Limit = IsFirst ? Conjunct.drop_front(2) : Conjunct.drop_back(2);
  if (!(IsFirst || Conjunct.back().is(Variable)) ||
      !has(Relation, {"<", "<=", ">", ">="}) || mentions(Limit, Variable) ||
      hasLooseOperator(Limit) ||
      has(Limit, {"<", "<=", ">", ">=", "==", "!=", "&", "^", "|", "||", "&&"}))
    return std::nullopt;
  return Bound{Limit, has(Relation, {">", ">="}) == IsFirst};
}

/// The leading conjuncts of a guard.
struct Range {
  /// Those before the first bound, which do not mention the variable.
  Trees Condition;
  /// The lower bound, and what it compares with.
  Trees Lower, Least;
  /// All of them. From the lower bound on, it is true and then false.
  Trees Within;
};

Range rangeOf(Phrase Guard, const Token &Variable) {
  Trees True = instantiate("1", Variable, {});
  Range Found{True, True, True, True};
  bool HasLower = false, HasUpper = false;
  std::vector<Phrase> Conjuncts;
  addConjuncts(Guard, Conjuncts);
  for (Phrase Next : Conjuncts) {
    std::optional<Bound> Own = boundOf(Next, Variable.Text);
    if (Next.empty() || mentions(Next, {"==>", "<==>", ForAll, Exists}) ||
        (Own ? Own->IsLower && HasLower : mentions(Next, Variable.Text)))
      break;
    // It is evaluated first, though the bound before it may be what makes it
    // safe.
    if (Own && Own->IsLower && HasUpper && Own->Limit.size() > 1)
      break;
    HasUpper |= Own && !Own->IsLower;
    auto Add = [&](Trees &To) {
      To = instantiate("@0 && (@1)", Variable, {To, Next});
    };
    Add(Found.Within);
    if (!Own && !HasLower && !HasUpper)
      Add(Found.Condition);
    if (Own && Own->IsLower) {
      HasLower = true;
      Found.Lower = Next;
      Found.Least = Own->Limit;
    }
  }
  return Found;
}

/// Runs the variable @0 from @6 to @7, as far as it is in its range.
constexpr StringLiteral HalfLoop = R"c(
  if (@0 = @7, @2) {
    if (@0 = @6, !(@2))
      if (@0 = (__typeof__(@0))((@3) | 0), !(@2))
        @0 = (__typeof__(@0))(@0 + 1ULL);
    for (; @4; @0 = (__typeof__(@0))(@0 + 1ULL)) {
      __hornbeam_found |= @1(@5);
      if (@0 == @7)
        break;
    }
  }
)c";

/// A comparison may convert a negative value to unsigned, so it is monotonic
/// only on each half of the type.
constexpr StringLiteral BothHalves = R"c(
  __extension__ ({
    @0;
    _Static_assert(sizeof(@1 | 0) <= 8, "too wide a variable");
    enum { __hornbeam_is_signed = (__typeof__(@1))-1 < 1 };
    static const __typeof__(@1) __hornbeam_most = (__typeof__(@1))(
        ~0ULL >> (64 - 8 * sizeof(@1) + __hornbeam_is_signed));
    _Bool __hornbeam_found = 0;
    if (@2) {
      if (__hornbeam_is_signed) { @3 }
      @4
    }
    @5 __hornbeam_found;
  })
)c";

} // namespace

// It looks for a value that decides it. It goes on after one, as CBMC checks
// the body for all.
Trees loopOver(const Token &Quantifier, Phrase Declaration, Phrase Body,
               Phrase Plain) {
  auto Spell = [&](StringRef Text) {
    return instantiate(Text, Quantifier, {});
  };
  bool IsForAll = Quantifier.Text == ForAll;
  const Tree &Variable = Declaration.back();
  Range Values = rangeOf(IsForAll ? premiseOf(Body) : Body, Variable.First);
  Trees Polarity = Spell(IsForAll ? "!" : "!!");
  auto Half = [&](StringRef First, StringRef Last) {
    return instantiate(HalfLoop, Quantifier,
                       {Variable, Polarity, Values.Lower, Values.Least,
                        Values.Within, Plain, Spell(First), Spell(Last)});
  };
  return instantiate(BothHalves, Quantifier,
                     {Declaration, Variable, Values.Condition,
                      Half("~__hornbeam_most", "-1"),
                      Half("0", "__hornbeam_most"), Polarity});
}

} // namespace hornbeam::cbmc
