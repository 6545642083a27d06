//===- TracedClause.h - Clauses that know how they arose --------*- C++ -*-===//
//
// Every operation records the old variables as terms over the new ones. A
// derivation is therefore translated back by substitution alone, which works
// as well for the symbolic steps inside an accelerated loop.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_HORN_REWRITE_TRACEDCLAUSE_H
#define HORNBEAM_LIB_HORN_REWRITE_TRACEDCLAUSE_H

#include "hornbeam/Horn/Rewrite/Rewrite.h"
#include <memory>

namespace hornbeam {

/// A derivation for the source system, under construction.
struct Replay {
  Derivation Out;
  /// The range of each open loop's index.
  Terms Assumptions;
};

struct TracedClause : Clause {
  /// Adds the source steps behind one application of this clause.
  using Expander = std::function<StepId(Replay &, ArrayRef<Term> Values,
                                        ArrayRef<StepId> Premises)>;
  std::shared_ptr<const Expander> Expand;

  /// \p New, whose body has the same premises as this clause, and in which this
  /// clause's variables are \p Values. Those that vanish get default values.
  TracedClause becomes(Clause New, Terms Values) const;
};

std::vector<TracedClause> traceClauses(const System &S);

/// With a simpler constraint, and without the variables that it defines.
TracedClause simplified(const TracedClause &C);
/// \p Use with the body of \p Definition in place of its atom at \p Position.
TracedClause resolve(const TracedClause &Use, size_t Position,
                     const TracedClause &Definition);
/// The disjunction of clauses with the same predicates in head and body.
TracedClause merge(ArrayRef<TracedClause> Parallel);

/// What a rewrite supplies for the way back, besides its traced clauses.
struct Lifting {
  /// By default, predicates keep their meaning and their arguments.
  std::function<Model(const Model &)> LiftModel = [](const Model &M) {
    return M;
  };
  /// For the states of loops, which no clause derives.
  std::function<Atom(const Atom &)> LiftState = [](const Atom &A) { return A; };
};

/// Drops the clauses whose constraint is `false`.
Rewritten assemble(std::vector<Predicate> Predicates,
                   ArrayRef<TracedClause> Clauses, Lifting Lift = {});

} // namespace hornbeam

#endif
