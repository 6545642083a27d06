//===- ProcessOutput.cpp - Waiting for what children write ----------------===//

#include "hornbeam/Support/Clock.h"
#include "hornbeam/Support/Process.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Errno.h"
#include <array>
#include <cmath>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;

namespace hornbeam {

bool Process::readInto(std::string &Text) {
  std::array<char, 1 << 16> Buffer;
  ssize_t Count =
      sys::RetryAfterSignal(-1, ::read, Pipe, Buffer.data(), Buffer.size());
  Text.append(Buffer.data(), std::max<ssize_t>(Count, 0));
  return Count > 0;
}

void Process::followClock(double Origin) {
  if (isCountingWork())
    ClockOrigin = Origin;
}

/// Just past the first whole stamp, or else 0.
static size_t endOfStamp(StringRef Text) {
  size_t Start = Text.find(StampMark);
  return Start == StringRef::npos ? 0 : Text.find(StampMark, Start + 1) + 1;
}

double Process::nextStamp() {
  while (endOfStamp(Unread) == 0)
    if (!readInto(Unread))
      return clockSeconds();
  return ClockOrigin.value_or(0) +
         std::strtod(&Unread[Unread.find(StampMark) + 1], nullptr);
}

bool Process::read() {
  if (ClockOrigin) {
    spend(std::max(0.0, nextStamp() - clockSeconds()));
    size_t End = endOfStamp(Unread);
    Output += StringRef(Unread).split(StampMark).first;
    Unread.erase(0, End == 0 ? Unread.size() : End);
    if (End != 0)
      return true;
  } else if (readInto(Output)) {
    return true;
  }
  if (!hasEnded())
    sys::RetryAfterSignal(-1, waitpid, std::exchange(Child, -1), &WaitStatus,
                          0);
  return false;
}

void Process::readAll() {
  while (read())
    ;
}

std::vector<size_t> Process::await(ArrayRef<Process *> Children,
                                   double Seconds) {
  std::vector<size_t> Ready;
  if (isCountingWork()) {
    double First = clockSeconds() + Seconds;
    for (auto [Position, Each] : enumerate(Children))
      if (double Own = Each->nextStamp(); Own <= First) {
        First = Own;
        Ready = {Position};
      }
    if (Ready.empty())
      spend(Seconds);
    return Ready;
  }
  std::vector<pollfd> Pipes;
  for (const Process *Each : Children)
    Pipes.push_back({Each->Pipe, POLLIN, 0});
  poll(Pipes.data(), Pipes.size(), static_cast<int>(std::ceil(Seconds * 1e3)));
  for (auto [Position, Each] : enumerate(Pipes))
    if (Each.revents != 0)
      Ready.push_back(Position);
  return Ready;
}

} // namespace hornbeam
