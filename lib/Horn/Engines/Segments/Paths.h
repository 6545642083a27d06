//===- Paths.h - Clauses as guarded assignments -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_SEGMENTS_PATHS_H
#define HORNBEAM_LIB_HORN_ENGINES_SEGMENTS_PATHS_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/Smt/Session.h"

namespace hornbeam::segments {

/// One way through a clause, seen from one atom of its body. Its terms are over
/// that predicate's parameters, and variables that may have any value.
struct Path {
  PredicateId From;
  Terms Guard;
  /// The arguments of the head.
  Terms Next;
};

/// The first few paths that \p Known allows.
std::vector<Path> findPaths(const System &S, const Clause &C,
                            const Model &Known, Session &Solver);

/// The paths from a predicate to itself.
class Loop {
public:
  Loop(ArrayRef<Term> Params, std::vector<Path> Body);

  ArrayRef<Path> paths() const { return Body; }
  /// The parameters that each iteration changes by a constant.
  ArrayRef<Term> counters() const { return Counters; }

  /// The sign of what an iteration adds to \p Index; 0 unless that is constant.
  int directionOf(const Term &Index) const;

  /// This iteration or any later one.
  struct Iteration {
    /// The values of counters(), over a new variable of which Range holds.
    Terms Counters;
    Term Range;
  };
  Iteration anyFromNow() const;

private:
  std::vector<Path> Body;
  Terms Counters, Steps;
};

} // namespace hornbeam::segments

#endif
