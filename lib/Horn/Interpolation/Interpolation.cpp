//===- Interpolation.cpp - Craig interpolation ----------------------------===//
//
// Each implicant of B is widened to a cube over the shared variables that A
// excludes, and the negated cubes are the interpolant. A cube collects one
// Farkas combination for each implicant of A that it does not yet exclude.
// Where the conflict is not one of rational arithmetic, model-based projection
// supplies the literals.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Interpolation/Interpolation.h"
#include "hornbeam/Horn/Interpolation/Farkas.h"
#include "hornbeam/Horn/Smt/Implicant.h"
#include "hornbeam/Horn/Smt/Projection.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

using Relation = LinearConstraint::Relation;
using Constraints = std::vector<LinearConstraint>;

/// Adds the bounds that define `mod` and `div` by a positive constant, and
/// queues the factors that they bring.
void addDivisionAxioms(const Term &Factor, Constraints &Rows, Terms &Pending) {
  bool IsDivision = Factor.op() == Z3_OP_MOD || Factor.op() == Z3_OP_IDIV;
  if (!IsDivision || !Factor.arg(1).is_numeral() ||
      numberValue(Factor.arg(1)) <= 0)
    return;
  Term Dividend = Factor.arg(0), Divisor = Factor.arg(1);
  Term Remainder = z3::mod(Dividend, Divisor);
  for (const Term &Axiom :
       Terms{Dividend == Divisor * (Dividend / Divisor) + Remainder,
             Remainder >= 0, Remainder < Divisor})
    if (auto Row = LinearConstraint::of(Axiom)) {
      append(Pending, Row->Sum.factors());
      Rows.push_back(std::move(*Row));
    }
}

Constraints linearPart(ArrayRef<Term> Literals) {
  Constraints Rows;
  Terms Pending;
  for (const Term &Literal : Literals)
    if (auto Row = LinearConstraint::of(Literal)) {
      append(Pending, Row->Sum.factors());
      Rows.push_back(std::move(*Row));
    }
  TermSet Seen;
  while (!Pending.empty()) {
    Term Factor = Pending.back();
    Pending.pop_back();
    if (Seen.insert(Factor).second)
      addDivisionAxioms(Factor, Rows, Pending);
  }
  return Rows;
}

LinearConstraint combine(ArrayRef<LinearConstraint> Rows,
                         ArrayRef<mpq_class> Multipliers) {
  LinearConstraint Result;
  for (auto [Row, Multiplier] : llvm::zip_equal(Rows, Multipliers)) {
    Result.Sum.add(Row.Sum, Multiplier);
    if (Row.Rel == Relation::Below && Multiplier != 0)
      Result.Rel = Relation::Below;
  }
  Result.normalise();
  return Result;
}

class Interpolator {
public:
  Interpolator(const Term &A, Session &InA, const AssertedFormula &InB)
      : A(A), B(InB.Formula), InA(InA), InB(InB) {
    TermSet VariablesOfA = toSet(variablesOf(A));
    for (const Term &Variable : variablesOf(B))
      if (VariablesOfA.contains(Variable))
        Shared.insert(Variable);
  }

  std::optional<Term> run() {
    Terms Clauses;
    while (InB.Solver.isSat(InB.Assumptions)) {
      std::optional<Terms> Cube = excludedCube(InB.Solver.assignment());
      if (!Cube)
        return std::nullopt;
      Terms Literals;
      llvm::transform(*Cube, std::back_inserter(Literals), negation);
      Clauses.push_back(disjunction(Literals));
      InB.Solver.add(implication(InB.Guard, Clauses.back()));
    }
    return conjunction(Clauses);
  }

private:
  /// A cube around the point \p Witness of B that contradicts A.
  std::optional<Terms> excludedCube(const Assignment &Witness) {
    // A disjunctive A can need one half-space per implicant.
    constexpr unsigned MaxHalfSpaces = 12;
    Terms Literals = implicant(B, Witness);
    Constraints Rows = linearPart(Literals);

    Terms Cube;
    llvm::copy_if(Literals, std::back_inserter(Cube), [&](const Term &L) {
      return !LinearConstraint::of(L) && isShared(L);
    });
    for (unsigned HalfSpaces = 0; InA.isSat(Cube); ++HalfSpaces) {
      std::optional<Term> HalfSpace;
      if (HalfSpaces < MaxHalfSpaces)
        HalfSpace = separate(Rows, linearPart(implicant(A, InA.assignment())));
      if (HalfSpace) {
        Cube.push_back(*HalfSpace);
        continue;
      }
      // These go first, so that the core prefers the half-spaces. It may keep
      // one side of an equation.
      Cube = concat({splitEquations(project(Literals, Shared, Witness)), Cube});
      if (InA.isSat(Cube))
        return std::nullopt;
      break;
    }
    return InA.minimalCore(Cube);
  }

  /// The largest half-space that one Farkas proof gives for containing \p
  /// Inside and missing \p Outside, if there is such a proof.
  static std::optional<Term> separate(const Constraints &Inside,
                                      const Constraints &Outside) {
    Constraints All = Outside;
    llvm::append_range(All, Inside);
    auto Multipliers = farkasMultipliers(All);
    if (!Multipliers)
      return std::nullopt;
    ArrayRef<mpq_class> Weights = *Multipliers;
    return negation(
        combine(Outside, Weights.take_front(Outside.size())).toTerm());
  }

  bool isShared(const Term &T) const {
    return llvm::all_of(variablesOf(T),
                        [&](const Term &V) { return Shared.contains(V); });
  }

  Term A, B;
  Session &InA;
  const AssertedFormula &InB;
  TermSet Shared;
};

} // namespace

std::optional<Term> interpolate(const Term &A, const Term &B, Deadline Limit) {
  Session InB(Limit);
  InB.add(B);
  return interpolate(A, {B, InB, {}, boolean(true)}, Limit);
}

std::optional<Term> interpolate(const Term &A, const AssertedFormula &B,
                                Deadline Limit) {
  Session InA(Limit);
  InA.add(A);
  return Interpolator(A, InA, B).run();
}

std::optional<Term> interpolate(const Term &A, Session &InA, const Term &B,
                                Deadline Limit) {
  Session InB(Limit);
  InB.add(B);
  return Interpolator(A, InA, {B, InB, {}, boolean(true)}).run();
}

} // namespace hornbeam
