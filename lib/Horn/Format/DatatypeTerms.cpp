//===- DatatypeTerms.cpp - Constructors, selectors and patterns -----------===//

#include "DatatypeTerms.h"
#include "Operators.h"
#include "SortPrinter.h"
#include "llvm/ADT/STLExtras.h"

using llvm::Twine;

namespace hornbeam {

static bool isPlaceholder(const z3::sort &Sort) {
  return Sort.sort_kind() == Z3_UNINTERPRETED_SORT;
}

static Sorts argumentsOf(const z3::sort &Sort) {
  if (Sort.is_array())
    return {Sort.array_domain(), Sort.array_range()};
  const Origin *Source = originOf(Sort);
  return Source ? Source->Arguments : Sorts();
}

/// Notes what each placeholder in \p Formal stands for in \p Actual.
static void unify(const z3::sort &Formal, const z3::sort &Actual,
                  std::map<unsigned, z3::sort> &Bound) {
  if (isPlaceholder(Formal)) {
    auto It = Bound.try_emplace(Formal.id(), Actual).first;
    if (It->second.is_int() && Actual.is_real())
      It->second = Actual;
  }
  for (auto [Inner, Given] :
       llvm::zip(argumentsOf(Formal), argumentsOf(Actual)))
    unify(Inner, Given, Bound);
}

/// The instance that the constructor \p Make of a generic type gives for these
/// operands, if they tell.
static std::optional<z3::sort> infer(SortReader &Scope,
                                     const z3::func_decl &Make,
                                     ArrayRef<Term> Operands,
                                     const SExpr &Where) {
  const Origin *Source = originOf(Make.range());
  if (Make.decl_kind() != Z3_OP_DT_CONSTRUCTOR || !Source ||
      !z3::eq(Source->Generic, Make.range()) || Make.arity() != Operands.size())
    return std::nullopt;
  std::map<unsigned, z3::sort> Bound;
  for (auto [Position, Operand] : llvm::enumerate(Operands))
    unify(Make.domain(Position), Operand.get_sort(), Bound);
  Sorts Arguments;
  for (const z3::sort &Param : Source->Arguments)
    if (auto It = Bound.find(Param.id()); It != Bound.end())
      Arguments.push_back(It->second);
  if (Arguments.size() < Source->Arguments.size())
    return std::nullopt;
  return Scope.instantiate(Make.range(), Arguments, Where);
}

static bool accepts(const z3::func_decl &Symbol, ArrayRef<Term> Operands) {
  return Symbol.arity() == Operands.size() &&
         llvm::all_of(llvm::enumerate(Operands), [&](const auto &Each) {
           z3::sort Wanted = Symbol.domain(Each.index());
           return z3::eq(Wanted, Each.value().get_sort()) ||
                  (Wanted.is_real() && Each.value().is_int());
         });
}

Term applyDatatypeSymbol(SortReader &Scope, StringRef Name, Terms Operands,
                         const std::optional<z3::sort> &Result,
                         const SExpr &Where) {
  if (Scope.symbols(Name).empty())
    return {};
  std::optional<z3::sort> Wanted = Result;
  // The list grows with each new instance.
  for (const z3::func_decl &Each : Scope.symbols(Name).vec())
    if (!Wanted)
      Wanted = infer(Scope, Each, Operands, Where);

  std::vector<z3::func_decl> Fitting;
  for (const z3::func_decl &Each : Scope.symbols(Name))
    if (accepts(Each, Operands) &&
        (Wanted ? z3::eq(*Wanted, Each.range())
                : !originOf(Each.range()) ||
                      llvm::none_of(sortsWithin(Each.range()), isPlaceholder)))
      Fitting.push_back(Each);
  // `is-C` is not standard, so a selector may have that name.
  if (Fitting.size() > 1)
    llvm::erase_if(Fitting, [](const z3::func_decl &Each) {
      return Each.decl_kind() != Z3_OP_DT_CONSTRUCTOR &&
             Each.decl_kind() != Z3_OP_DT_ACCESSOR;
    });
  if (Fitting.size() != 1)
    throw std::invalid_argument(Fitting.empty() && !Operands.empty()
                                    ? "no datatype has it for these sorts"
                                    : "its sort is not clear; write (as " +
                                          Name.str() + " SORT)");
  for (auto [Position, Operand] : llvm::enumerate(Operands))
    Operand = coerce(Operand, Fitting[0].domain(Position));
  return Fitting[0](toVector(Operands));
}

Term applyTester(StringRef Case, ArrayRef<Term> Operands) {
  if (Operands.size() != 1 || !Operands[0].is_datatype())
    throw std::invalid_argument("it takes one value of a datatype");
  for (const Constructor &Each : constructorsOf(Operands[0].get_sort()))
    if (Each.Make.name().str() == Case)
      return Each.Test(Operands[0]);
  throw std::invalid_argument("'" + Case.str() + "' is no constructor of " +
                              sortText(Operands[0].get_sort()));
}

Pattern::Pattern(const SExpr &E, const Term &Subject) {
  StringRef Name = (E.isList() ? E[0] : E).symbol();
  if (!Subject.is_datatype())
    E.fail("only a datatype can be matched");
  for (auto [Position, Each] :
       llvm::enumerate(constructorsOf(Subject.get_sort())))
    if (Each.Make.name().str() == Name) {
      Case = Position;
      Values = Each.fieldsOf(Subject);
    }
  if (!Case && E.isList())
    E.fail("'" + Name + "' is no constructor of " +
           sortText(Subject.get_sort()));
  if (!Case) {
    Names = {&E};
    Values = {Subject};
    return;
  }
  Names = ArrayRef(E.Items).drop_front(E.isList());
  if (Names.size() != Values.size())
    E.fail("'" + Name + "' has " + Twine(Values.size()) + " fields");
}

Term finishMatch(const SExpr &Match, const Term &Subject, Terms Results) {
  if (Results.empty())
    Match.fail("a match needs a case");
  bool IsReal = llvm::any_of(Results, [](auto &T) { return T.is_real(); });
  z3::sort Sort = IsReal ? context().real_sort() : Results[0].get_sort();
  std::vector<std::optional<unsigned>> Cases;
  for (const SExpr *Each : Match[2].Items)
    Cases.push_back(Pattern((*Each)[0], Subject).Case);
  const std::vector<Constructor> &All = constructorsOf(Subject.get_sort());
  for (auto [Position, Each] : llvm::enumerate(All))
    if (!llvm::is_contained(Cases, std::nullopt) &&
        !llvm::is_contained(Cases, Position))
      Match.fail("this match has no case for '" + Each.Make.name().str() + "'");

  Term Whole;
  for (auto [Case, Result] : llvm::reverse(llvm::zip_equal(Cases, Results))) {
    Term Own = coerce(Result, Sort);
    Whole = Case && !Whole.isNull()
                ? Term(z3::ite(All[*Case].Test(Subject), Own, Whole))
                : Own;
  }
  return Whole;
}

} // namespace hornbeam
