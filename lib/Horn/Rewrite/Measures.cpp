//===- Measures.cpp - Lists and trees as their sizes and sums -------------===//
//
// Each value of a recursive datatype is replaced by a few integers that a
// catamorphism computes from it, as in De Angelis, Fioravanti, Pettorossi and
// Proietti, "Catamorphic Abstractions for Constrained Horn Clause
// Satisfiability" (2024). A model comes back with those functions in it.
//
//===----------------------------------------------------------------------===//

#include "TracedClause.h"
#include "hornbeam/Horn/IR/Datatype.h"
#include "hornbeam/Horn/IR/Measure.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

namespace hornbeam {
namespace {

/// Of the first two, no value has less than zero.
enum class Kind : uint8_t { Size, Depth, Sum };

Term larger(const Term &X, const Term &Y) { return z3::ite(X < Y, Y, X); }

/// The measure of a value with these fields. \p Inner gives that of a field of
/// a recursive type; the size and the depth count only its own kind.
Term combine(Kind Which, const z3::sort &Whole, ArrayRef<Term> Fields,
             function_ref<Term(const Term &)> Inner) {
  Term Total;
  for (const Term &Field : Fields) {
    z3::sort Sort = Field.get_sort();
    bool IsPart = isRecursive(Sort) &&
                  llvm::any_of(sortsWithin(Sort),
                               [&](auto &Each) { return z3::eq(Each, Whole); });
    if (!IsPart && !(Which == Kind::Sum && Field.is_int()))
      continue;
    Term Own = IsPart ? Inner(Field) : Field;
    Total = Total.isNull()         ? Own
            : Which == Kind::Depth ? larger(Total, Own)
                                   : Term(Total + Own);
  }
  if (Total.isNull())
    return integer(0);
  return Which == Kind::Sum ? Total : Term(Total + 1);
}

/// For each recursive type by its number, a function of each kind.
using Functions = std::map<unsigned, std::vector<z3::func_decl>>;

Functions defineFunctions(const Sorts &Types, ArrayRef<Kind> Kinds) {
  constexpr const char *Names[] = {"size!", "depth!", "sum!"};
  Functions All;
  for (const z3::sort &Type : Types)
    for (Kind Each : Kinds)
      All[Type.id()].push_back(
          declareMeasure(Names[unsigned(Each)] + baseName(Type.name().str()),
                         Type, context().int_sort()));
  std::vector<Measure> Group;
  for (const z3::sort &Type : Types)
    for (auto [Position, Which] : llvm::enumerate(Kinds)) {
      // So a checker needs no induction to see that it is not negative.
      auto Inner = [&](const Term &Field) {
        Term Own = All.at(Field.get_sort().id())[Position](Field);
        return Which == Kind::Sum ? Own : larger(Own, integer(0));
      };
      Term Param = freshVariable("x", Type), Body;
      for (const Constructor &Case : constructorsOf(Type)) {
        Term Own = combine(Which, Type, Case.fieldsOf(Param), Inner);
        Body = Body.isNull() ? Own : choice(Case.Test(Param), Own, Body);
      }
      Group.push_back({All.at(Type.id())[Position], Param, Body});
    }
  defineMeasures(Group);
  return All;
}

/// Rewrites one clause. A term of a recursive type becomes its measures.
class Measurer {
public:
  explicit Measurer(ArrayRef<Kind> Kinds) : Kinds(Kinds) {}

  Clause run(Clause C) {
    postOrder(C.terms(), [&](const Term &T) {
      Terms Own = translate(T);
      Images.emplace(T, std::move(Own));
    });
    if (C.Head)
      C.Head->Args = imagesOf(C.Head->Args);
    for (Atom &Each : C.Body)
      Each.Args = imagesOf(Each.Args);
    C.Constraint = conjunction(concat({Conditions, Images.at(C.Constraint)}));
    C.collectVariables();
    return C;
  }

private:
  /// A value that is taken apart: for each case, a flag and the fields.
  struct Opened {
    Terms IsCase;
    std::vector<Terms> Fields;
  };

  Terms imagesOf(ArrayRef<Term> List) const {
    Terms All;
    for (const Term &Each : List)
      append(All, Images.at(Each));
    return All;
  }

  Terms anyValue(const z3::sort &Sort) {
    if (!isRecursive(Sort))
      return {freshVariable("any", Sort)};
    Terms All;
    for (Kind Each : Kinds) {
      All.push_back(freshVariable("measure", context().int_sort()));
      if (Each != Kind::Sum)
        Conditions.emplace_back(All.back() >= 0);
    }
    return All;
  }

  Terms construct(const z3::sort &Sort, Terms Fields) const {
    for (Term &Each : Fields)
      if (!isRecursive(Each.get_sort()))
        Each = Images.at(Each).front();
    Terms All;
    for (auto [Position, Which] : llvm::enumerate(Kinds))
      All.push_back(combine(Which, Sort, Fields, [&](const Term &Field) {
        return Images.at(Field)[Position];
      }));
    return All;
  }

