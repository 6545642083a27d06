//===- Clock.cpp - The time that schedules go by --------------------------===//

#include "hornbeam/Support/Clock.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Support/Process.h"
#include <sys/time.h>
#include <thread>

namespace hornbeam {

/// A parent that waits for a stamp waits for this much work at most.
constexpr double SecondsPerStamp = 0.01;

static bool IsCounting = false;
static double Counted = 0, StampedAt = 0;
static int Stamped = -1;

double clockSeconds() { return IsCounting ? Counted : wallSeconds(); }

void countWork() {
  IsCounting = true;
  Counted = StampedAt = 0;
}

bool isCountingWork() { return IsCounting; }

void spend(double Seconds) {
  Counted += Seconds;
  if (Stamped >= 0 && Counted > StampedAt + SecondsPerStamp)
    writeAll(Stamped, stampFor(Stamped));
}

void idle(double Seconds) {
  if (IsCounting)
    spend(Seconds);
  else
    std::this_thread::sleep_for(std::chrono::duration<double>(Seconds));
}

void setTimer(double Seconds) {
  auto Micros = static_cast<int64_t>(std::min(Seconds, 1e9) * 1e6);
  itimerval Timer{{}, {Micros / 1000000, Micros % 1000000}};
  setitimer(ITIMER_REAL, &Timer, nullptr);
}

void stampTo(int Descriptor) { Stamped = IsCounting ? Descriptor : -1; }

std::string stampFor(int Descriptor) {
  if (Descriptor != Stamped)
    return "";
  StampedAt = Counted;
  return StampMark + std::to_string(Counted) + StampMark;
}

} // namespace hornbeam
