//===- Deadline.h - Budgets of processor time -------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_SMT_DEADLINE_H
#define HORNBEAM_HORN_SMT_DEADLINE_H

#include <limits>

namespace hornbeam {

/// A point in this process's processor time, so that a suspended worker loses
/// none of its budget. It is cooperative; the portfolio sets the hard limits.
class Deadline {
public:
  /// This deadline, or \p Seconds from now if that is sooner.
  Deadline within(double Seconds) const;
  /// Infinite for a default deadline.
  double secondsLeft() const { return End - now(); }
  bool isFinite() const { return End != Never; }
  bool expired() const { return isFinite() && secondsLeft() <= 0; }
  /// Throws GiveUp if expired.
  void enforce() const;

  static double now();

private:
  static constexpr double Never = std::numeric_limits<double>::infinity();
  double End = Never;
};

} // namespace hornbeam

#endif
