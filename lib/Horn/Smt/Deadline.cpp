//===- Deadline.cpp - Budgets of processor time ---------------------------===//

#include "hornbeam/Horn/Smt/Deadline.h"
#include "hornbeam/Horn/IR/Term.h"
#include <algorithm>
#include <ctime>
#include <optional>

namespace hornbeam {

/// Z3's units of work, on an idle machine.
constexpr double UnitsPerSecond = 3e6;
/// The work between two looks at the clock, of which Z3 counts nothing.
constexpr double SecondsPerLook = 5e-5;

/// Set if work is counted.
static std::optional<double> SecondsPerCall;

static void limitCalls(double Seconds) {
  auto Units =
      static_cast<unsigned>(std::clamp(Seconds * UnitsPerSecond, 1.0, 2e9));
  Z3_update_param_value(context(), "rlimit", std::to_string(Units).c_str());
}

static double countedSeconds() {
  // Each solver reports the count of the whole context.
  static auto *Reporter = new z3::solver(context(), z3::solver::simple());
  static uint64_t Looks = 0;
  z3::stats All = Reporter->statistics();
  double Units = 0;
  for (unsigned I = 0; I < All.size(); ++I)
    if (All.key(I) == "rlimit count")
      Units = All.is_uint(I) ? All.uint_value(I) : All.double_value(I);
  return Units / UnitsPerSecond + double(++Looks) * SecondsPerLook;
}

void Deadline::countWork(double Seconds) {
  SecondsPerCall = Seconds;
  limitCalls(Seconds);
}

Deadline::Bound::Bound(Deadline Limit, z3::params &Options) {
  if (!Limit.isFinite())
    return;
  if (SecondsPerCall)
    limitCalls(Limit.secondsLeft());
  else
    Options.set("timeout", static_cast<unsigned>(std::clamp(
                               Limit.secondsLeft() * 1e3, 1.0, 1e9)));
}

Deadline::Bound::~Bound() {
  if (SecondsPerCall)
    limitCalls(*SecondsPerCall);
}

double Deadline::now() {
  if (SecondsPerCall)
    return countedSeconds();
  timespec Time{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &Time);
  return static_cast<double>(Time.tv_sec) +
         static_cast<double>(Time.tv_nsec) * 1e-9;
}

Deadline Deadline::within(double Seconds) const {
  Deadline Sooner;
  Sooner.End = std::min(End, now() + Seconds);
  return Sooner;
}

void Deadline::enforce() const {
  if (expired())
    throw GiveUp("time limit");
}

} // namespace hornbeam
