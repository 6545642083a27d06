//===- Flatten.cpp - Records and variants as their fields -----------------===//
//
// A value of a datatype that is not recursive becomes a list of slots: a tag if
// it has several cases, and then the slots of every field of every case. Those
// of the other cases hold fixed values, so equal values have equal slots. A
// selector of another case gives any value.
//
//===----------------------------------------------------------------------===//

#include "TracedClause.h"
#include "hornbeam/Horn/IR/Datatype.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

namespace hornbeam {
namespace {

/// Nested records can have exponentially many slots. Such a type is left whole.
constexpr size_t MaxSlots = 500;

class Layout {
public:
  bool isFlat(const z3::sort &Sort) {
    return Sort.is_datatype() && !isRecursive(Sort) &&
           countSlots(Sort) <= MaxSlots;
  }

  /// The slots of \p Value, by its testers and selectors.
  Terms slotsOf(const Term &Value) {
    if (!isFlat(Value.get_sort()))
      return {Value};
    const std::vector<Constructor> &Cases = constructorsOf(Value.get_sort());
    Terms Slots;
    for (auto [Position, Case] : llvm::enumerate(Cases)) {
      Terms Fields;
      for (const Term &Field : Case.fieldsOf(Value))
        append(Fields, slotsOf(Field));
      Terms Own = construct(Value.get_sort(), Position, Fields);
      Slots = Position == 0 ? Own : choose(Case.Test(Value), Own, Slots);
    }
    return Slots;
  }

  /// The value of \p Sort that the first of \p Slots stand for. Drops those.
  Term take(const z3::sort &Sort, ArrayRef<Term> &Slots) {
    if (!isFlat(Sort))
      return std::exchange(Slots, Slots.drop_front()).front();
    Terms Tag = Slots.take_front(hasTag(Sort));
    Slots = Slots.drop_front(Tag.size());
    Term Value;
    for (auto [Position, Case] : llvm::enumerate(constructorsOf(Sort))) {
      Terms Fields;
      for (const z3::func_decl &Selector : Case.Selectors)
        Fields.push_back(take(Selector.range(), Slots));
      Term Own = Case.Make(toVector(Fields));
      Value = Value.isNull() ? Own : choice(test(Tag, Position), Own, Value);
    }
    return Value;
  }

  Term valueOf(const z3::sort &Sort, ArrayRef<Term> Slots) {
    return take(Sort, Slots);
  }

  /// The slots of the case at \p Position, whose fields have \p Fields.
  Terms construct(const z3::sort &Sort, unsigned Position,
                  ArrayRef<Term> Fields) {
    const std::vector<Constructor> &Cases = constructorsOf(Sort);
    Terms Slots;
    if (hasTag(Sort))
      Slots.push_back(Cases.size() == 2 ? boolean(Position == 1)
                                        : integer(Position));
    for (auto [Other, Case] : llvm::enumerate(Cases))
      if (Other == Position)
        append(Slots, Fields);
      else
        for (const z3::func_decl &Selector : Case.Selectors)
          append(Slots, blank(Selector.range()));
    return Slots;
  }

  /// The part of \p Slots that holds the field of \p Selector.
  ArrayRef<Term> field(const z3::func_decl &Selector, ArrayRef<Term> Slots) {
    Slots = Slots.drop_front(hasTag(Selector.domain(0)));
    for (const Constructor &Case : constructorsOf(Selector.domain(0)))
      for (const z3::func_decl &Each : Case.Selectors) {
        size_t Count = blank(Each.range()).size();
        if (Each.id() == Selector.id())
          return Slots.take_front(Count);
        Slots = Slots.drop_front(Count);
      }
    llvm_unreachable("a selector belongs to its own datatype");
  }

  /// New variables for a value of \p Sort. Adds to \p Conditions that they are
  /// the slots of one.
  Terms freshSlots(StringRef Name, const z3::sort &Sort, Terms &Conditions) {
    if (!isFlat(Sort))
      return {freshVariable(Name, Sort)};
    const std::vector<Constructor> &Cases = constructorsOf(Sort);
    Terms Slots;
    if (hasTag(Sort))
      Slots.push_back(freshVariable(Name, blank(Sort).front().get_sort()));
    if (Cases.size() > 2)
      Conditions.emplace_back(0 <= Slots[0] &&
                              Slots[0] < integer(Cases.size()));
    for (auto [Position, Case] : llvm::enumerate(Cases))
      for (const z3::func_decl &Selector : Case.Selectors) {
        Terms Own =
            freshSlots(Selector.name().str(), Selector.range(), Conditions);
        if (hasTag(Sort))
          Conditions.push_back(
              disjunction({test(Slots, Position),
                           equalities(Own, blank(Selector.range()))}));
        append(Slots, Own);
      }
    return Slots;
  }

  static bool hasTag(const z3::sort &Sort) {
    return constructorsOf(Sort).size() > 1;
  }

  /// For a sort that has a tag.
  static Term test(ArrayRef<Term> Slots, unsigned Position) {
    if (Slots[0].is_bool())
      return Position == 1 ? Slots[0] : negation(Slots[0]);
    return Slots[0] == integer(Position);
  }

  static Terms choose(const Term &Condition, ArrayRef<Term> Then,
                      ArrayRef<Term> Else) {
    Terms Slots;
    for (auto [First, Second] : llvm::zip_equal(Then, Else))
      Slots.push_back(choice(Condition, First, Second));
    return Slots;
  }

private:
  size_t countSlots(const z3::sort &Sort) {
    if (auto It = Counts.find(Sort.id()); It != Counts.end())
      return It->second;
    size_t Count = hasTag(Sort);
    for (const Constructor &Case : constructorsOf(Sort))
      for (const z3::func_decl &Selector : Case.Selectors)
        Count += isFlat(Selector.range()) ? countSlots(Selector.range()) : 1;
    return Counts[Sort.id()] = Count;
  }

