//===- Verifier.cpp - Watch over the analysis -----------------------------===//

#include "Analysis.h"
#include "Report/Advice.h"
#include "Report/Baseline.h"
#include "Report/Ignores.h"
#include "hornbeam/Support/Files.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include <poll.h>

using namespace llvm;

namespace hornbeam {

/// The analysis ends by itself a little sooner, with better reasons.
constexpr double GraceSeconds = 0.3;

/// Returns why the analysis stopped early; nothing if it did not.
static std::string follow(Process &Child, const Options &Opts,
                          Observer Progress, Updates &State) {
  constexpr int TickMilliseconds = 50;
  while (true) {
    pollfd Pipe{Child.descriptor(), POLLIN, 0};
    if (poll(&Pipe, 1, TickMilliseconds) > 0)
      Child.read();
    StringRef Stream = Child.Output;
    while (std::optional<Message> Fields = takeMessage(Stream))
      State.apply(*Fields);
    Child.Output.erase(0, Child.Output.size() - Stream.size());

    if (!Opts.IsDeterministic)
      State.Result.Seconds = wallSeconds() - Opts.StartedAt;
    if (Progress && !Progress(State.Result))
      return "the run was interrupted";
    if (Child.hasEnded())
      return Child.status() == 0 ? State.StoppedBy
                                 : "the analysis " + Child.failure();
    if (!Opts.IsDeterministic && Opts.secondsLeft() < -GraceSeconds)
      return Opts.timeLimitReason();
  }
}

static void finishFindings(Updates &State, const std::string &Stop,
                           const Options &Opts) {
  std::vector<Finding> &Findings = State.Result.Findings;
  // The properties that were never found still need to show as undecided.
  if (!State.IsListed) {
    if (Findings.empty() && Opts.Checks.empty())
      Findings.push_back({{{Opts.ProgramName}}});
    for (PropertyKind Kind : Opts.Checks)
      Findings.push_back({{{Opts.ProgramName}, Kind}});
  }
  double LastVerdict =
      State.LastVerdictAt - (Opts.IsDeterministic ? 0 : Opts.StartedAt);
  for (Finding &F : Findings) {
    if (F.Result != Outcome::Unknown)
      continue;
    if (F.Reason.empty())
      F.Reason = Stop.empty() ? Opts.timeLimitReason() : Stop;
    completeAdvice(F, Opts, LastVerdict);
  }
  llvm::sort(Findings, [](const Finding &A, const Finding &B) {
    return std::tie(A.Subject, A.Result) < std::tie(B.Subject, B.Result);
  });
}

static void writeReplay(Updates &State, const std::string &Path) {
  Report &Result = State.Result;
  if (!State.File)
    Result.Warnings.push_back("nothing is violated, so '" + Path +
                              "' was not written");
  else if (Error E = writeFile(Path, *State.File))
    Result.Failure = toString(std::move(E));
  else if (!State.Caveat.empty())
    Result.Warnings.push_back("'" + Path +
                              "' may not reproduce the violation, because " +
                              State.Caveat);
}

static void writeTimeTrace(Updates &State, const std::string &Path,
                           const std::string &Stop) {
  if (!State.TimeTrace)
    State.Result.Warnings.push_back("'" + Path + "' was not written, because " +
                                    Stop);
  else if (Error E = writeFile(Path, *State.TimeTrace))
    State.Result.Failure = toString(std::move(E));
}

static Expected<Baseline> readBaseline(const Options &Opts) {
  const std::string &Path = Opts.BaselineFile;
  // The run that makes a project's first baseline has the project's options.
  if (Path.empty() ||
      (!sys::fs::exists(Path) && !Opts.OutputFile.empty() &&
       canonicalPath("", Path) == canonicalPath("", Opts.OutputFile)))
    return Baseline();
  return Baseline::read(Path);
}

static void excuseFindings(Report &Result, const Baseline &Earlier) {
  SplitSource Source;
  for (Finding &F : Result.Findings)
    F.Identity = identify(F.Subject, Source);
  applyIgnores(Result, Source);
  Earlier.excuse(Result);
}

Expected<Report> verify(Loader Load, const Options &Opts, Observer Progress) {
  Expected<Baseline> Earlier = readBaseline(Opts);
  if (!Earlier)
    return Earlier.takeError();
  Updates State;
  std::string Stop;
  Expected<std::unique_ptr<Process>> Child = Process::fork([&](int Pipe) {
    enlargeStack();
    UpdateSender Parent(Pipe);
    if (Error E = analyse(Load, Opts, Parent))
      Parent.error(toString(std::move(E)));
  });
  if (Child) {
    Stop = follow(**Child, Opts, Progress, State);
    Child->reset();
  } else {
    Stop = toString(Child.takeError());
  }
  // Ctrl-C reaches clang too, whose death is then no fault of the input.
  if (State.Failure && Stop.empty())
    return createStringError(*State.Failure);

  if (!Opts.TimeTraceFile.empty())
    writeTimeTrace(State, Opts.TimeTraceFile, Stop);
  if (!Opts.emittedFile().empty()) {
    if (!State.File)
      return createStringError(
          (Opts.HornFile.empty() ? "no Core" : "no clauses") +
          (", because " + Stop));
    if (Error E = writeFile(Opts.emittedFile(), *State.File))
      return E;
    if (!State.Result.Failure.empty())
      return createStringError(State.Result.Failure);
    return Report();
  }
  finishFindings(State, Stop, Opts);
  excuseFindings(State.Result, *Earlier);
  State.Result.IsFindingsOnly = Opts.WantsFindingsOnly;
  State.Result.IsVerbose = Opts.IsVerbose;
  if (!Opts.ReplayFile.empty())
    writeReplay(State, Opts.ReplayFile);
  return std::move(State.Result);
}

} // namespace hornbeam
