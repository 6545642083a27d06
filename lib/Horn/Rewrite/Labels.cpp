//===- Labels.cpp - Arguments that are always constants -------------------===//
//
// Some tools give each procedure one predicate, and say with a number which of
// its points an atom means. Every predicate then looks recursive, and nothing
// can be inlined. A copy for each number mends that, without a solver and with
// no new clause.
//
//===----------------------------------------------------------------------===//

#include "hornbeam/Horn/Rewrite/Rewrite.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"
#include <map>

namespace hornbeam {
namespace {

/// The numbers that the arguments of one clause are given outright.
class GivenValues {
public:
  explicit GivenValues(const Clause &C) {
    for (const Term &Each : conjuncts(C.Constraint))
      for (unsigned Side = 0; Side < 2 && Each.is_eq(); ++Side)
        if (Term Value = Each.arg(Side); Value.is_numeral())
          Values.emplace(Each.arg(1 - Side), Value);
  }

  /// Null if it has none.
  Term of(const Term &Arg) const {
    auto It = Values.find(Arg);
    return Arg.is_numeral() ? Arg : It == Values.end() ? Term() : It->second;
  }

private:
  TermMap<Term> Values;
};

class Splitter {
public:
  explicit Splitter(const System &S) : S(S) {
    for (const Predicate &P : S.Predicates)
      Labels.push_back(llvm::to_vector(llvm::seq(P.Params.size())));
    for (const Clause &C : S.Clauses) {
      const GivenValues &Own = Given.emplace_back(C);
      auto KeepLabelsOf = [&](const Atom &A) {
        llvm::erase_if(Labels[A.Pred], [&](size_t Position) {
          return Own.of(A.Args[Position]).isNull();
        });
      };
      if (C.Head)
        KeepLabelsOf(*C.Head);
      llvm::for_each(C.Body, KeepLabelsOf);
    }
  }

  std::optional<Rewritten> run() {
    if (llvm::all_of(Labels, [](const auto &Own) { return Own.empty(); }))
      return std::nullopt;
    for (auto [Id, C] : llvm::enumerate(S.Clauses)) {
      llvm::SmallVector<PredicateId> Body;
      for (const Atom &A : C.Body)
        Body.push_back(copyFor(A, Given[Id]));
      Parts.copyClause(S, Id, C.Head ? copyFor(*C.Head, Given[Id]) : 0, Body);
    }
    if (llvm::all_of(Copies, [](auto &Own) { return Own.second.size() == 1; }))
      return std::nullopt;
    return partitionRewrite(S, std::move(Parts), std::move(Meanings));
  }

private:
  PredicateId copyFor(const Atom &A, const GivenValues &Own) {
    Terms Params, Values;
    for (size_t Position : Labels[A.Pred]) {
      Params.push_back(S.params(A.Pred)[Position]);
      Values.push_back(Own.of(A.Args[Position]));
    }
    Term Meaning = equalities(Params, Values);
    auto [It, IsNew] = Copies[A.Pred].try_emplace(Meaning);
    if (IsNew) {
      It->second = Parts.copyPredicate(S, A.Pred);
      Meanings.Formulas.push_back(Meaning);
    }
    return It->second;
  }

  const System &S;
  std::vector<GivenValues> Given;
  /// For each predicate, the positions of those arguments.
  std::vector<llvm::SmallVector<size_t>> Labels;
  std::map<PredicateId, TermMap<PredicateId>> Copies;
  Expansion Parts;
  Model Meanings;
};

} // namespace

std::optional<Rewritten> splitByLabels(const System &S, Deadline) {
  return Splitter(S).run();
}

} // namespace hornbeam
