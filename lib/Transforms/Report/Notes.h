//===- Notes.h - A counterexample in the source's terms ---------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_NOTES_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_NOTES_H

#include "Confirm/Confirm.h"

namespace hornbeam {

/// The inputs at their lines, and how often each loop last ran. If the trace
/// rests on approximations, only the inputs that \p Confirmed took.
std::vector<Note> describeViolation(const Encoding &Clauses, const Trace &Found,
                                    const Execution &Confirmed);

} // namespace hornbeam

#endif
