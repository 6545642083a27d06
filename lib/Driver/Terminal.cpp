//===- Terminal.cpp - A run that someone may watch ------------------------===//

#include "hornbeam/Driver/Terminal.h"
#include "hornbeam/Support/Files.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include <csignal>
#include <unistd.h>

using namespace llvm;

namespace hornbeam {

static volatile std::sig_atomic_t Interrupt = 0;

static bool isTerminal(int Descriptor) {
  return isatty(Descriptor) && StringRef(std::getenv("TERM")) != "dumb";
}

bool wantsColour(int Descriptor) {
  return isTerminal(Descriptor) && StringRef(std::getenv("NO_COLOR")).empty();
}

Expected<Report> verifyInteractively(Loader Load, Options Opts) {
  Opts.ToolFolder = sys::path::parent_path(ownPath());
  for (int Signal : {SIGINT, SIGTERM})
    if (std::signal(Signal, [](int Which) { Interrupt = Which; }) == SIG_IGN)
      std::signal(Signal, SIG_IGN); // As for a job in the background.
  std::signal(SIGCHLD, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);

  constexpr double QuietSeconds = 1, RefreshSeconds = 0.2;
  constexpr StringLiteral ClearLine = "\r\033[K";
  double NextShown = QuietSeconds;
  bool IsWatched = isTerminal(STDERR_FILENO);
  Expected<Report> Result = verify(Load, Opts, [&](const Report &SoFar) {
    if (IsWatched && SoFar.Seconds >= NextShown) {
      NextShown = SoFar.Seconds + RefreshSeconds;
      size_t All = SoFar.Findings.size();
      errs() << formatv("{0}hornbeam: {1} of {2} decided, {3:f0} s", ClearLine,
                        All - SoFar.count(Outcome::Unknown), All, SoFar.Seconds)
                    .str();
    }
    return Interrupt == 0;
  });
  if (NextShown > QuietSeconds)
    errs() << ClearLine;
  return Result;
}

void passOnInterrupt() {
  if (Interrupt == 0)
    return;
  std::signal(Interrupt, SIG_DFL);
  std::raise(Interrupt);
}

} // namespace hornbeam
