//===- Literals.cpp - Candidate facts about each predicate ----------------===//

#include "Literals.h"
#include "hornbeam/Horn/Smt/Linear.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::guess {
namespace {

constexpr size_t MaxAtoms = 96, MaxRenamings = 4, MaxPairedParams = 6;

bool isAtom(const Term &T) {
  if (!T.is_bool() || !T.is_app() || T.is_true() || T.is_false())
    return false;
  return T.num_args() == 0 || !T.arg(0).is_bool();
}

/// For each variable of a clause, the ways to write it in an atom's parameters.
using Renaming = TermMap<Terms>;

Renaming renamingFor(const Atom &A, ArrayRef<Term> Params) {
  Renaming Result;
  for (auto [Arg, Param] : llvm::zip_equal(A.Args, Params)) {
    if (Arg.isVariable()) {
      Result[Arg].push_back(Param);
    } else if (Arg.is_int()) {
      LinearSum Sum = LinearSum::of(Arg);
      Terms Factors = Sum.factors();
      if (Factors.size() == 1 && Sum.extract(Factors[0]) == 1)
        Result[Factors[0]].emplace_back(Param - Sum.toTerm(Arg.get_sort()));
    }
  }
  return Result;
}

class Miner {
public:
  explicit Miner(const System &S)
      : S(S), Atoms(S.Predicates.size()), Known(S.Predicates.size()) {}

  std::vector<Terms> run() {
    constexpr unsigned CarryingRounds = 8;
    for (const Clause &C : S.Clauses)
      mineClause(C);
    for (unsigned Round = 0;
         Round < CarryingRounds && std::exchange(Grew, false); ++Round)
      for (const Clause &C : llvm::reverse(S.Clauses))
        carryAcross(C);

    std::vector<Terms> Literals(Atoms.size());
    for (PredicateId P = 0; P < Atoms.size(); ++P) {
      addPlainOrders(P);
      for (const Term &Atom : Atoms[P])
        append(Literals[P], {Atom, negation(Atom)});
    }
    return Literals;
  }

private:
  static std::vector<Atom> atomsOf(const Clause &C) {
    std::vector<Atom> All = C.Body;
    if (C.Head)
      All.push_back(*C.Head);
    return All;
  }

  void mineClause(const Clause &C) {
    Terms Comparisons;
    postOrder(C.terms(), [&](const Term &T) {
      if (isAtom(T))
        Comparisons.push_back(T);
    });
    for (const Atom &A : atomsOf(C)) {
      Terms Facts = Comparisons;
      Renaming Names = renamingFor(A, S.params(A.Pred));
      for (auto [Arg, Param] : llvm::zip_equal(A.Args, S.params(A.Pred))) {
        Names[Param] = {Param};
        if (!Arg.isVariable() && !Arg.is_bool() && !Arg.is_ite())
          Facts.emplace_back(Param == Arg);
      }
      addRenamed(A.Pred, Facts, Names);
    }
  }

  /// A fact about one predicate may matter for the others that get its values.
  void carryAcross(const Clause &C) {
    std::vector<Atom> All = atomsOf(C);
    for (const Atom &From : All)
      for (const Atom &To : All)
        if (From.Pred != To.Pred)
          addRenamed(
              To.Pred,
              substituteAll(Atoms[From.Pred], S.params(From.Pred), From.Args),
              renamingFor(To, S.params(To.Pred)));
  }

  void addRenamed(PredicateId P, ArrayRef<Term> Facts, const Renaming &Names) {
    for (const Term &Fact : Facts) {
      if (Atoms[P].size() >= MaxAtoms)
        return;
      Terms Variables = variablesOf(Fact);
      std::vector<Terms> Choices{{}};
      for (const Term &Variable : Variables) {
        auto It = Names.find(Variable);
        std::vector<Terms> Longer;
        for (const Terms &Choice : Choices)
          for (const Term &Name : It == Names.end() ? Terms() : It->second)
            if (Longer.size() < MaxRenamings)
              Longer.push_back(concat({Choice, Name}));
        Choices = std::move(Longer);
      }
      for (const Terms &Choice : Choices)
        add(P, substitute(Fact, Variables, Choice));
    }
  }

  void addPlainOrders(PredicateId P) {
    const Terms &Params = S.params(P);
    for (auto [I, Param] : llvm::enumerate(Params)) {
      if (Param.is_bool() || Param.is_arith())
        add(P, Param.is_bool() ? Param : Term(Param >= 0));
      for (const Term &Other : ArrayRef(Params).take_front(
               Params.size() <= MaxPairedParams ? I : 0))
        if (z3::eq(Param.get_sort(), Other.get_sort()) && !Param.is_bool())
          add(P, Param == Other);
    }
  }

  void add(PredicateId P, const Term &Fact) {
    std::optional<LinearConstraint> Row = LinearConstraint::of(Fact);
    if (!Row)
      return record(P, simplify(Fact));
    // The limits of machine types are everywhere, and say nothing.
    if (abs(Row->Sum.Constant) >= mpz_class(1) << 30)
      return;
    if (Row->Rel != LinearConstraint::Relation::Equal)
      return addBound(P, *Row);
    Row->Rel = LinearConstraint::Relation::AtMost;
    addBound(P, *Row);
    Row->Sum.scale(-1);
    addBound(P, *Row);
  }

  /// A bound and its negation are one atom.
  void addBound(PredicateId P, const LinearConstraint &Row) {
    Term Bound = Row.toTerm();
    std::optional<LinearConstraint> Opposite =
        LinearConstraint::of(negation(Bound));
    if (Opposite && !Known[P].contains(Opposite->toTerm()))
      record(P, Bound);
  }

  void record(PredicateId P, const Term &Fact) {
    constexpr size_t MaxSize = 24;
    Term Atom = Fact.is_not() ? Term(Fact.arg(0)) : Fact;
    bool IsOpen = false;
    postOrder(Atom, [&](const Term &T) { IsOpen |= T.is_var(); });
    if (!IsOpen && !variablesOf(Atom).empty() && dagSize(Atom) <= MaxSize &&
        Atoms[P].size() < MaxAtoms && Known[P].insert(Atom).second) {
      Atoms[P].push_back(Atom);
      Grew = true;
    }
  }

  const System &S;
  std::vector<Terms> Atoms;
  std::vector<TermSet> Known;
  bool Grew = false;
};

} // namespace

std::vector<Terms> mineLiterals(const System &S) { return Miner(S).run(); }

} // namespace hornbeam::guess
