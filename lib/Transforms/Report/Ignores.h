//===- Ignores.h - Comments that silence a finding --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_IGNORES_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_IGNORES_H

#include "Report/Comments.h"
#include "hornbeam/Transforms/Report.h"

namespace hornbeam {

/// Excuses each finding that has `hornbeam: ignore KIND REASON` in a comment on
/// its line, or in the lines of comments just above. Warns of a malformed one.
void applyIgnores(Report &Result, SplitSource &Source);

} // namespace hornbeam

#endif
