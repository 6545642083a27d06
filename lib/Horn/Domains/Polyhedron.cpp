//===- Polyhedron.cpp - Convex polyhedra ----------------------------------===//

#include "hornbeam/Horn/Domains/Polyhedron.h"
#include "hornbeam/Horn/Smt/Linear.h"
#include "llvm/ADT/STLExtras.h"
#include <memory>
#include <ppl_c.h>

namespace hornbeam {
namespace {

using Relation = LinearConstraint::Relation;

// Loading PPL makes floating point round upward, which only its floating-point
// domains need.
[[maybe_unused]] const bool IsInitialised =
    ppl_initialize() >= 0 && ppl_restore_pre_PPL_rounding() >= 0;

int checked(int Status) {
  if (Status == PPL_TIMEOUT_EXCEPTION)
    throw Polyhedron::TooComplex();
  if (Status < 0)
    throw GiveUp("PPL failed with code " + std::to_string(Status));
  return Status;
}

/// Bounds one operation by PPL's own count of work: about a tenth of a second.
struct WorkLimit {
  WorkLimit() {
    constexpr unsigned long Work = 20000000;
    ppl_set_deterministic_timeout(Work, 0);
  }
  WorkLimit(const WorkLimit &) = delete;
  WorkLimit &operator=(const WorkLimit &) = delete;
  ~WorkLimit() { ppl_reset_deterministic_timeout(); }
};

template <typename Tag>
using Owned = std::unique_ptr<Tag, int (*)(const Tag *)>;

/// Calls one of PPL's constructors, and arranges for its destructor.
template <typename Tag, typename... Params, typename... Args>
Owned<Tag> make(int (*Construct)(Tag **, Params...),
                int (*Destroy)(const Tag *), Args... Arguments) {
  Tag *New = nullptr;
  checked(Construct(&New, Arguments...));
  return {New, Destroy};
}

Owned<ppl_Coefficient_tag> coefficient(mpz_class Value) {
  return make(ppl_new_Coefficient_from_mpz_t, ppl_delete_Coefficient,
              Value.get_mpz_t());
}

std::optional<LinearConstraint> asConstraint(const Term &Literal) {
  Term Atom = Literal.is_not() ? Term(Literal.arg(0)) : Literal;
  if (!Atom.isVariable() && !Literal.is_false())
    return LinearConstraint::of(Literal);
  LinearConstraint Row{{{}, Literal.is_not() ? 0 : -1}, Relation::Equal};
  if (Atom.isVariable())
    Row.Sum.add(Atom, 1);
  return Row;
}

Owned<ppl_Constraint_System_tag> toSystem(ArrayRef<Term> Dimensions,
                                          ArrayRef<Term> Literals) {
  auto System = make(ppl_new_Constraint_System, ppl_delete_Constraint_System);
  for (const Term &Literal : Literals) {
    std::optional<LinearConstraint> Row = asConstraint(Literal);
    if (!Row)
      continue;
    Row->Sum.scale(Row->Sum.Constant.get_den());
    auto Sum = make(ppl_new_Linear_Expression_with_dimension,
                    ppl_delete_Linear_Expression, Dimensions.size());
    for (auto [Index, Dimension] : llvm::enumerate(Dimensions))
      if (mpq_class Factor = Row->Sum.extract(Dimension); Factor != 0)
        ppl_Linear_Expression_add_to_coefficient(
            Sum.get(), Index, coefficient(Factor.get_num()).get());
    if (!Row->Sum.Summands.empty())
      continue;
    ppl_Linear_Expression_add_to_inhomogeneous(
        Sum.get(), coefficient(Row->Sum.Constant.get_num()).get());
    auto Constraint =
        make(ppl_new_Constraint, ppl_delete_Constraint, Sum.get(),
             Row->Rel == Relation::Equal ? PPL_CONSTRAINT_TYPE_EQUAL
                                         : PPL_CONSTRAINT_TYPE_LESS_OR_EQUAL);
    checked(ppl_Constraint_System_insert_Constraint(System.get(),
                                                    Constraint.get()));
  }
  return System;
}

Term toTerm(ppl_const_Constraint_t Constraint, ArrayRef<Term> Dimensions) {
  auto Scratch = coefficient(0);
  auto Negated = [&] { // PPL's constraints are "at least zero".
    mpz_class Value;
    ppl_Coefficient_to_mpz_t(Scratch.get(), Value.get_mpz_t());
    return mpq_class(-Value);
  };
  LinearConstraint Row;
  if (ppl_Constraint_type(Constraint) == PPL_CONSTRAINT_TYPE_EQUAL)
    Row.Rel = Relation::Equal;
  ppl_dimension_type Used = 0;
  ppl_Constraint_space_dimension(Constraint, &Used);
  for (auto [Index, Dimension] : llvm::enumerate(Dimensions.take_front(Used))) {
    ppl_Constraint_coefficient(Constraint, Index, Scratch.get());
    Row.Sum.add(Dimension.is_bool()
                    ? Term(z3::ite(Dimension, integer(1), integer(0)))
                    : Dimension,
                Negated());
  }
  ppl_Constraint_inhomogeneous_term(Constraint, Scratch.get());
  Row.Sum.Constant = Negated();
  Row.normalise();
  return Row.toTerm();
}

} // namespace

Polyhedron::Polyhedron(ArrayRef<Term> Dimensions, ArrayRef<Term> Literals)
    : Dimensions(Dimensions) {
  auto New = make(ppl_new_C_Polyhedron_from_space_dimension,
                  ppl_delete_Polyhedron, Dimensions.size(), /*IsEmpty=*/0);
  checked(ppl_Polyhedron_add_constraints(New.get(),
                                         toSystem(Dimensions, Literals).get()));
  Handle = New.release();
}

Polyhedron::Polyhedron(const Polyhedron &Other) : Dimensions(Other.Dimensions) {
  checked(ppl_new_C_Polyhedron_from_C_Polyhedron(&Handle, Other.Handle));
}

Polyhedron &Polyhedron::operator=(Polyhedron Other) {
  std::swap(Dimensions, Other.Dimensions);
  std::swap(Handle, Other.Handle);
  return *this;
}

Polyhedron::~Polyhedron() { ppl_delete_Polyhedron(Handle); }

void Polyhedron::join(const Polyhedron &Other) {
  WorkLimit Bounded;
  checked(ppl_Polyhedron_poly_hull_assign(Handle, Other.Handle));
}

void Polyhedron::meet(const Polyhedron &Other) {
  WorkLimit Bounded;
  checked(ppl_Polyhedron_intersection_assign(Handle, Other.Handle));
}

void Polyhedron::widen(const Polyhedron &Previous, ArrayRef<Term> Thresholds) {
  WorkLimit Bounded;
  checked(ppl_Polyhedron_limited_H79_extrapolation_assign(
      Handle, Previous.Handle, toSystem(Dimensions, Thresholds).get()));
}

Terms Polyhedron::constraints() const {
  WorkLimit Bounded;
  ppl_const_Constraint_System_t System = nullptr;
  checked(ppl_Polyhedron_get_minimized_constraints(Handle, &System));
  auto Next = make(ppl_new_Constraint_System_const_iterator,
                   ppl_delete_Constraint_System_const_iterator);
  auto End = make(ppl_new_Constraint_System_const_iterator,
                  ppl_delete_Constraint_System_const_iterator);
  ppl_Constraint_System_begin(System, Next.get());
  ppl_Constraint_System_end(System, End.get());

  Terms Result;
  for (;
       !ppl_Constraint_System_const_iterator_equal_test(Next.get(), End.get());
       ppl_Constraint_System_const_iterator_increment(Next.get())) {
    ppl_const_Constraint_t Constraint = nullptr;
    ppl_Constraint_System_const_iterator_dereference(Next.get(), &Constraint);
    Result.push_back(toTerm(Constraint, Dimensions));
  }
  return Result;
}

} // namespace hornbeam
