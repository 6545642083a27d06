//===- Deadline.h - Budgets of processor time -------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_SMT_DEADLINE_H
#define HORNBEAM_HORN_SMT_DEADLINE_H

#include <limits>

namespace z3 {
class params; // NOLINT(readability-identifier-naming)
} // namespace z3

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
  /// From now on, the time of this process is Z3's count of its own work, and
  /// is the same in every run. No call to Z3 then takes over \p Seconds.
  static void countWork(double Seconds);
  /// For a call to Z3 that is to end in time. On a clock that counts work, it
  /// takes effect until it is destroyed.
  class Bound {
  public:
    Bound(Deadline Limit, z3::params &Options);
    Bound(const Bound &) = delete;
    Bound &operator=(const Bound &) = delete;
    ~Bound();
  };

private:
  static constexpr double Never = std::numeric_limits<double>::infinity();
  double End = Never;
};

} // namespace hornbeam

#endif
