//===- Expansion.h - Systems made of copies of another ----------*- C++ -*-===//

#ifndef HORNBEAM_HORN_IR_EXPANSION_H
#define HORNBEAM_HORN_IR_EXPANSION_H

#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

/// A system whose predicates and clauses are copies of another's.
struct Expansion {
  System Copies;
  std::vector<PredicateId> PredicateOrigins;
  /// Nothing for a clause that has no original.
  std::vector<std::optional<ClauseId>> ClauseOrigins;

  PredicateId copyPredicate(const System &Original, PredicateId P,
                            StringRef Suffix = "");
  /// \p Head is ignored for a query.
  ClauseId copyClause(const System &Original, ClauseId Id, PredicateId Head,
                      ArrayRef<PredicateId> Body);
  /// Adds that every tuple of \p Part is one of \p Whole.
  void include(PredicateId Whole, PredicateId Part);
  /// Adds that \p P holds wherever \p Formula, over its parameters, does.
  ClauseId assume(PredicateId P, const Term &Formula);

  /// For copies that each have all derivations: their conjunction.
  Model collapse(const System &Original, const Model &M) const;
  /// For copies that share the derivations out among them: their disjunction.
  Model unite(const System &Original, const Model &M) const;
  /// Throws GiveUp if \p D uses an assumption.
  Derivation collapse(const Derivation &D) const;
  /// The predicates whose assumptions \p D uses.
  std::vector<PredicateId> assumptionsIn(const Derivation &D) const;
};

/// Every way to pick one number from each list.
std::vector<std::vector<unsigned>>
combinations(ArrayRef<ArrayRef<unsigned>> Choices);

} // namespace hornbeam

#endif
