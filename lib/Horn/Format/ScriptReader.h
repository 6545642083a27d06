//===- ScriptReader.h - The commands of SMT-LIB -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_SCRIPTREADER_H
#define HORNBEAM_LIB_HORN_FORMAT_SCRIPTREADER_H

#include "Clausify.h"
#include "TermReader.h"
#include "hornbeam/Horn/Format/Dialogue.h"

namespace hornbeam {

/// The commands must outlive it. It throws InputError on bad input.
class ScriptReader {
public:
  /// With \p WantsOneSystem, a second question or a free constant is an error.
  explicit ScriptReader(bool WantsOneSystem) : WantsOneSystem(WantsOneSystem) {}

  void read(const SExpr &Commands);
  /// At the end of the input, which starts at \p Start. A script without a
  /// question is taken to end with `(check-sat)`.
  void finish(const SExpr &Start);

  std::vector<Request> Requests;
  bool HasExited = false;
  /// Whether some of them have been answered.
  bool HasBeenAnswered = false;

private:
  struct Declarations {
    TermReader Names;
    PredicateSymbols Symbols;
    std::vector<Predicate> Predicates;
    Terms Constants;
  };
  /// What some levels of the stack, which are alike, go back to.
  struct Levels {
    size_t Count;
    Declarations Known;
    size_t Clauses;
  };

  void readCommand(const SExpr &C);
  bool readStackCommand(const SExpr &C);
  bool readQuestion(const SExpr &C);
  bool readRemark(const SExpr &C);
  void readDeclaration(const SExpr &C);
  void declarePredicate(const SExpr &Name, ArrayRef<const SExpr *> SortList);
  void readClause(const SExpr &C);
  void readQuery(const SExpr &C);
  void pop(const SExpr &C, size_t Count);
  std::vector<Clause> clausesOf(const Term &Formula);
  void ask(const SExpr &C, ArrayRef<Clause> Extra);
  void say(std::string Line);

  const bool WantsOneSystem;
  Declarations Known;
  std::vector<Clause> Clauses;
  std::vector<Levels> Stack;
  bool PrintsSuccess = false, KeepsDeclarations = false;
  /// The latest question; the first clause since then that is still in force,
  /// with its position; and the first rule.
  const SExpr *Question = nullptr, *Unasked = nullptr, *FirstRule = nullptr;
  size_t UnaskedAt = 0;
};

} // namespace hornbeam

#endif // HORNBEAM_LIB_HORN_FORMAT_SCRIPTREADER_H
