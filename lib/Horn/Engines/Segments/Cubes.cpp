//===- Cubes.cpp - Bad cells, in a normal form ----------------------------===//

#include "Cubes.h"
#include "hornbeam/Horn/Smt/Equalities.h"
#include "hornbeam/Horn/Smt/Linear.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::segments {

Terms findAll(ArrayRef<Term> Roots, Z3_decl_kind Op) {
  Terms Found;
  postOrder(Roots, [&](const Term &T) {
    if (T.op() == Op)
      Found.push_back(T);
  });
  return Found;
}

/// It takes a write to another term for one to another cell. That is a guess
/// like the rest.
static Term readPastWrites(const Term &T) {
  if (T.op() != Z3_OP_SELECT)
    return T;
  Term Array = T.arg(0);
  for (; Array.op() == Z3_OP_STORE; Array = Term(Array.arg(0)))
    if (simplify(Array.arg(1) == T.arg(1)).is_true())
      return Array.arg(2);
  return z3::select(Array, T.arg(1));
}

static TermSet variablesBeyond(ArrayRef<Term> Roots, ArrayRef<Term> Params) {
  TermSet Others = toSet(variablesOf(Roots));
  for (const Term &Param : Params)
    Others.erase(Param);
  return Others;
}

Cube CubeFactory::withOwnIndices(Terms Literals, ArrayRef<Term> Params) const {
  // To leave a literal out may leave an index without a cell.
  for (;;) {
    TermSet Others = variablesBeyond(Literals, Params);
    Terms Chosen;
    for (const Term &Read : findAll(Literals, Z3_OP_SELECT))
      for (const Term &Variable : variablesOf(Term(Read.arg(1))))
        if (Variable.is_int() && Chosen.size() < Indices.size() &&
            Others.erase(Variable) > 0)
          Chosen.push_back(Variable);
    if (Others.empty())
      return substituteAll(Literals, Chosen,
                           ArrayRef(Indices).take_front(Chosen.size()));
    llvm::erase_if(Literals, [&](auto &T) { return mentions(T, Others); });
  }
}

std::optional<Cube> CubeFactory::make(ArrayRef<Term> Literals,
                                      ArrayRef<Term> Params,
                                      const Term &Known) {
  constexpr size_t MaxSize = 150;
  Term Solved =
      solveEqualities(conjunction(Literals), variablesBeyond(Literals, Params))
          .Rest;
  Solved = simplify(transform(Solved, readPastWrites).front());
  Session::Scope Assumed(Solver, Known);
  if (Solver.proves(negation(Solved)))
    return std::nullopt;

  Cube Bad = withOwnIndices(conjuncts(Solved), Params);
  for (Term &Literal : Bad)
    if (std::optional<LinearConstraint> Row = LinearConstraint::of(Literal))
      Literal = Row->toTerm();
  for (size_t Position = Bad.size(); Position-- > 0;) {
    Cube Rest = Bad;
    Rest.erase(std::next(Rest.begin(), Position));
    if (Solver.proves(implication(conjunction(Rest), Bad[Position])))
      Bad = std::move(Rest);
  }
  if (Bad.empty() || dagSize(Bad) > MaxSize)
    return std::nullopt;
  llvm::sort(Bad, [](const Term &X, const Term &Y) { return X.id() < Y.id(); });
  return Bad;
}

Term CubeFactory::guessFor(const Cube &Bad) const {
  Terms Bound = Indices;
  llvm::erase_if(Bound, [&](const Term &T) { return !mentions(Bad, {T}); });
  Term Body = negation(conjunction(Bad));
  return Bound.empty() ? Body : Term(z3::forall(toVector(Bound), Body));
}

} // namespace hornbeam::segments