  const Opened &open(const Term &Value) {
    auto [It, IsNew] = Opens.try_emplace(Value);
    Opened &Own = It->second;
    if (!IsNew)
      return Own;
    Term Tag = freshVariable("case", context().int_sort());
    for (const Constructor &Case : constructorsOf(Value.get_sort())) {
      Own.IsCase.emplace_back(Tag == integer(Own.IsCase.size()));
      for (const Term &Field : Own.Fields.emplace_back(Case.freshFields()))
        Images.emplace(Field, anyValue(Field.get_sort()));
      Conditions.push_back(implication(
          Own.IsCase.back(),
          equalities(Images.at(Value),
                     construct(Value.get_sort(), Own.Fields.back()))));
    }
    Conditions.push_back(disjunction(Own.IsCase));
    return Own;
  }

  /// For a tester or a selector.
  Terms inspect(const Term &T, unsigned Case) {
    const Opened &Whole = open(T.arg(0));
    for (auto [Selector, Field] :
         llvm::zip_equal(constructorsOf(T.arg(0).get_sort())[Case].Selectors,
                         Whole.Fields[Case]))
      if (Selector.id() == T.decl().id())
        return Images.at(Field);
    return {Whole.IsCase[Case]};
  }

  /// Values that differ may have the same measures.
  Term equal(const Term &Left, const Term &Right) {
    for (const auto &[One, Other] :
         {std::pair(Left, Right), std::pair(Right, Left)})
      if (std::optional<unsigned> Case = constructorIn(One);
          Case && One.num_args() == 0)
        return open(Other).IsCase[*Case];
    Term Flag = freshVariable("equal", context().bool_sort());
    Conditions.push_back(
        implication(Flag, equalities(Images.at(Left), Images.at(Right))));
    return Flag;
  }

  Terms translate(const Term &T) {
    if (T.is_quantifier())
      throw GiveUp("a constraint has a quantifier");
    Terms Operands = T.operands();
    auto IsMeasured = [](const Term &Each) {
      return isRecursive(Each.get_sort());
    };
    if (!IsMeasured(T) && llvm::none_of(Operands, IsMeasured))
      return {Operands.empty() ? T : withOperands(T, imagesOf(Operands))};

    std::optional<unsigned> Case = constructorIn(T);
    if (T.op() == Z3_OP_DT_CONSTRUCTOR && IsMeasured(T))
      return construct(T.get_sort(), Operands);
    if (Case && T.op() != Z3_OP_DT_CONSTRUCTOR && IsMeasured(Operands[0]))
      return inspect(T, *Case);
    if (T.is_eq())
      return {equal(Operands[0], Operands[1])};
    if (!T.is_ite())
      return anyValue(T.get_sort());
    Terms All;
    for (auto [Then, Else] :
         llvm::zip_equal(Images.at(Operands[1]), Images.at(Operands[2])))
      All.push_back(choice(Images.at(Operands[0]).front(), Then, Else));
    return All;
  }

  ArrayRef<Kind> Kinds;
  TermMap<Terms> Images;
  TermMap<Opened> Opens;
  Terms Conditions;
};

std::optional<Rewritten> measure(const System &S, ArrayRef<Kind> Kinds) {
  Sorts Types;
  llvm::copy_if(datatypesIn(S), std::back_inserter(Types), isRecursive);
  if (Types.empty())
    return std::nullopt;
  System Result;
  try {
    for (const Clause &C : S.Clauses)
      Result.addClause(Measurer(Kinds).run(C));
  } catch (const GiveUp &) {
    return std::nullopt;
  }
  Functions Symbols = defineFunctions(Types, Kinds);
  std::vector<Terms> Meanings;
  for (const Predicate &P : S.Predicates) {
    Terms &Args = Meanings.emplace_back();
    for (const Term &Param : P.Params)
      if (!isRecursive(Param.get_sort()))
        Args.push_back(Param);
      else
        for (const z3::func_decl &Each : Symbols.at(Param.get_sort().id()))
          Args.emplace_back(Each(Param));
    Result.addPredicate(makePredicateFor(P.Name, Args));
  }
  return Rewritten{
      Result, [New = Result.Predicates, Meanings](Certificate Proof) {
        auto *M = std::get_if<Model>(&Proof);
        if (!M)
          throw GiveUp("the measures of the datatypes are too coarse");
        for (auto [Formula, P, Args] :
             llvm::zip_equal(M->Formulas, New, Meanings))
          Formula = substitute(Formula, P.Params, Args);
        return Proof;
      }};
}

} // namespace

std::optional<Rewritten> measureSizes(const System &S, Deadline) {
  return measure(S, {Kind::Size, Kind::Sum});
}

std::optional<Rewritten> measureDepths(const System &S, Deadline) {
  return measure(S, {Kind::Depth, Kind::Size});
}

} // namespace hornbeam
