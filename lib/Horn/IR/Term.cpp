//===- Term.cpp - Terms of the background theories ------------------------===//

#include "hornbeam/Horn/IR/Term.h"
#include "hornbeam/Horn/IR/Datatype.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

z3::context &context() {
  // Never destroyed: terms in static storage may outlive any destructor.
  static auto *Context = [] {
    // A compact model gives arrays as lambda terms, which are not values.
    z3::set_param("model.compact", false);
    return new z3::context();
  }();
  return *Context;
}

static Z3_ast checked(Z3_ast Ast) {
  context().check_error();
  return Ast;
}

Term::Term(Z3_ast Ast) : z3::expr(context(), checked(Ast)) {}

Z3_decl_kind Term::op() const {
  if (!Z3_is_app(ctx(), m_ast))
    return Z3_OP_INTERNAL;
  return Z3_get_decl_kind(ctx(), Z3_get_app_decl(ctx(), *this));
}

bool Term::isVariable() const {
  return op() == Z3_OP_UNINTERPRETED && num_args() == 0;
}

Terms Term::operands() const {
  if (is_quantifier())
    return {body()};
  Terms Result;
  unsigned Count = is_app() ? num_args() : 0;
  Result.reserve(Count);
  for (unsigned I = 0; I < Count; ++I)
    Result.emplace_back(arg(I));
  return Result;
}

Terms concat(std::initializer_list<ArrayRef<Term>> Lists) {
  Terms Result;
  for (ArrayRef<Term> List : Lists)
    append(Result, List);
  return Result;
}

z3::expr_vector toVector(ArrayRef<Term> List) {
  z3::expr_vector Result(context());
  for (const Term &T : List)
    Result.push_back(T);
  return Result;
}

static std::vector<Z3_ast> toAsts(ArrayRef<Term> List) {
  return {List.begin(), List.end()};
}

Term boolean(bool Value) { return context().bool_val(Value); }

Term integer(const mpz_class &Value) {
  return number(Value, context().int_sort());
}

Term number(const mpq_class &Value, const z3::sort &Sort) {
  return Term(Z3_mk_numeral(context(), Value.get_str().c_str(), Sort));
}

mpq_class numberValue(const Term &Numeral) {
  const char *Digits = Z3_get_numeral_string(context(), Numeral);
  context().check_error();
  return mpq_class(Digits, 10);
}

Term defaultValue(const z3::sort &Sort) {
  if (Sort.is_bool())
    return boolean(false);
  if (Sort.is_array())
    return z3::const_array(Sort.array_domain(),
                           defaultValue(Sort.array_range()));
  return Sort.is_datatype() ? simplestValue(Sort) : number(0, Sort);
}

// No SMT-LIB symbol contains '|', so these names never meet a user's.
Term freshVariable(StringRef Base, const z3::sort &Sort) {
  static uint64_t Counter = 0;
  std::string Name =
      (Base.empty() ? "v" : Base.str()) + '|' + std::to_string(Counter++);
  return context().constant(Name.c_str(), Sort);
}

Term freshCopy(const Term &Variable) {
  return freshVariable(baseName(Variable), Variable.get_sort());
}

Terms freshCopies(ArrayRef<Term> Variables) {
  Terms Copies;
  for (const Term &Variable : Variables)
    Copies.push_back(freshCopy(Variable));
  return Copies;
}

static std::string baseName(const z3::symbol &Name) {
  return Name.kind() == Z3_STRING_SYMBOL ? baseName(StringRef(Name.str()))
                                         : "k";
}

std::string baseName(StringRef VariableName) {
  return VariableName.split('|').first.str();
}

std::string baseName(const Term &Variable) {
  return baseName(Variable.decl().name());
}

static Term junction(ArrayRef<Term> Formulas, bool IsAnd) {
  std::vector<Z3_ast> Kept;
  for (const Term &Formula : Formulas) {
    Z3_decl_kind Op = Formula.op();
    if (Op != Z3_OP_TRUE && Op != Z3_OP_FALSE)
      Kept.push_back(Formula);
    else if ((Op == Z3_OP_TRUE) != IsAnd)
      return Formula;
  }
  if (Kept.empty())
    return boolean(IsAnd);
  if (Kept.size() == 1)
    return z3::expr(context(), Kept.front());
  return Term(
      (IsAnd ? Z3_mk_and : Z3_mk_or)(context(), Kept.size(), Kept.data()));
}

Term conjunction(ArrayRef<Term> Formulas) { return junction(Formulas, true); }
Term disjunction(ArrayRef<Term> Formulas) { return junction(Formulas, false); }

Term negation(const Term &Formula) {
  switch (Formula.op()) {
  case Z3_OP_TRUE:
    return boolean(false);
  case Z3_OP_FALSE:
    return boolean(true);
  case Z3_OP_NOT:
    return Formula.arg(0);
  default:
    return !Formula;
  }
}

Term implication(const Term &Premise, const Term &Conclusion) {
  return disjunction({negation(Premise), Conclusion});
}

Term choice(const Term &Condition, const Term &Then, const Term &Else) {
  if (Condition.is_true() || same(Then, Else))
    return Then;
  if (Condition.is_false())
    return Else;
  if (Then.is_true() || Then.is_false())
    return Then.is_true() ? disjunction({Condition, Else})
                          : conjunction({negation(Condition), Else});
  if (Else.is_true() || Else.is_false())
    return Else.is_true() ? implication(Condition, Then)
                          : conjunction({Condition, Then});
  return z3::ite(Condition, Then, Else);
}

