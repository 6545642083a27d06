//===- Dialogue.h - SMT-LIB scripts that arrive in pieces -------*- C++ -*-===//

#ifndef HORNBEAM_HORN_FORMAT_DIALOGUE_H
#define HORNBEAM_HORN_FORMAT_DIALOGUE_H

#include "hornbeam/Horn/Format/SmtLib.h"
#include <memory>

namespace hornbeam {

/// Something that a script wants of the solver.
struct Request {
  enum class Kind : uint8_t { Solve, ShowModel, ShowProof, Say };
  Kind What = Kind::Solve;
  /// Solve: the clauses that are in force.
  Script Question = {};
  /// Solve: its free constants. Each is among the variables of the clauses that
  /// mention it, but has one value in them all.
  Terms Constants = {};
  /// Say: one line.
  std::string Text = {};
  /// Whether the script has asked for a reply to every command.
  bool NeedsReply = false;
};

/// `push`, `pop` and any number of questions.
class Dialogue {
public:
  explicit Dialogue(StringRef FileName);
  Dialogue(const Dialogue &) = delete;
  Dialogue &operator=(const Dialogue &) = delete;
  ~Dialogue();

  /// Carries out the commands that \p More completes. After an error, it must
  /// not be used again.
  llvm::Expected<std::vector<Request>> read(StringRef More, bool IsLast);
  /// After `(exit)`, or the last piece.
  bool hasEnded() const;

private:
  struct State;
  std::unique_ptr<State> Own;
};

/// `(define-fun NAME () SORT VALUE)` for each of \p Constants, on a line each.
std::string printValues(const System &S, ArrayRef<Term> Constants,
                        ArrayRef<Term> Values);

} // namespace hornbeam

#endif // HORNBEAM_HORN_FORMAT_DIALOGUE_H
