//===- Disjunctive.cpp - Disjunctive interpolation ------------------------===//

#include "hornbeam/Horn/Interpolation/Disjunctive.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Interpolation/Interpolation.h"
#include "hornbeam/Horn/Smt/Unrolling.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

/// From the leaves up, each position is interpolated against the whole formula
/// with `true` in its place, and then replaced by its interpolant.
class TreeInterpolator {
public:
  TreeInterpolator(ArrayRef<Position> Positions, Deadline Limit)
      : Positions(Positions), Limit(Limit), All(Limit),
        Children(Positions.size()) {
    All.add(Positions.front().Placeholder);
    for (auto [Id, P] : llvm::enumerate(Positions)) {
      IsOpen.push_back(freshVariable("open", context().bool_sort()));
      All.add(implication(P.Placeholder && IsOpen.back(), P.Formula));
      Current.push_back(P.Formula);
      if (Id > 0)
        Children[P.Parent].push_back(Id);
    }
  }

  std::variant<Terms, Assignment> run() {
    if (All.isSat(IsOpen))
      return All.assignment();
    for (size_t Id = Positions.size(); Id-- > 1;) {
      Terms Placeholders, Interpolants;
      for (size_t Child : Children[Id]) {
        Placeholders.push_back(Positions[Child].Placeholder);
        Interpolants.push_back(Current[Child]);
      }
      All.add(!IsOpen[Id]);
      IsOpen.pop_back();
      Current[Id] =
          interpolant(Id, substitute(Current[Id], Placeholders, Interpolants));
    }
    Current.front() = boolean(false);
    return std::move(Current);
  }

private:
  /// The open positions, and the interpolants that they refer to.
  Term surroundings(size_t Id) const {
    Terms Parts{Positions.front().Placeholder};
    for (size_t Other = 0; Other < Positions.size(); ++Other)
      if (Other < Id || (Other > Id && Positions[Other].Parent < Id))
        Parts.push_back(
            implication(Positions[Other].Placeholder, Current[Other]));
    return conjunction(Parts);
  }

  Term interpolant(size_t Id, const Term &Below) {
    AssertedFormula Rest{surroundings(Id), All, IsOpen,
                         Positions[Id].Placeholder};
    for (const Terms &Allowed : Positions[Id].Preferred)
      if (std::optional<Term> Found = interpolantOver(Allowed, Below, Rest))
        return *Found;
    if (std::optional<Term> Found = interpolate(Below, Rest, Limit))
      return *Found;
    throw GiveUp("the SMT solver contradicted itself");
  }

  /// The two sides get separate variables, and share only the values of terms.
  std::optional<Term> interpolantOver(ArrayRef<Term> Allowed, const Term &Below,
                                      AssertedFormula Rest) {
    Terms Names;
    for (const Term &T : Allowed)
      Names.push_back(freshVariable("template", T.get_sort()));
    Term Link = equalities(Names, Allowed);
    Terms Own = variablesOf(concat({Below, Allowed}));
    Term Apart = substitute(conjunction({Below, Link}), Own, freshCopies(Own));

    Term Trial = freshVariable("trial", context().bool_sort());
    All.add(implication(Trial, Link));
    Rest.Assumptions.push_back(Trial);
    {
      Session::Scope Both(All, Apart);
      if (All.check(Rest.Assumptions) != z3::unsat)
        return std::nullopt;
    }
    Rest.Formula = conjunction({Rest.Formula, Link});
    std::optional<Term> Found = interpolate(Apart, Rest, Limit);
    if (!Found)
      return std::nullopt;
    Term Result = simplify(substitute(*Found, Names, Allowed));
    All.add(!Trial && implication(Rest.Guard, Result));
    return Result;
  }

  ArrayRef<Position> Positions;
  Deadline Limit;
  Session All;
  std::vector<std::vector<size_t>> Children;
  /// Each position's formula, until its interpolant replaces it.
  Terms Current, IsOpen;
};

} // namespace

std::variant<Terms, Assignment>
disjunctiveInterpolants(ArrayRef<Position> Positions, Deadline Limit) {
  return TreeInterpolator(Positions, Limit).run();
}

bool isBodyDisjoint(const System &S) {
  std::vector<bool> IsUsed(S.Predicates.size());
  for (const Clause &C : S.Clauses)
    for (const Atom &A : C.Body) {
      if (IsUsed[A.Pred])
        return false;
      IsUsed[A.Pred] = true;
    }
  return !Hypergraph(S).isRecursive();
}

Certificate solveBodyDisjoint(const System &S, ArrayRef<Templates> Preferred,
                              Deadline Limit) {
  Unrolling U(S, Limit);
  std::vector<Position> Positions{
      {freshVariable("query", context().bool_sort()),
       U.anyOf(U.Graph.queries())}};
  std::vector<size_t> PositionOf(S.Predicates.size());
  for (PredicateId P : llvm::reverse(U.Graph.order())) {
    const std::optional<Atom> &User = S.Clauses[U.Graph.uses(P).front()].Head;
    PositionOf[P] = Positions.size();
    Positions.push_back({U.Used[P], U.anyOf(U.Graph.definitions(P)),
                         User ? PositionOf[User->Pred] : 0});
    for (const Terms &Allowed : Preferred.empty() ? Templates() : Preferred[P])
      Positions.back().Preferred.push_back(
          substituteAll(Allowed, S.params(P), U.Args[P]));
  }

  auto Result = disjunctiveInterpolants(Positions, Limit);
  if (const auto *Witness = std::get_if<Assignment>(&Result))
    return U.derivation(*Witness);
  Model M = Model::constant(S, true);
  for (PredicateId P : U.Graph.order())
    M.Formulas[P] = substitute(std::get<Terms>(Result)[PositionOf[P]],
                               U.Args[P], S.params(P));
  return M;
}

} // namespace hornbeam
