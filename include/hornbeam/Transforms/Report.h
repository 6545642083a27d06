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

enum class Outcome : uint8_t { Proved, Violated, Unreachable, Unknown };

struct Note {
  SourceLocation Where;
  std::string Message;
  /// Set if the note gives an input.
  std::string InputName, InputValue;
};

struct Finding {
  Property Subject;
  Outcome Result = Outcome::Unknown;
  /// Why it is unknown, or why the proof that it is unreachable is empty.
  std::string Reason;
  /// The execution that violates it.
  std::vector<Note> Trace;

  /// The diagnostic's first line; empty if there is nothing to say.
  std::string headline() const;
  /// The notes that follow it, without the middle of a long trace.
  std::vector<std::string> noteLines() const;
};

struct Report {
  /// In source order.
  std::vector<Finding> Findings;
  std::vector<std::string> Assumptions, Warnings;
  double Seconds = 0;

  size_t count(Outcome Result) const;
  /// Compiler-style diagnostics, the assumptions, and a summary line.
  void printText(llvm::raw_ostream &OS) const;
  void printJson(llvm::raw_ostream &OS) const;
};

} // namespace hornbeam

#endif
