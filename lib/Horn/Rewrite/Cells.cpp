//===- Cells.cpp - Abstracting arrays by arbitrary cells ------------------===//
//
// A predicate P(x, a) becomes P'(x, k, a[k]), meant to hold for every k. So a
// quantifier-free model of the result is a quantified model of the original.
// A head speaks of a new k. A body atom is repeated for each index that matters
// in its clause. This loses facts about more cells at once, so a derivation in
// the result shows nothing.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Rewrite/Rewrite.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

bool isAbstracted(const Term &T) {
  return T.is_array() && T.get_sort().array_domain().is_int();
}

/// Moves reads inside writes and choices, down to array variables.
class ReadResolver {
public:
  Terms resolve(ArrayRef<Term> Roots) {
    return transform(Roots, [&](const Term &T) {
      return T.op() == Z3_OP_SELECT ? read(T.arg(0), T.arg(1)) : T;
    });
  }

private:
  Term read(const Term &Array, const Term &Index) {
    Term Plain = z3::select(Array, Index);
    if (auto It = Known.find(Plain); It != Known.end())
      return It->second;
    Term Result = Plain;
    if (Array.op() == Z3_OP_STORE)
      Result = choice(simplify(Array.arg(1) == Index), Array.arg(2),
                      read(Array.arg(0), Index));
    else if (Array.is_ite())
      Result = choice(Array.arg(0), read(Array.arg(1), Index),
                      read(Array.arg(2), Index));
    else if (Array.op() == Z3_OP_CONST_ARRAY)
      Result = Array.arg(0);
    return Known[Plain] = Result;
  }

  TermMap<Term> Known;
};

/// Replaces reads of the arrays that are only read by variables that agree
/// wherever their indices do.
Clause withoutReads(const Clause &C) {
  Terms Parts = C.terms();
  TermSet UsedWhole = toSet(Parts);
  postOrder(Parts, [&](const Term &T) {
    Terms Operands = T.operands();
    UsedWhole.insert(Operands.begin() + (T.op() == Z3_OP_SELECT),
                     Operands.end());
    if (T.is_quantifier())
      UsedWhole.merge(toSet(variablesOf(T)));
  });

  Terms Agreement;
  TermMap<std::vector<std::pair<Term, Term>>> Reads;
  Parts = transform(Parts, [&](const Term &T) {
    if (T.op() != Z3_OP_SELECT || !Term(T.arg(0)).isVariable() ||
        UsedWhole.contains(T.arg(0)) || T.is_array())
      return T;
    Term Cell = freshVariable(baseName(Term(T.arg(0))), T.get_sort());
    for (const auto &[Index, Other] : Reads[T.arg(0)])
      Agreement.emplace_back(z3::implies(Index == T.arg(1), Other == Cell));
    Reads[T.arg(0)].emplace_back(T.arg(1), Cell);
    return Cell;
  });
  Parts.front() = conjunction(concat({Parts.front(), Agreement}));
  Clause Result = C.withTerms(Parts);
  Result.collectVariables();
  return Result;
}

class CellAbstraction {
public:
  CellAbstraction(const System &S, unsigned Cells)
      : Original{S.Predicates, {}}, Cells(Cells) {}

  Terms newIndices() const {
    Terms Indices;
    for (unsigned I = 0; I < Cells; ++I)
      Indices.push_back(freshVariable("k", context().int_sort()));
    return Indices;
  }

  /// The other arguments, then each index with the arrays' values there.
  static Terms arguments(ArrayRef<Term> Args, ArrayRef<Term> Indices) {
    Terms Result = Args;
    llvm::erase_if(Result, isAbstracted);
    if (Result.size() == Args.size())
      return Result;
    for (const Term &Index : Indices) {
      Result.push_back(Index);
      for (const Term &Array : llvm::make_filter_range(Args, isAbstracted))
        Result.emplace_back(z3::select(Array, Index));
    }
    return Result;
  }

