//===- Notes.h - A violation in source terms --------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_NOTES_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_NOTES_H

#include "Confirm/Confirm.h"

namespace hornbeam {

/// The inputs, calls and branches on the way, and how often each loop last ran.
/// Of a loop, only the path through its last iteration is told. If \p Found
/// rests on approximations, all comes from \p Confirmed instead of \p Proof.
std::vector<Note> describeViolation(const Encoding &Clauses,
                                    const Derivation &Proof, const Trace &Found,
                                    const Execution &Confirmed);

/// The same for an execution that no derivation stands behind.
std::vector<Note> describeViolation(const Encoding &Clauses,
                                    const Execution &Run);

} // namespace hornbeam

#endif
