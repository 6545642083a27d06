//===- Output.cpp - Answers, and the time limit ---------------------------===//

#include "Output.h"
#include "Settings.h"
#include "hornbeam/Horn/Format/Dot.h"
#include "hornbeam/Support/Clock.h"
#include "hornbeam/Support/Files.h"
#include "hornbeam/Support/Process.h"
#include "llvm/Support/FormatVariadic.h"
#include <csignal>
#include <unistd.h>

using namespace hornbeam::settings;
using namespace llvm;

namespace hornbeam {

static const double StartedAt = wallSeconds();

const ExitOnError OrExit("", ExitBadInput);
const ExitOnError OrFail("hornbeam-solve: error: ", ExitBadInput);

static void onTimeLimit(int) {
  if (PrintClauses.getNumOccurrences() > 0) {
    writeAll(STDERR_FILENO, "hornbeam-solve: error: time limit\n");
    _exit(ExitUndecided);
  }
  writeAll(STDOUT_FILENO, Validate.empty() ? "unknown\n; time limit\n"
                                           : "undecided: time limit\n");
  _exit(Validate.empty() ? EXIT_SUCCESS : ExitUndecided);
}

void setAlarm(double Seconds) {
  if (Deterministic)
    return;
  std::signal(SIGALRM, onTimeLimit);
  setTimer(Seconds);
}

void emit(StringRef Text) {
  setAlarm(0);
  OrFail(writeFile("-", Text.str() + stampFor(STDOUT_FILENO)));
}

static void draw(const Request &Asked, const Answer &Result) {
  if (Result.Outcome != Verdict::Unsat || !Asked.Constants.empty()) {
    errs() << "hornbeam-solve: warning: there is no "
           << (Result.Outcome == Verdict::Unsat ? "single " : "")
           << "derivation, so '" << Draw << "' was not written\n";
    return;
  }
  const System &S = Asked.Question.Clauses;
  std::string Text;
  raw_string_ostream OS(Text);
  drawDerivation(
      OS, S, std::get<Derivation>(OrFail(readCertificate(S, Result.Text, ""))));
  OrFail(writeFile(Draw, Text));
}

void Responder::restartClock() { RestartedAt = clockSeconds(); }

double Responder::secondsUsed() const {
  return clockSeconds() - RestartedAt.value_or(Deterministic ? 0 : StartedAt);
}

SolverOptions Responder::options() const {
  SolverOptions Options = solverOptions();
  setAlarm(0);
  if (Timeout > 0)
    Options.Seconds = Timeout - secondsUsed();
  return Options;
}

static bool isShown(const Answer &Result, bool WantsModel, bool WantsProof) {
  return Result.Outcome == Verdict::Sat ? WantsModel || PrintModel
                                        : Result.Outcome == Verdict::Unsat &&
                                              (WantsProof || PrintRefutation);
}

std::string Responder::describe(const Script &Input,
                                const Answer &Result) const {
  std::string Text = Result.Text;
  if (Result.Outcome == Verdict::Unknown) {
    std::replace(Text.begin(), Text.end(), '\n', ' ');
    Text = "unknown\n; " + Text + "\n";
  } else {
    bool IsSat = Result.Outcome == Verdict::Sat;
    Text = (IsSat != Input.IsRuleQuery ? "sat\n" : "unsat\n") +
           (isShown(Result, WantsModel, WantsProof) ? Text : "");
  }
  if (PrintStatistics)
    Text += formatv("; {0}{1}predicates: {2}, clauses: {3}, seconds: {4:f3}\n",
                    Result.Statistics, Result.Statistics.empty() ? "" : ", ",
                    Input.Clauses.Predicates.size(),
                    Input.Clauses.Clauses.size(), secondsUsed());
  return Text;
}

void Responder::answerEach(const Script &Input, ArrayRef<Goal> Goals) {
  WantsModel = Input.WantsModel;
  solveEach(Input.Clauses, Goals, options(),
            [&](const Goal &G, const Answer &Result) {
              emit("query " + std::to_string(G.Query) + " " +
                   describe(Input, Result) + "end\n");
            });
}

void Responder::answer(const Request &Asked, ArrayRef<Request> Following,
                       bool AreLast) {
  // The statistics come after the certificate.
  for (const Request &Each : Following) {
    if (Each.What == Request::Kind::Solve || Each.NeedsReply)
      break;
    WantsModel |= Each.What == Request::Kind::ShowModel;
    WantsProof |= Each.What == Request::Kind::ShowProof;
  }
  SolverOptions Options = options();
  // The workers die with this process. Jobs elsewhere need to be cancelled.
  if (AreLast && Following.empty() && Draw.empty() && !hasOutsideJobs())
    Options.OnAnswer = [&](const Answer &Result) {
      emit(describe(Asked.Question, Result));
      std::_Exit(EXIT_SUCCESS);
    };
  Latest = solveForSomeValues(Asked.Question.Clauses, Asked.Constants, Options);
  emit(describe(Asked.Question, *Latest));
  if (!Draw.empty())
    draw(Asked, *Latest);
  IsShownAhead = isShown(*Latest, WantsModel, WantsProof);
  WantsModel = WantsProof = false;
  restartClock();
}

void Responder::show(const Request &Asked, bool NeedsReply) {
  bool IsModel = Asked.What == Request::Kind::ShowModel;
  if (Latest && Latest->Outcome == (IsModel ? Verdict::Sat : Verdict::Unsat)) {
    if (!std::exchange(IsShownAhead, false))
      emit(Latest->Text);
  } else if (NeedsReply) {
    emit(IsModel ? "(error \"there is no model\")\n"
                 : "(error \"there is no proof\")\n");
  } else if (!Latest) {
    (IsModel ? WantsModel : WantsProof) = true;
  }
}

void Responder::serve(ArrayRef<Request> Requests, bool AreLast) {
  // A tool that has seen the verdict, and asks for more, waits for a reply.
  bool HasSeenVerdict = Latest.has_value();
  for (auto [Position, Each] : enumerate(Requests)) {
    HasSeenVerdict &= Each.What != Request::Kind::Solve;
    if (Each.What == Request::Kind::Solve)
      answer(Each, Requests.drop_front(Position + 1), AreLast);
    else if (Each.What == Request::Kind::Say)
      emit(Each.Text + "\n");
    else
      show(Each, Each.NeedsReply || HasSeenVerdict);
  }
}

} // namespace hornbeam
