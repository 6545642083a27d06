//===- ArgumentFilter.h - Removing arguments from predicates ----*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_REWRITE_ARGUMENTFILTER_H
#define HORNBEAM_LIB_HORN_REWRITE_ARGUMENTFILTER_H

#include "TracedClause.h"

namespace hornbeam {

/// For each predicate and position, whether the argument stays.
class ArgumentFilter {
public:
  ArgumentFilter(const System &S, bool KeepAll);

  bool keeps(PredicateId P, size_t Position) const { return Kept[P][Position]; }
  void set(PredicateId P, size_t Position, bool Keep) {
    Kept[P][Position] = Keep;
  }
  bool keepsAll() const;

  std::vector<Predicate> predicates() const;
  Clause filter(Clause C) const;

  /// The same formulas, over the original parameters.
  Model widen(const Model &M) const;
  /// The original atom, with a new symbol for each removed argument.
  Atom widen(const Atom &A) const;

private:
  Terms filter(PredicateId P, ArrayRef<Term> Args) const;

  std::vector<Predicate> Original;
  std::vector<std::vector<bool>> Kept;
};

} // namespace hornbeam

#endif
