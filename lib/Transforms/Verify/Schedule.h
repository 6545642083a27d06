//===- Schedule.h - The provers, and their turns ----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_SCHEDULE_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_SCHEDULE_H

#include "Verify/Prover.h"

namespace hornbeam {

/// Runs the provers that the options allow, until none has work left, the time
/// is up, or a contract is not going to be proved.
void runProvers(const Task &Work);

} // namespace hornbeam

#endif
