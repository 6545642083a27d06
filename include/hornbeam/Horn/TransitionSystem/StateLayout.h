//===- StateLayout.h - Predicates as one state ------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_TRANSITIONSYSTEM_STATELAYOUT_H
#define HORNBEAM_HORN_TRANSITIONSYSTEM_STATELAYOUT_H

#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

/// The state of a linear system: a location, unless there is only one, and then
/// slots that the predicates share by sort.
class StateLayout {
public:
  explicit StateLayout(const System &S);

  /// The one predicate that stands for all.
  const Predicate &predicate() const { return Packed; }
  bool hasLocation() const { return HasLocation; }

  Terms pack(const Atom &A) const;
  /// Says of the state that \p Formula holds if it is one of \p P.
  Term pack(PredicateId P, const Term &Formula) const;
  Atom unpack(ArrayRef<Term> State) const;
  Model unpack(const Term &Formula) const;

private:
  System Source;
  /// Those that occur in a clause. Only they have slots.
  std::vector<PredicateId> Used;
  bool HasLocation;
  Terms Blank;
  std::vector<std::vector<size_t>> Slots;
  Predicate Packed;
};

} // namespace hornbeam

#endif
