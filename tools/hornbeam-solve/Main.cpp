//===- Main.cpp - The Horn solver -----------------------------------------===//

#include "Input.h"
#include "Settings.h"
#include "hornbeam/Horn/Check/Checker.h"
#include "hornbeam/Horn/Format/CLP.h"
#include "hornbeam/Horn/Format/Dot.h"
#include "hornbeam/Horn/Format/SmtLib.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Support/Process.h"
#include "llvm/Support/FormatVariadic.h"
#include <csignal>
#include <sys/time.h>
#include <unistd.h>

using namespace hornbeam;
using namespace hornbeam::settings;
using namespace llvm;

namespace {

const double StartedAt = wallSeconds();

/// A reader's errors start with their own position.
const ExitOnError OrExit("", ExitBadInput);
const ExitOnError OrFail("hornbeam-solve: error: ", ExitBadInput);

void onTimeLimit(int) {
  if (PrintClauses.getNumOccurrences() > 0) {
    writeAll(STDERR_FILENO, "hornbeam-solve: error: time limit\n");
    _exit(ExitUndecided);
  }
  writeAll(STDOUT_FILENO, Validate.empty() ? "unknown\n; time limit\n"
                                           : "undecided: time limit\n");
  _exit(Validate.empty() ? EXIT_SUCCESS : ExitUndecided);
}

/// For the phases that run in this process. Zero turns it off.
void setAlarm(double Seconds) {
  auto Micros = static_cast<int64_t>(std::min(Seconds, 1e9) * 1e6);
  itimerval Timer{{}, {Micros / 1000000, Micros % 1000000}};
  std::signal(SIGALRM, onTimeLimit);
  setitimer(ITIMER_REAL, &Timer, nullptr);
}

void emit(StringRef Text) {
  setAlarm(0);
  OrFail(writeFile("-", Text));
}

std::string describe(const Script &Input, const Answer &Result) {
  bool IsSat = Result.Outcome == Verdict::Sat;
  std::string Text = Result.Text;
  if (Result.Outcome == Verdict::Unknown) {
    std::replace(Text.begin(), Text.end(), '\n', ' ');
    Text = "unknown\n; " + Text + "\n";
  } else {
    bool IsShown = IsSat ? PrintModel || Input.WantsModel : PrintRefutation;
    Text = (IsSat != Input.IsRuleQuery ? "sat\n" : "unsat\n") +
           (IsShown ? Text : "");
  }
  if (PrintStatistics)
    Text += formatv("; {0}{1}predicates: {2}, clauses: {3}, seconds: {4:f3}\n",
                    Result.Statistics, Result.Statistics.empty() ? "" : ", ",
                    Input.Clauses.Predicates.size(),
                    Input.Clauses.Clauses.size(), wallSeconds() - StartedAt);
  return Text;
}

int validate(const System &S) {
  CheckResult Result = check(
      S, OrExit(readCertificate(S, OrFail(readInput(Validate)), Validate)));
  bool IsInvalid = Result.Status == CheckResult::Kind::Invalid;
  emit(Result.isValid()
           ? "valid\n"
           : (IsInvalid ? "invalid: " : "undecided: ") + Result.Reason + "\n");
  return Result.isValid() ? EXIT_SUCCESS
         : IsInvalid      ? ExitInvalid
                          : ExitUndecided;
}

int print(const System &S) {
  // Rewrites that stop in good time still give clauses.
  std::optional<Rewritten> Changed =
      rewrites()(S, Timeout > 0 ? Deadline().within(Timeout / 2) : Deadline());
  std::string Text;
  raw_string_ostream OS(Text);
  (PrintClauses == Syntax::CLP ? printCLP
   : PrintClauses == Syntax::Dot
       ? drawClauses
       : printSystem)(OS, Changed ? Changed->Result : S);
  emit(Text);
  return EXIT_SUCCESS;
}

void draw(const System &S, const Answer &Result) {
  if (Result.Outcome != Verdict::Unsat) {
    errs() << "hornbeam-solve: warning: there is no derivation, so '" << Draw
           << "' was not written\n";
    return;
  }
  std::string Text;
  raw_string_ostream OS(Text);
  drawDerivation(
      OS, S, std::get<Derivation>(OrFail(readCertificate(S, Result.Text, ""))));
  OrFail(writeFile(Draw, Text));
}

Script readClauses() {
  std::string Lower = StringRef(InputFile).lower();
  StringRef Name = Lower;
  Name.consume_back(".gz");
  bool IsCLP = InputSyntax.getNumOccurrences() > 0
                   ? InputSyntax == Syntax::CLP
                   : Name.ends_with(".pl") || Name.ends_with(".clp");
  std::string Text = OrFail(readInput(InputFile));
  return IsCLP ? Script{OrExit(readCLP(Text, InputFile, errs()))}
               : OrExit(readScript(Text, InputFile));
}

int run() {
  setAlarm(Timeout);
  Script Input = readClauses();
  const System &S = Input.Clauses;
  if (!Validate.empty())
    return validate(S);
  if (PrintClauses.getNumOccurrences() > 0)
    return print(S);

  SolverOptions Options = solverOptions();
  setAlarm(0);
  if (Timeout > 0)
    Options.Seconds = StartedAt + Timeout - wallSeconds();
  if (std::vector<Goal> Goals = goals(S); !Goals.empty()) {
    solveEach(S, Goals, Options, [&](const Goal &G, const Answer &Result) {
      emit("query " + std::to_string(G.Query) + " " + describe(Input, Result) +
           "end\n");
    });
    return EXIT_SUCCESS;
  }
  Answer Result = solve(S, Options);
  emit(describe(Input, Result));
  if (!Draw.empty())
    draw(S, Result);
  return EXIT_SUCCESS;
}

} // namespace

int main(int Argc, char **Argv) {
  prepareHeap();
  parse(Argc, Argv);
  enlargeStack();
  // Workers cannot be waited for if this was inherited as ignored.
  std::signal(SIGCHLD, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    std::_Exit(run()); // All is written, and freeing it would take long.
  } catch (const std::bad_alloc &) {
    fail(InputFile + ": out of memory");
  } catch (const std::exception &Error) {
    fail(InputFile + ": " + Error.what());
  }
}
