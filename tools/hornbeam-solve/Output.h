//===- Output.h - Answers, and the time limit -------------------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_SOLVE_OUTPUT_H
#define HORNBEAM_TOOLS_HORNBEAM_SOLVE_OUTPUT_H

#include "hornbeam/Horn/Format/Dialogue.h"
#include "hornbeam/Horn/Portfolio/Solver.h"

namespace hornbeam {

/// A reader's errors start with their own position.
extern const llvm::ExitOnError OrExit, OrFail;

/// Ends the program, with its answer, if a phase in this process takes too
/// long. Zero turns it off, and so does emit().
void setAlarm(double Seconds);
void emit(StringRef Text);

/// Answers the requests of a script. Each question has the whole time limit.
class Responder {
public:
  /// \p Requests have come together, and after all earlier replies. If they
  /// are the last, it may end the program.
  void serve(ArrayRef<Request> Requests, bool AreLast);
  void answerEach(const Script &Input, ArrayRef<Goal> Goals);
  /// The time until now does not count towards the next question.
  void restartClock();

private:
  void answer(const Request &Asked, ArrayRef<Request> Following, bool AreLast);
  void show(const Request &Asked, bool NeedsReply);
  double secondsUsed() const;
  SolverOptions options() const;
  std::string describe(const Script &Input, const Answer &Result) const;

  std::optional<double> RestartedAt;
  std::optional<Answer> Latest;
  /// Whether the next answer is to come with its certificate.
  bool WantsModel = false, WantsProof = false;
  /// Whether that of the latest has been printed before it was asked for.
  bool IsShownAhead = false;
};

} // namespace hornbeam

#endif // HORNBEAM_TOOLS_HORNBEAM_SOLVE_OUTPUT_H
