//===- Uniform.cpp - Arrays whose cells are all alike ---------------------===//
//
// No engine accelerates a loop that writes an array. But an array often starts
// with any contents, which may already be what the loop will write. This
// rewrite keeps the derivations in which all cells of an array have one value,
// and no write changes it. The array is then a scalar.
//
//===----------------------------------------------------------------------===//

#include "TracedClause.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {

static z3::sort cellSort(z3::sort Sort) {
  while (Sort.is_array())
    Sort = Sort.array_range();
  return Sort;
}

/// The value of \p Sort that has \p Cell everywhere.
static Term filledWith(const Term &Cell, const z3::sort &Sort) {
  return Sort.is_array()
             ? Term(z3::const_array(Sort.array_domain(),
                                    filledWith(Cell, Sort.array_range())))
             : Cell;
}

static Terms filledLike(Terms Cells, ArrayRef<Term> Arrays) {
  for (auto [Cell, Array] : llvm::zip_equal(Cells, Arrays))
    Cell = filledWith(Cell, Array.get_sort());
  return Cells;
}

static TracedClause withCells(const TracedClause &C) {
  TermMap<Term> Images;
  Terms Unchanged;
  auto ImagesOf = [&](Terms List) {
    for (Term &Each : List)
      Each = Images.at(Each);
    return List;
  };
  auto Translate = [&](const Term &T) -> Term {
    Terms Operands = ImagesOf(T.operands());
    if (T.is_array() && T.isVariable())
      return freshVariable(baseName(T), cellSort(T.get_sort()));
    if (T.op() == Z3_OP_STORE)
      Unchanged.emplace_back(Operands[0] == Operands.back());
    if (llvm::is_contained({Z3_OP_STORE, Z3_OP_SELECT, Z3_OP_CONST_ARRAY},
                           T.op()))
      return Operands[0];
    if (T.is_eq())
      return Operands[0] == Operands[1];
    if (T.is_ite())
      return choice(Operands[0], Operands[1], Operands[2]);
    if (T.is_quantifier() ||
        llvm::any_of(concat({T, T.operands()}),
                     [](const Term &Each) { return Each.is_array(); }))
      throw GiveUp("an array is used as a whole");
    return Operands.empty() ? T : withOperands(T, Operands);
  };
  postOrder(concat({C.Vars, C.terms()}),
            [&](const Term &T) { Images.emplace(T, Translate(T)); });
  Clause New = C.withTerms(ImagesOf(C.terms()));
  New.Constraint = conjunction(concat({Unchanged, New.Constraint}));
  return C.becomes(New, filledLike(ImagesOf(C.Vars), C.Vars));
}

std::optional<Rewritten> assumeUniformArrays(const System &S, Deadline) {
  if (!S.hasArgument(Z3_ARRAY_SORT))
    return std::nullopt;
  std::vector<TracedClause> Clauses = traceClauses(S);
  try {
    for (TracedClause &C : Clauses)
      C = withCells(C);
  } catch (const GiveUp &) {
    return std::nullopt;
  }
  std::vector<Predicate> New;
  for (const Predicate &P : S.Predicates) {
    std::vector<z3::sort> Cells;
    for (const Term &Param : P.Params)
      Cells.push_back(cellSort(Param.get_sort()));
    New.push_back(makePredicate(P.Name, Cells));
  }
  Lifting Lift;
  Lift.LiftModel = [](const Model &) -> Model {
    throw GiveUp("only the derivations with uniform arrays are excluded");
  };
  Lift.LiftState = [Old = S.Predicates](const Atom &A) {
    return Atom{A.Pred, filledLike(A.Args, Old[A.Pred].Params)};
  };
  return assemble(New, Clauses, std::move(Lift));
}

} // namespace hornbeam
