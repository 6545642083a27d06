//===- Deadline.cpp - Budgets of processor time ---------------------------===//

#include "hornbeam/Horn/Smt/Deadline.h"
#include "hornbeam/Horn/IR/Term.h"
#include <ctime>

namespace hornbeam {

double Deadline::now() {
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
