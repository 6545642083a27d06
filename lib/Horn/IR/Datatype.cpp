//===- Datatype.cpp - Algebraic datatypes ---------------------------------===//

#include "hornbeam/Horn/IR/Datatype.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"
#include <map>

namespace hornbeam {
namespace {

struct Known {
  /// It keeps the number of the sort from being used again.
  z3::sort Sort;
  std::vector<Constructor> Constructors;
  std::optional<Origin> Source;
  std::optional<bool> IsRecursive;
  Term Simplest;
};

/// By the number of the sort. Like the context, it is never destroyed.
std::map<unsigned, Known> &registry() {
  static auto *All = new std::map<unsigned, Known>;
  return *All;
}

Known &knownOf(const z3::sort &Datatype) {
  auto [It, IsNew] = registry().try_emplace(Datatype.id(), Known{Datatype});
  if (!IsNew)
    return It->second;
  z3::context &Z3 = context();
  for (unsigned I = 0; I < Z3_get_datatype_sort_num_constructors(Z3, Datatype);
       ++I) {
    Constructor New{{Z3, Z3_get_datatype_sort_constructor(Z3, Datatype, I)},
                    {Z3, Z3_get_datatype_sort_recognizer(Z3, Datatype, I)}};
    for (unsigned J = 0; J < New.Make.arity(); ++J)
      New.Selectors.emplace_back(
          Z3, Z3_get_datatype_sort_constructor_accessor(Z3, Datatype, I, J));
    It->second.Constructors.push_back(std::move(New));
  }
  return It->second;
}

void requireFiniteValues(ArrayRef<DatatypeDeclaration> Group) {
  std::vector<bool> HasValue(Group.size());
  auto IsFinite = [&](const DatatypeDeclaration::Case &Case) {
    return llvm::all_of(Case.Fields, [&](const auto &Field) {
      const unsigned *Sibling = std::get_if<unsigned>(&Field.Sort);
      return !Sibling || HasValue.at(*Sibling);
    });
  };
  for (bool HasChanged = true; std::exchange(HasChanged, false);)
    for (auto [Position, Type] : llvm::enumerate(Group))
      if (!HasValue[Position] && llvm::any_of(Type.Cases, IsFinite))
        HasValue[Position] = HasChanged = true;
  for (auto [Position, Type] : llvm::enumerate(Group))
    if (!HasValue[Position])
      throw std::invalid_argument("the datatype '" + Type.Name +
                                  "' has no finite value");
}

std::string keyOf(ArrayRef<DatatypeDeclaration> Group) {
  std::string Key;
  for (const DatatypeDeclaration &Type : Group) {
    Key += "|type|" + Type.Name + '|' + Type.Variant;
    for (const auto &[Name, Fields] : Type.Cases) {
      Key += "|case|" + Name;
      for (const auto &Field : Fields) {
        const unsigned *Sibling = std::get_if<unsigned>(&Field.Sort);
        Key += (Sibling ? "|sibling|" : "|sort|") + Field.Name + '|' +
               std::to_string(Sibling ? *Sibling
                                      : std::get<z3::sort>(Field.Sort).id());
      }
    }
  }
  return Key;
}

Z3_constructor toZ3(const DatatypeDeclaration::Case &Case) {
  z3::context &Z3 = context();
  std::vector<Z3_symbol> Names;
  std::vector<Z3_sort> Outer;
  std::vector<unsigned> Siblings;
  for (const auto &[Name, Sort] : Case.Fields) {
    const unsigned *Sibling = std::get_if<unsigned>(&Sort);
    Names.push_back(Z3.str_symbol(Name.c_str()));
    Outer.push_back(Sibling ? nullptr : Z3_sort(std::get<z3::sort>(Sort)));
    Siblings.push_back(Sibling ? *Sibling : 0);
  }
  return Z3_mk_constructor(Z3, Z3.str_symbol(Case.Name.c_str()),
                           Z3.str_symbol(("is-" + Case.Name).c_str()),
                           Names.size(), Names.data(), Outer.data(),
                           Siblings.data());
}

Sorts makeDatatypes(ArrayRef<DatatypeDeclaration> Group, size_t Number) {
  z3::context &Z3 = context();
  std::vector<Z3_symbol> Names;
  std::vector<Z3_constructor> Cases;
  std::vector<Z3_constructor_list> Lists;
  for (const DatatypeDeclaration &Type : Group) {
    std::string Name = Type.Name + '|' + std::to_string(Number) + '.' +
                       std::to_string(Names.size());
    Names.push_back(Z3.str_symbol(Name.c_str()));
    size_t First = Cases.size();
    llvm::transform(Type.Cases, std::back_inserter(Cases), toZ3);
    Lists.push_back(
        Z3_mk_constructor_list(Z3, Type.Cases.size(), &Cases[First]));
  }
  std::vector<Z3_sort> Made(Group.size());
  Z3_mk_datatypes(Z3, Group.size(), Names.data(), Made.data(), Lists.data());
  Z3.check_error();
  Sorts Result;
  for (Z3_sort Each : Made)
    Result.emplace_back(Z3, Each);
  for (Z3_constructor_list Each : Lists)
    Z3_del_constructor_list(Z3, Each);
  for (Z3_constructor Each : Cases)
    Z3_del_constructor(Z3, Each);
  return Result;
}

Sorts partsOf(const z3::sort &Sort) {
  if (Sort.is_array())
    return {Sort.array_domain(), Sort.array_range()};
  Sorts Parts;
  if (Sort.is_datatype())
    for (const Constructor &Case : constructorsOf(Sort))
      for (const z3::func_decl &Selector : Case.Selectors)
        Parts.push_back(Selector.range());
  return Parts;
}

Sorts closure(ArrayRef<z3::sort> Roots, bool FollowsArguments) {
  Sorts Result;
  llvm::DenseSet<unsigned> Seen;
  std::vector<std::pair<z3::sort, bool>> Pending;
  for (const z3::sort &Root : llvm::reverse(Roots))
    Pending.emplace_back(Root, false);
  while (!Pending.empty()) {
    auto [Next, PartsDone] = Pending.back();
    Pending.pop_back();
    if (PartsDone)
      Result.push_back(Next);
    if (PartsDone || !Seen.insert(Next.id()).second)
      continue;
    Pending.emplace_back(Next, true);
    Sorts Parts = partsOf(Next);
    if (const Origin *Source = FollowsArguments ? originOf(Next) : nullptr)
      llvm::append_range(Parts, Source->Arguments);
    for (const z3::sort &Part : llvm::reverse(Parts))
      Pending.emplace_back(Part, false);
  }
  return Result;
}

} // namespace

Sorts declareDatatypes(ArrayRef<DatatypeDeclaration> Group) {
  static auto *Declared = new std::map<std::string, Sorts>;
  std::string Key = keyOf(Group);
  if (auto It = Declared->find(Key); It != Declared->end())
    return It->second;
  requireFiniteValues(Group);
  Sorts Made = makeDatatypes(Group, Declared->size());
  llvm::for_each(Made, knownOf);
  return (*Declared)[Key] = Made;
}

Terms Constructor::fieldsOf(const Term &Value) const {
  Terms Fields;
  for (const z3::func_decl &Selector : Selectors)
    Fields.emplace_back(Selector(Value));
  return Fields;
}

Terms Constructor::freshFields() const {
  Terms Fields;
  for (const z3::func_decl &Selector : Selectors)
    Fields.push_back(freshVariable(Selector.name().str(), Selector.range()));
  return Fields;
}

const std::vector<Constructor> &constructorsOf(const z3::sort &Datatype) {
  return knownOf(Datatype).Constructors;
}

std::optional<unsigned> constructorIn(const Term &T) {
  Z3_decl_kind Op = T.op();
  bool IsTest = Op == Z3_OP_DT_IS || Op == Z3_OP_DT_RECOGNISER;
  if (!IsTest && Op != Z3_OP_DT_CONSTRUCTOR && Op != Z3_OP_DT_ACCESSOR)
    return std::nullopt;
  z3::func_decl Symbol = T.decl();
  z3::sort Sort = Op == Z3_OP_DT_CONSTRUCTOR ? T.get_sort() : Symbol.domain(0);
  unsigned Id =
      IsTest ? Z3_get_func_decl_id(context(), Z3_get_decl_func_decl_parameter(
                                                  context(), Symbol, 0))
             : Symbol.id();
  auto IsIt = [&](const z3::func_decl &Each) { return Each.id() == Id; };
  for (auto [Position, Case] : llvm::enumerate(constructorsOf(Sort)))
    if (IsIt(Case.Make) || llvm::any_of(Case.Selectors, IsIt))
      return Position;
  throw GiveUp("'" + Symbol.name().str() + "' is not of its datatype");
}

void setOrigin(const z3::sort &Instance, Origin Source) {
  knownOf(Instance).Source.emplace(std::move(Source));
}

const Origin *originOf(const z3::sort &Datatype) {
  if (!Datatype.is_datatype())
    return nullptr;
  const std::optional<Origin> &Source = knownOf(Datatype).Source;
  return Source ? &*Source : nullptr;
}

Sorts sortsWithin(ArrayRef<z3::sort> Roots) {
  return closure(Roots, /*FollowsArguments=*/true);
}

Sorts datatypesIn(ArrayRef<Term> Roots) {
  Sorts Used;
  postOrder(Roots, [&](const Term &T) {
    if (T.is_datatype() || T.is_array())
      Used.push_back(T.get_sort());
    if (T.is_quantifier())
      for (unsigned I = Z3_get_quantifier_num_bound(context(), T); I-- > 0;)
        Used.emplace_back(context(),
                          Z3_get_quantifier_bound_sort(context(), T, I));
  });
  Sorts All;
  llvm::copy_if(sortsWithin(Used), std::back_inserter(All),
                [](const z3::sort &Each) { return Each.is_datatype(); });
  return All;
}

Sorts datatypesIn(const System &S) {
  Terms Roots;
  for (const Predicate &P : S.Predicates)
    append(Roots, P.Params);
  for (const Clause &C : S.Clauses)
    append(Roots, C.Vars);
  // Most systems have none, and need no walk through their terms.
  if (datatypesIn(Roots).empty() && registry().empty())
    return {};
  for (const Clause &C : S.Clauses)
    append(Roots, C.terms());
  return datatypesIn(Roots);
}

bool isRecursive(const z3::sort &Sort) {
  if (!Sort.is_datatype())
    return false;
  std::optional<bool> &Answer = knownOf(Sort).IsRecursive;
  if (!Answer)
    Answer =
        llvm::any_of(closure(partsOf(Sort), /*FollowsArguments=*/false),
                     [&](const z3::sort &Part) { return z3::eq(Part, Sort); });
  return *Answer;
}

/// Null if one of the fields is of a datatype that has no value yet.
static Term withSimplestFields(const Constructor &Case) {
  Terms Fields;
  for (const z3::func_decl &Selector : Case.Selectors) {
    z3::sort Sort = Selector.range();
    Fields.push_back(Sort.is_datatype() ? knownOf(Sort).Simplest
                                        : defaultValue(Sort));
    if (Fields.back().isNull())
      return {};
  }
  return Case.Make(toVector(Fields));
}

Term simplestValue(const z3::sort &Datatype) {
  const Term &Wanted = knownOf(Datatype).Simplest;
  while (Wanted.isNull())
    for (const z3::sort &Each : closure(Datatype, /*FollowsArguments=*/false))
      if (Each.is_datatype())
        for (const Constructor &Case : constructorsOf(Each))
          if (Term &Own = knownOf(Each).Simplest; Own.isNull())
            Own = withSimplestFields(Case);
  return Wanted;
}

} // namespace hornbeam
