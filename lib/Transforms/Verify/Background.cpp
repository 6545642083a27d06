//===- Background.cpp - Messages from a child -----------------------------===//

#include "Verify/Background.h"
#include <sys/resource.h>

using namespace llvm;

namespace hornbeam {

void Background::follow(double Seconds,
                        function_ref<bool(const Message &)> Receive) {
  if (HasEnded)
    return;
  if (!Child) {
    if (Error E = Process::fork([&](int Pipe) {
                    stampTo(Pipe);
                    Body(Pipe);
                  }).moveInto(Child)) {
      HasEnded = true;
      return Book.explainRest(toString(std::move(E)));
    }
    Child->followClock(0);
  }
  Child->setRunning(true);
  constexpr double MaxWait = 1;
  double EndsAt = clockSeconds() + Seconds;
  for (bool WantsMore = true; WantsMore && !HasEnded && Book.hasOpen();) {
    double Left = std::clamp(EndsAt - clockSeconds(), 0.0, MaxWait);
    if (Process::await(Child.get(), Left).empty()) {
      WantsMore = Left == MaxWait;
      continue;
    }
    HasEnded = !Child->read();
    StringRef Stream = Child->Output;
    while (std::optional<Message> News = takeMessage(Stream))
      WantsMore &= Receive(*News);
    Child->Output.erase(0, Child->Output.size() - Stream.size());
    if (HasEnded && Child->status() != 0)
      Book.warn(Name.str() + " " + Child->failure());
  }
}

void Background::pause() {
  if (Child && !HasEnded)
    Child->setRunning(false);
}

void stepBack() {
  constexpr int Lowest = 19;
  // On a clock that counts work, the others would wait for it.
  if (!isCountingWork())
    setpriority(PRIO_PROCESS, 0, Lowest);
}

} // namespace hornbeam