  Clause abstract(Clause C) const {
    Terms Indices;
    if (C.Head && llvm::any_of(C.Head->Args, isAbstracted)) {
      Indices = newIndices();
      C.Head->Args = arguments(C.Head->Args, Indices);
      C.Constraint = conjunction({C.Constraint, ordered(Indices)});
    }
    C = C.withTerms(ReadResolver().resolve(C.terms()));
    addReadIndices(C, Indices);

    std::vector<Atom> Body;
    for (const Atom &A : C.Body) {
      if (llvm::none_of(A.Args, isAbstracted)) {
        Body.push_back(A);
        continue;
      }
      for (const Terms &Tuple : tuples(Indices))
        Body.push_back({A.Pred, arguments(A.Args, Tuple)});
    }
    C.Body = std::move(Body);
    return withoutReads(C.withTerms(ReadResolver().resolve(C.terms())));
  }

  Predicate abstract(const Predicate &P) const {
    return makePredicateFor(P.Name, arguments(P.Params, newIndices()));
  }

  /// Conjunct by conjunct, as small quantifiers are easier to instantiate.
  Model concretise(const Model &M) const {
    Model Result;
    for (auto [P, Formula] : llvm::zip_equal(Original.Predicates, M.Formulas)) {
      Terms Indices = newIndices();
      Terms Lemmas = conjuncts(substitute(Formula, abstract(P).Params,
                                          arguments(P.Params, Indices)));
      for (Term &Lemma : Lemmas)
        if (mentions(Lemma, toSet(Indices)))
          Lemma = z3::forall(toVector(Indices),
                             implication(ordered(Indices), Lemma));
      Result.Formulas.push_back(conjunction(Lemmas));
    }
    return Result;
  }

private:
  /// Two cells are in order, which halves what a model must describe.
  static Term ordered(ArrayRef<Term> Indices) {
    return Indices.size() == 2 ? Term(Indices[0] <= Indices[1]) : boolean(true);
  }

  /// Leaving an index out only weakens the body, which is sound.
  void addReadIndices(const Clause &C, Terms &Indices) const {
    size_t MaxIndices = Cells == 1 ? 8 : 4;
    TermSet Seen = toSet(Indices);
    postOrder(C.terms(), [&](const Term &T) {
      if (T.op() == Z3_OP_SELECT && isAbstracted(T.arg(0)) &&
          Indices.size() < MaxIndices && !hasBoundVariable(T.arg(1)) &&
          Seen.insert(T.arg(1)).second)
        Indices.emplace_back(T.arg(1));
    });
    if (Indices.empty())
      Indices.push_back(integer(0));
  }

  static bool hasBoundVariable(const Term &Root) {
    bool Found = false;
    postOrder(Root, [&](const Term &T) { Found |= T.is_var(); });
    return Found;
  }

  std::vector<Terms> tuples(ArrayRef<Term> Indices) const {
    std::vector<Terms> Result;
    for (auto [Position, A] : llvm::enumerate(Indices)) {
      if (Cells == 1 || Indices.size() == 1)
        Result.emplace_back(Cells, A);
      for (const Term &B :
           Indices.drop_front(Cells == 1 ? Indices.size() : Position + 1))
        Result.push_back({z3::ite(A <= B, A, B), z3::ite(A <= B, B, A)});
    }
    return Result;
  }

  System Original;
  unsigned Cells;
};

} // namespace

Rewrite abstractArrays(unsigned Cells) {
  return [Cells](const System &S, Deadline) -> std::optional<Rewritten> {
    if (llvm::none_of(S.Predicates, [](const Predicate &P) {
          return llvm::any_of(P.Params, isAbstracted);
        }))
      return std::nullopt;
    CellAbstraction Abstraction(S, Cells);
    System Result;
    for (const Predicate &P : S.Predicates)
      Result.addPredicate(Abstraction.abstract(P));
    for (const Clause &C : S.Clauses)
      Result.addClause(Abstraction.abstract(C));
    return Rewritten{std::move(Result),
                     [Abstraction](const Certificate &Proof) {
                       const auto *M = std::get_if<Model>(&Proof);
                       if (!M)
                         throw GiveUp("the cell abstraction is too coarse");
                       return Certificate(Abstraction.concretise(*M));
                     }};
  };
}

} // namespace hornbeam