  /// What the slots of a field hold while the value is of another case.
  const Terms &blank(const z3::sort &Sort) {
    if (auto It = Blanks.find(Sort.id()); It != Blanks.end())
      return It->second.second;
    Terms Slots = simplifyAll(slotsOf(defaultValue(Sort)));
    return Blanks.try_emplace(Sort.id(), Sort, Slots).first->second.second;
  }

  std::map<unsigned, size_t> Counts;
  std::map<unsigned, std::pair<z3::sort, Terms>> Blanks;
};

/// Rewrites one clause.
class Flattener {
public:
  explicit Flattener(Layout &Types) : Types(Types) {}

  TracedClause run(const TracedClause &C) {
    postOrder(concat({C.Vars, C.terms()}),
              [&](const Term &T) { Slots.emplace(T, translate(T)); });
    Clause New = C;
    New.Constraint = conjunction(concat({Conditions, Slots.at(C.Constraint)}));
    if (New.Head)
      New.Head->Args = slotsOf(New.Head->Args);
    for (Atom &Each : New.Body)
      Each.Args = slotsOf(Each.Args);
    return C.becomes(std::move(New), valuesOf(C.Vars));
  }

private:
  Terms slotsOf(ArrayRef<Term> List) const {
    Terms All;
    for (const Term &Each : List)
      append(All, Slots.at(Each));
    return All;
  }

  Terms valuesOf(Terms List) const {
    for (Term &Each : List)
      Each = Types.valueOf(Each.get_sort(), Slots.at(Each));
    return List;
  }

  Terms translate(const Term &T) {
    Terms Operands = T.operands();
    bool GivesFlat = Types.isFlat(T.get_sort());
    bool TakesFlat = !Operands.empty() && Types.isFlat(Operands[0].get_sort());
    std::optional<unsigned> Case = constructorIn(T);
    if (GivesFlat && T.isVariable())
      return Types.freshSlots(baseName(T), T.get_sort(), Conditions);
    if (GivesFlat && T.is_ite())
      return Layout::choose(Slots.at(Operands[0])[0], Slots.at(Operands[1]),
                            Slots.at(Operands[2]));
    if (GivesFlat && Case && T.op() == Z3_OP_DT_CONSTRUCTOR)
      return Types.construct(T.get_sort(), *Case, slotsOf(Operands));
    if (TakesFlat && Case && T.op() != Z3_OP_DT_CONSTRUCTOR)
      return inspect(T, *Case, Slots.at(Operands[0]));
    if (TakesFlat && (T.is_eq() || (T.is_distinct() && Operands.size() == 2))) {
      Term Same = equalities(Slots.at(Operands[0]), Slots.at(Operands[1]));
      return {T.is_eq() ? Same : negation(Same)};
    }
    // An array or a recursive type still holds such values whole.
    return Types.slotsOf(
        Operands.empty() ? T : withOperands(T, valuesOf(Operands)));
  }

  /// For a tester or a selector.
  Terms inspect(const Term &T, unsigned Case, ArrayRef<Term> Whole) {
    Term IsCase = Layout::hasTag(T.arg(0).get_sort())
                      ? simplify(Layout::test(Whole, Case))
                      : boolean(true);
    if (T.op() != Z3_OP_DT_ACCESSOR)
      return {IsCase};
    ArrayRef<Term> Field = Types.field(T.decl(), Whole);
    if (IsCase.is_true())
      return Field;
    return Layout::choose(IsCase, Field,
                          Types.freshSlots("any", T.get_sort(), Conditions));
  }

  Layout &Types;
  TermMap<Terms> Slots;
  Terms Conditions;
};

} // namespace

std::optional<Rewritten> flattenDatatypes(const System &S, Deadline) {
  auto Types = std::make_shared<Layout>();
  auto HasFlat = [&](ArrayRef<Term> List) {
    return llvm::any_of(List, [&](const Term &T) {
      return T.is_datatype() && Types->isFlat(T.get_sort());
    });
  };
  if (llvm::none_of(S.Predicates, [&](auto &P) { return HasFlat(P.Params); }) &&
      llvm::none_of(S.Clauses, [&](auto &C) { return HasFlat(C.Vars); }))
    return std::nullopt;

  std::vector<TracedClause> Clauses = traceClauses(S);
  for (TracedClause &C : Clauses)
    C = Flattener(*Types).run(C);
  std::vector<Predicate> New;
  std::vector<Terms> Meanings;
  for (const Predicate &P : S.Predicates) {
    Terms &Slots = Meanings.emplace_back();
    for (const Term &Param : P.Params)
      append(Slots, Types->slotsOf(Param));
    New.push_back(makePredicateFor(P.Name, Slots));
  }

  Lifting Lift;
  Lift.LiftModel = [New, Meanings](Model M) {
    for (auto [Formula, P, Slots] : llvm::zip_equal(M.Formulas, New, Meanings))
      Formula = simplify(substitute(Formula, P.Params, Slots));
    return M;
  };
  Lift.LiftState = [Types, Old = S.Predicates](const Atom &A) {
    Atom Whole{A.Pred, {}};
    ArrayRef<Term> Slots = A.Args;
    for (const Term &Param : Old[A.Pred].Params)
      Whole.Args.push_back(Types->take(Param.get_sort(), Slots));
    return Whole;
  };
  return assemble(New, Clauses, std::move(Lift));
}

} // namespace hornbeam
