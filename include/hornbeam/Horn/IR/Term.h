//===- Term.h - Terms of the background theories ----------------*- C++ -*-===//
//
// Terms are Z3's, in one context per process. The library is single-threaded;
// parallel work happens in worker processes.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_IR_TERM_H
#define HORNBEAM_HORN_IR_TERM_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"
#include <gmpxx.h>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>
#include <z3++.h>

namespace hornbeam {

using llvm::ArrayRef;
using llvm::function_ref;
using llvm::StringRef;

z3::context &context();

/// Thrown when a computation cannot finish: a limit was hit, or the SMT solver
/// could not decide. The message becomes the reason for `unknown`.
struct GiveUp : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A z3::expr that is safe to store: it has a null state, and assignment always
/// copies, because the move assignment of Z3 4.8.12 leaks the old term.
/// `A == B` builds an equation; use same() to compare.
class Term : public z3::expr {
public:
  Term() : z3::expr(context()) {}
  Term(const z3::expr &E) : z3::expr(E) {}
  /// Takes the result of a Z3 C function, and throws if that call failed.
  explicit Term(Z3_ast Ast);
  Term(const Term &) = default;
  Term &operator=(const Term &) = default;

  bool isNull() const { return m_ast == nullptr; }
  /// The operator; Z3_OP_INTERNAL for quantifiers and bound variables.
  Z3_decl_kind op() const;
  bool isVariable() const;
  std::vector<Term> operands() const;
};

using Terms = std::vector<Term>;

inline bool same(const Term &A, const Term &B) {
  return static_cast<Z3_ast>(A) == static_cast<Z3_ast>(B);
}

struct TermHash {
  // Not by address: the order in which terms are released decides the numbers
  // of new ones, and with those Z3's search.
  size_t operator()(const Term &T) const {
    return T.isNull() ? 0 : Z3_get_ast_id(T.ctx(), T);
  }
};
struct TermEqual {
  bool operator()(const Term &A, const Term &B) const { return same(A, B); }
};
/// Iteration order is arbitrary, so use these for look-up only.
template <typename T>
using TermMap = std::unordered_map<Term, T, TermHash, TermEqual>;
using TermSet = std::unordered_set<Term, TermHash, TermEqual>;

inline TermSet toSet(ArrayRef<Term> List) { return {List.begin(), List.end()}; }
inline void append(Terms &To, ArrayRef<Term> More) {
  To.insert(To.end(), More.begin(), More.end());
}
Terms concat(std::initializer_list<ArrayRef<Term>> Lists);
z3::expr_vector toVector(ArrayRef<Term> List);

Term boolean(bool Value);
Term integer(const mpz_class &Value);
Term number(const mpq_class &Value, const z3::sort &Sort);
mpq_class numberValue(const Term &Numeral);
/// Zero, false, or a constant array or a small datatype value of those.
Term defaultValue(const z3::sort &Sort);

/// A variable distinct from every other, whose printed name starts with \p
/// Base.
Term freshVariable(StringRef Base, const z3::sort &Sort);
Term freshCopy(const Term &Variable);
Terms freshCopies(ArrayRef<Term> Variables);
std::string baseName(StringRef VariableName);
std::string baseName(const Term &Variable);

/// These builders fold `true` and `false`.
Term conjunction(ArrayRef<Term> Formulas);
Term disjunction(ArrayRef<Term> Formulas);
Term negation(const Term &Formula);
Term implication(const Term &Premise, const Term &Conclusion);
Term choice(const Term &Condition, const Term &Then, const Term &Else);
Term equalities(ArrayRef<Term> Left, ArrayRef<Term> Right);

/// The distinct operands of nested conjunctions.
Terms conjuncts(const Term &Formula);

/// Visits each distinct subterm once, operands first, without recursion.
void postOrder(ArrayRef<Term> Roots, function_ref<void(const Term &)> Visit);
Terms variablesOf(ArrayRef<Term> Roots);
bool mentions(ArrayRef<Term> Roots, const TermSet &Variables);
size_t dagSize(ArrayRef<Term> Roots);

/// Rebuilds terms bottom-up. \p Replace sees each subterm once, with its
/// operands already replaced.
Terms transform(ArrayRef<Term> Roots, function_ref<Term(const Term &)> Replace);
Term withOperands(const Term &T, ArrayRef<Term> Operands);

Term substitute(const Term &T, ArrayRef<Term> From, ArrayRef<Term> To);
Terms substituteAll(ArrayRef<Term> List, ArrayRef<Term> From,
                    ArrayRef<Term> To);
Term simplify(const Term &T);
Terms simplifyAll(ArrayRef<Term> List);

/// The body of \p Quantifier over fresh variables, which go to \p Variables.
Term openQuantifier(const Term &Quantifier, Terms &Variables);

} // namespace hornbeam

#endif
