//===- Unrolling.h - All derivations in one formula -------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_SMT_UNROLLING_H
#define HORNBEAM_HORN_SMT_UNROLLING_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Session.h"

namespace hornbeam {

/// For a system in which no derivation uses a predicate twice. Then one set of
/// arguments and one indicator per predicate describe all derivations.
class Unrolling {
public:
  Unrolling(const System &S, Deadline Limit);

  /// That one of \p Clauses applies.
  Term anyOf(ArrayRef<ClauseId> Clauses) const;
  /// From an assignment in which a query applies, and a definition of each
  /// predicate that is used.
  Derivation derivation(const Assignment &Witness) const;

  const System &S;
  const Hypergraph Graph;
  /// Per predicate.
  std::vector<Terms> Args;
  Terms Used;
  /// Per clause: its constraint holds, and its body's predicates are used.
  Terms Applies;

private:
  StepId extract(ArrayRef<ClauseId> Candidates, const Assignment &Witness,
                 Derivation &D) const;

  /// What each clause's variables became.
  std::vector<Terms> Values;
};

} // namespace hornbeam

#endif
