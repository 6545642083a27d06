//===- Baseline.h - The findings of an earlier report -----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_BASELINE_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_BASELINE_H

#include "Report/Comments.h"
#include "hornbeam/Transforms/Report.h"

namespace hornbeam {

/// It stays when the line moves within its function, when white space or
/// comments change, and when the file moves to another folder.
std::string identify(const Property &P, SplitSource &Source);

class Baseline {
public:
  static llvm::Expected<Baseline> read(const std::string &Path);

  /// Each of its findings excuses one like it, unless an unknown has become a
  /// violation.
  void excuse(Report &Result) const;

private:
  /// How many there are, by identity and verdict.
  std::map<std::pair<std::string, Outcome>, size_t> Counts;
};

} // namespace hornbeam

#endif
