//===- Report.h - Verdicts in source terms ----------------------*- C++ -*-===//

#ifndef HORNBEAM_TRANSFORMS_REPORT_H
#define HORNBEAM_TRANSFORMS_REPORT_H

#include "hornbeam/Transforms/Options.h"
#include <vector>

namespace hornbeam {

/// Line and column count from 1, and are 0 without debug information.
struct SourceLocation {
  std::string File;
  unsigned Line = 0, Column = 0;
  std::string Function;

  auto operator<=>(const SourceLocation &) const = default;
  /// `FILE:LINE:COLUMN`, as far as known.
  std::string str() const;
};

struct Property {
  SourceLocation Where;
  PropertyKind Kind = PropertyKind::Assertion;
  /// An assertion's condition as written, if known.
  std::string Condition;

  auto operator<=>(const Property &) const = default;
};

/// What a sentence calls a property of that kind.
llvm::StringRef nounFor(PropertyKind Kind);

enum class Outcome : uint8_t { Proved, Violated, Unreachable, Unknown };

llvm::StringRef outcomeName(Outcome Result);

struct Note {
  SourceLocation Where;
  std::string Message;
  /// Set if the note gives an input.
  std::string InputName, InputValue;
  /// Set in a long trace, on a step that the failure does not depend on.
  bool IsAside = false;

  /// As a line of a diagnostic.
  std::string str() const;
};

/// Why a violation or an unknown does not affect the exit status.
enum class Excuse : uint8_t { None, Ignored, InBaseline };

struct Finding {
  Property Subject;
  Outcome Result = Outcome::Unknown;
  /// Why it is unknown, or what undefined behaviour or false assumption makes
  /// it unreachable.
  std::string Reason;
  /// The execution that violates it.
  std::vector<Note> Trace;
  /// Who gave the verdict; empty while it is unknown.
  std::string Prover;
  /// What the operation of a violated check does wrong, if that is known.
  std::string Fault;
  /// What would help to decide it. A note without a file has no place.
  std::vector<Note> Advice;
  /// Whether it is in a function that nothing calls.
  bool IsUncalled = false;
  /// What the next report will know it by, wherever its line has moved.
  std::string Identity;
  Excuse Excused = Excuse::None;
  /// The reason that the comment gives, if one ignores it.
  std::string Justification;

  bool isComplaint() const {
    return Result == Outcome::Violated || Result == Outcome::Unknown;
  }
  /// The diagnostic's first line; empty if there is nothing to say.
  std::string headline() const;
  /// The headline, or else the verdict in words.
  std::string sentence() const;
  /// What follows the headline of one that is excused.
  std::string excuseInWords() const;
  /// The notes of its trace. A long one loses its asides and then its middle,
  /// unless \p IsWhole.
  std::vector<std::string> noteLines(bool IsWhole = false) const;
};

/// What holds whenever a loop starts an iteration, or a function returns.
struct Invariant {
  SourceLocation Where;
  bool IsSummary = false;
  /// C expressions.
  std::vector<std::string> Conjuncts;

  std::string expression() const;
  std::string sentence() const;
};

struct TextStyle {
  bool HasColour = false;
  bool ViolationsAreErrors = true;
};

struct Report {
  /// In source order.
  std::vector<Finding> Findings;
  std::vector<Invariant> Invariants;
  std::vector<std::string> Assumptions, Warnings;
  double Seconds = 0;
  /// Set if a requested file could not be written.
  std::string Failure;

  /// Whether to print only the findings that have a headline.
  bool IsFindingsOnly = false;
  /// Whether the text leaves nothing out.
  bool IsVerbose = false;

  bool isShown(const Finding &F) const {
    return !IsFindingsOnly || !F.headline().empty();
  }
  std::vector<Finding> shown() const;
  /// Joins it with what is known of the same place.
  void add(const Invariant &New);
  size_t count(Outcome Result) const;
  /// Without those that have an excuse.
  size_t countNew(Outcome Result) const;
  /// "3 assertions: 2 proved, 1 violated (0.08 s)"
  std::string summary() const;

  std::string print(ReportFormat Format, TextStyle Style = {}) const;
  void printText(llvm::raw_ostream &OS, TextStyle Style) const;
  void printJson(llvm::raw_ostream &OS) const;
  void printSarif(llvm::raw_ostream &OS) const;
  void printHtml(llvm::raw_ostream &OS) const;
};

} // namespace hornbeam

#endif
