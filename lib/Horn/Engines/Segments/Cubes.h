//===- Cubes.h - Bad cells, in a normal form --------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_SEGMENTS_CUBES_H
#define HORNBEAM_LIB_HORN_ENGINES_SEGMENTS_CUBES_H

#include "hornbeam/Horn/Smt/Session.h"

namespace hornbeam::segments {

/// Literals over a predicate's parameters, and over indices. The guess is that
/// no choice of the indices satisfies them all.
using Cube = Terms;

/// The subterms with this operator.
Terms findAll(ArrayRef<Term> Roots, Z3_decl_kind Op);

class CubeFactory {
public:
  explicit CubeFactory(Session &Solver) : Solver(Solver) {}

  /// The variables that are not \p Params become indices, if they select cells.
  /// The literals with others are left out, as are those that the rest implies
  /// under \p Known. Nothing if no state is left, or all are.
  std::optional<Cube> make(ArrayRef<Term> Literals, ArrayRef<Term> Params,
                           const Term &Known);

  bool hasIndex(ArrayRef<Term> Roots) const {
    return mentions(Roots, toSet(Indices));
  }
  Term guessFor(const Cube &Bad) const;

private:
  Cube withOwnIndices(Terms Literals, ArrayRef<Term> Params) const;

  Session &Solver;
  /// Two are enough to say that an array is sorted.
  const Terms Indices{freshVariable("j", context().int_sort()),
                      freshVariable("k", context().int_sort())};
};

} // namespace hornbeam::segments

#endif
