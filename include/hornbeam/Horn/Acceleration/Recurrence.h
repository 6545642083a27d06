//===- Recurrence.h - Closed forms of iterated updates ----------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ACCELERATION_RECURRENCE_H
#define HORNBEAM_HORN_ACCELERATION_RECURRENCE_H

#include "hornbeam/Horn/IR/Term.h"
#include <optional>

namespace hornbeam {

/// The state after any number of applications of `Variables := Update`.
///
/// The update must be triangular: each variable is overwritten by, or has added
/// to it, a polynomial in the variables before it; or it is multiplied by a
/// constant. Other symbols in the update are constants.
class Recurrence {
public:
  static std::optional<Recurrence> solve(ArrayRef<Term> Variables,
                                         ArrayRef<Term> Update);

  /// How a term changes as the loop runs.
  struct Growth {
    /// Its degree in the number of iterations, or Exponential.
    unsigned Degree = 0;
    /// The iterations that pass before that degree applies.
    unsigned Delay = 0;
  };
  static constexpr unsigned Exponential = 1000;
  /// Z3 cannot reason about powers, so exponential growth is a table, with a
  /// row for every doubling that a machine word can hold.
  static constexpr unsigned TableSize = 64;

  /// Nothing if \p T is not a polynomial in the variables that change.
  std::optional<Growth> growth(const Term &T) const;
  /// Whether after() only holds up to TableSize iterations.
  bool isTabulated() const;

  /// The state after a fixed number of iterations.
  const Terms &unrolled(unsigned Iterations);
  /// The state after \p Iterations, which is known to be at least \p Minimum.
  Terms after(const Term &Iterations, unsigned Minimum = 0);

private:
  std::optional<Growth> growthOfVariable(size_t Position) const;
  Term polynomial(size_t Position, const Term &Iterations);

  Terms Variables, Update;
  TermSet Unsolved;
  TermMap<Growth> Solved;
  std::vector<Terms> States;
};

} // namespace hornbeam

#endif