Term equalities(ArrayRef<Term> Left, ArrayRef<Term> Right) {
  Terms Equations;
  for (auto [A, B] : llvm::zip_equal(Left, Right))
    if (!same(A, B))
      Equations.emplace_back(A == B);
  return conjunction(Equations);
}

Terms conjuncts(const Term &Formula) {
  Terms Result, Pending{Formula};
  TermSet Seen;
  while (!Pending.empty()) {
    Term Next = Pending.back();
    Pending.pop_back();
    if (Next.is_true() || !Seen.insert(Next).second)
      continue;
    if (Next.is_and()) {
      for (unsigned I = Next.num_args(); I-- > 0;)
        Pending.emplace_back(Next.arg(I));
    } else if (Next.is_not() && Term(Next.arg(0)).is_or()) {
      for (unsigned I = Next.arg(0).num_args(); I-- > 0;)
        Pending.push_back(negation(Next.arg(0).arg(I)));
    } else {
      Result.push_back(Next);
    }
  }
  return Result;
}

void postOrder(ArrayRef<Term> Roots, function_ref<void(const Term &)> Visit) {
  // The roots keep every subterm alive, so plain handles are enough.
  Z3_context Z3 = context();
  llvm::DenseSet<void *> Seen;
  std::vector<std::pair<Z3_ast, bool>> Pending;
  for (const Term &Root : llvm::reverse(Roots))
    Pending.emplace_back(Root, false);
  while (!Pending.empty()) {
    auto [Next, OperandsDone] = Pending.back();
    Pending.pop_back();
    if (OperandsDone) {
      Visit(z3::expr(context(), Next));
      continue;
    }
    if (!Seen.insert(Next).second)
      continue;
    Pending.emplace_back(Next, true);
    if (Z3_is_app(Z3, Next)) {
      Z3_app App = Z3_to_app(Z3, Next);
      for (unsigned I = Z3_get_app_num_args(Z3, App); I-- > 0;)
        Pending.emplace_back(Z3_get_app_arg(Z3, App, I), false);
    } else if (Z3_get_ast_kind(Z3, Next) == Z3_QUANTIFIER_AST) {
      Pending.emplace_back(Z3_get_quantifier_body(Z3, Next), false);
    }
  }
}

Terms variablesOf(ArrayRef<Term> Roots) {
  Terms Variables;
  postOrder(Roots, [&](const Term &T) {
    if (T.isVariable())
      Variables.push_back(T);
  });
  return Variables;
}

bool mentions(ArrayRef<Term> Roots, const TermSet &Variables) {
  bool Found = false;
  postOrder(Roots, [&](const Term &T) { Found |= Variables.contains(T); });
  return Found;
}

size_t dagSize(ArrayRef<Term> Roots) {
  size_t Size = 0;
  postOrder(Roots, [&](const Term &) { ++Size; });
  return Size;
}

Term withOperands(const Term &T, ArrayRef<Term> Operands) {
  return Term(
      Z3_update_term(context(), T, Operands.size(), toAsts(Operands).data()));
}

Terms transform(ArrayRef<Term> Roots,
                function_ref<Term(const Term &)> Replace) {
  TermMap<Term> Done;
  postOrder(Roots, [&](const Term &T) {
    Terms Operands = T.operands();
    bool Changed = false;
    for (Term &Operand : Operands) {
      const Term &New = Done.at(Operand);
      Changed |= !same(New, Operand);
      Operand = New;
    }
    Done.emplace(T, Replace(Changed ? withOperands(T, Operands) : T));
  });
  Terms Result;
  for (const Term &Root : Roots)
    Result.push_back(Done.at(Root));
  return Result;
}

Term substitute(const Term &T, ArrayRef<Term> From, ArrayRef<Term> To) {
  assert(From.size() == To.size() && "one replacement per term");
  if (From.empty())
    return T;
  return Term(Z3_substitute(context(), T, From.size(), toAsts(From).data(),
                            toAsts(To).data()));
}

/// One term over the whole list, so that Z3 treats it with one cache.
static Term bundle(ArrayRef<Term> List) {
  z3::sort_vector Sorts(context());
  for (const Term &T : List)
    Sorts.push_back(T.get_sort());
  return context().function("|bundle", Sorts,
                            context().bool_sort())(toVector(List));
}

Terms substituteAll(ArrayRef<Term> List, ArrayRef<Term> From,
                    ArrayRef<Term> To) {
  return From.empty() ? List.vec()
                      : substitute(bundle(List), From, To).operands();
}

Term simplify(const Term &T) { return T.simplify(); }

Terms simplifyAll(ArrayRef<Term> List) {
  return simplify(bundle(List)).operands();
}

Term openQuantifier(const Term &Quantifier, Terms &Variables) {
  z3::context &Z3 = context();
  Terms Bound;
  for (unsigned I = 0, E = Z3_get_quantifier_num_bound(Z3, Quantifier); I < E;
       ++I) {
    z3::symbol Name(Z3, Z3_get_quantifier_bound_name(Z3, Quantifier, I));
    z3::sort Sort(Z3, Z3_get_quantifier_bound_sort(Z3, Quantifier, I));
    Bound.push_back(freshVariable(baseName(Name), Sort));
  }
  append(Variables, Bound);
  // De Bruijn index 0 is the last bound variable.
  std::reverse(Bound.begin(), Bound.end());
  return Quantifier.body().substitute(toVector(Bound));
}

} // namespace hornbeam
