//===- Instances.cpp - Instances in place of quantifiers ------------------===//
//
// Any instance follows from its quantifier, so no choice of them is unsound.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/IR/Instances.h"
#include "llvm/ADT/EquivalenceClasses.h"
#include "llvm/ADT/STLExtras.h"
#include <array>

namespace hornbeam {
namespace {

/// The second round is for the cells that the first one's instances read.
constexpr unsigned Rounds = 2;
constexpr size_t MaxValuesPerVariable = 12;

/// The value of \p Variable for which \p Index is \p Wanted, if there is one.
/// Null unless the index is linear in it.
Term solveFor(const Term &Variable, const Term &Index, const Term &Wanted) {
  if (same(Variable, Index))
    return Wanted;
  if (!Variable.is_int() || !Index.is_int())
    return {};
  auto At = [&](const Term &Value) {
    return substitute(Index, Variable, Value);
  };
  Term Stride = simplify(At(Variable + 1) - Index);
  if (!Stride.is_numeral() || numberValue(Stride) == 0)
    return {};
  Term Distance = Wanted - At(integer(0));
  return simplify(abs(numberValue(Stride)) == 1 ? Distance * Stride
                                                : Distance / Stride);
}

class Instantiation {
public:
  Term run(const Term &Formula, ArrayRef<Term> Nearby) {
    Terms Parts{withFlags(Formula, /*Holds=*/true)};
    Terms Fresh = concat({Parts, Nearby});
    for (unsigned Round = 0; Round < Rounds; ++Round) {
      noteArrays(Fresh);
      Fresh.clear();
      for (Universal &Each : Universals)
        addInstances(Each, Fresh);
      append(Parts, Fresh);
    }
    return conjunction(Parts);
  }

private:
  /// If Flag holds, then Body does for all Variables.
  struct Universal {
    Term Flag, Body;
    Terms Variables;
    /// By variable.
    std::vector<Terms> Values;
    TermSet Made;
  };

  /// \p Holds is the truth value of \p F that helps the whole formula to hold.
  Term withFlags(const Term &F, bool Holds) {
    if (auto It = Done[Holds].find(F); It != Done[Holds].end())
      return It->second;
    Term Result = F;
    if (F.is_quantifier() && !F.is_lambda()) {
      Result = replaceQuantifier(F, Holds);
    } else if (F.is_and() || F.is_or() || F.is_not() || F.is_implies()) {
      Terms Operands = F.operands();
      for (auto [Position, Operand] : llvm::enumerate(Operands)) {
        bool IsNegated = F.is_not() || (F.is_implies() && Position == 0);
        Operand = withFlags(Operand, Holds != IsNegated);
      }
      Result = withOperands(F, Operands);
    }
    return Done[Holds][F] = Result;
  }

  Term replaceQuantifier(const Term &Quantifier, bool Holds) {
    Terms Variables;
    Term Body = openQuantifier(Quantifier, Variables);
    if (Quantifier.is_exists() == Holds)
      return withFlags(Body, Holds);
    Term Flag = freshVariable("all", context().bool_sort());
    Universals.push_back({Flag, Holds ? Body : negation(Body), Variables,
                          std::vector<Terms>(Variables.size())});
    return Holds ? Flag : negation(Flag);
  }

  /// Collects the reads, and which arrays may share cells.
  void noteArrays(ArrayRef<Term> Roots) {
    TermSet Open;
    postOrder(Roots, [&](const Term &T) {
      Terms Operands = T.operands();
      if (T.is_var() ||
          llvm::any_of(Operands, [&](auto &O) { return Open.contains(O); })) {
        Open.insert(T);
        return;
      }
      if (T.op() == Z3_OP_SELECT && Seen.insert(T).second)
        Reads.push_back(T);
      if (!T.is_array() && !T.is_eq())
        return;
      for (const Term &Operand : Operands)
        if (Operand.is_array())
          Related.unionSets(T.id(), Operand.id());
    });
  }

  /// The array that holds the one that \p Read is from, or else that one.
  static Term outermostArray(const Term &Read) {
    Term Array = Read.arg(0);
    while (Array.op() == Z3_OP_SELECT || Array.op() == Z3_OP_STORE)
      Array = Term(Array.arg(0));
    return Array;
  }

  /// Adds the values that make \p Pattern one of the reads.
  void match(Universal &Own, const Term &Pattern) const {
    Term Index = Pattern.arg(1);
    auto Occurs = [&](const Term &V) { return mentions(Index, {V}); };
    if (llvm::count_if(Own.Variables, Occurs) != 1)
      return;
    auto Variable = llvm::find_if(Own.Variables, Occurs);
    Terms &Values = Own.Values[Variable - Own.Variables.begin()];
    for (const Term &Read : Reads) {
      if (Values.size() == MaxValuesPerVariable ||
          !z3::eq(Read.arg(1).get_sort(), Index.get_sort()) ||
          !Related.isEquivalent(outermostArray(Read).id(),
                                outermostArray(Pattern).id()))
        continue;
      Term Value = solveFor(*Variable, Index, Read.arg(1));
      if (!Value.isNull() &&
          llvm::none_of(Values, [&](auto &Old) { return same(Old, Value); }))
        Values.push_back(Value);
    }
  }

  void addInstances(Universal &Own, Terms &Instances) const {
    constexpr size_t MaxTuples = MaxValuesPerVariable * MaxValuesPerVariable;
    // A read under another quantifier would bring that one's variables along.
    if (hasQuantifier(Own.Body))
      return;
    postOrder(Own.Body, [&](const Term &T) {
      if (T.op() == Z3_OP_SELECT)
        match(Own, T);
    });
    std::vector<Terms> Tuples{{}};
    for (const Terms &Values : Own.Values) {
      std::vector<Terms> Longer;
      for (const Terms &Tuple : Tuples)
        for (const Term &Value : Values)
          if (Longer.size() < MaxTuples)
            Longer.push_back(concat({Tuple, Value}));
      Tuples = std::move(Longer);
    }
    for (const Terms &Tuple : Tuples)
      if (Term Instance = simplify(substitute(Own.Body, Own.Variables, Tuple));
          Own.Made.insert(Instance).second)
        Instances.push_back(implication(Own.Flag, Instance));
  }

  std::array<TermMap<Term>, 2> Done;
  std::vector<Universal> Universals;
  Terms Reads;
  TermSet Seen;
  /// By the numbers of terms.
  llvm::EquivalenceClasses<unsigned> Related;
};

} // namespace

bool hasQuantifier(ArrayRef<Term> Roots) {
  bool Found = false;
  postOrder(Roots, [&](const Term &T) { Found |= T.is_quantifier(); });
  return Found;
}

Term instantiate(const Term &Formula, ArrayRef<Term> Nearby) {
  return hasQuantifier(Formula) ? Instantiation().run(Formula, Nearby)
                                : Formula;
}

} // namespace hornbeam
