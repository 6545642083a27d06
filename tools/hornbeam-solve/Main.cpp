//===- Main.cpp - The Horn solver -----------------------------------------===//

#include "Input.h"
#include "Output.h"
#include "Settings.h"
#include "hornbeam/Horn/Check/Checker.h"
#include "hornbeam/Horn/Format/CLP.h"
#include "hornbeam/Horn/Format/Dot.h"
#include "hornbeam/Support/Process.h"
#include <csignal>

using namespace hornbeam;
using namespace hornbeam::settings;
using namespace llvm;

namespace {

CheckResult checkAnswer(const Script &Input) {
  auto [Word, Proof] =
      OrExit(readAnswer(Input.Clauses, OrFail(readInput(Validate)), Validate));
  bool IsModel = std::holds_alternative<Model>(Proof);
  if (Word == (IsModel == Input.IsRuleQuery ? "sat" : "unsat"))
    return {CheckResult::Kind::Invalid, "it says '" + Word + "', but a " +
                                            (IsModel ? "model" : "derivation") +
                                            " shows the opposite"};
  return check(Input.Clauses, Proof);
}

int validate(const Script &Input) {
  CheckResult Result = checkAnswer(Input);
  bool IsInvalid = Result.Status == CheckResult::Kind::Invalid;
  emit(Result.isValid()
           ? "valid\n"
           : (IsInvalid ? "invalid: " : "undecided: ") + Result.Reason + "\n");
  return Result.isValid() ? EXIT_SUCCESS
         : IsInvalid      ? ExitInvalid
                          : ExitUndecided;
}

int print(const System &S) {
  if (Deterministic)
    Deadline::countWork(Timeout > 0 ? Timeout : NoTimeLimit);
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

bool isCLP() {
  std::string Lower = StringRef(InputFile).lower();
  StringRef Name = Lower;
  Name.consume_back(".gz");
  return InputSyntax.getNumOccurrences() > 0
             ? InputSyntax == Syntax::CLP
             : Name.ends_with(".pl") || Name.ends_with(".clp");
}

int converse() {
  InputStream Source(InputFile);
  Dialogue Commands(InputFile);
  Responder Solver;
  for (bool HasReplied = false; !Commands.hasEnded();) {
    std::string Piece = OrFail(Source.next());
    if (HasReplied)
      Solver.restartClock();
    std::vector<Request> Requests =
        OrExit(Commands.read(Piece, Source.hasEnded()));
    Solver.serve(Requests, Commands.hasEnded());
    HasReplied |= !Requests.empty();
  }
  return EXIT_SUCCESS;
}

int run() {
  setAlarm(Timeout);
  bool IsPrinting = PrintClauses.getNumOccurrences() > 0;
  if (!isCLP() && Validate.empty() && !IsPrinting && !hasGoals())
    return converse();

  std::string Text = OrFail(readInput(InputFile));
  Script Input = isCLP() ? Script{OrExit(readCLP(Text, InputFile, errs()))}
                         : OrExit(readScript(Text, InputFile));
  if (!Validate.empty())
    return validate(Input);
  if (IsPrinting)
    return print(Input.Clauses);
  if (hasGoals())
    Responder().answerEach(Input, goals(Input.Clauses));
  else
    Responder().serve(Request{Request::Kind::Solve, std::move(Input)},
                      /*AreLast=*/true);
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
