//===- ScheduleProver.h - The Execute prover for threads -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SCHEDULES_SCHEDULEPROVER_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SCHEDULES_SCHEDULEPROVER_H

#include "Verify/Prover.h"

namespace hornbeam::execute {

std::unique_ptr<Prover> createScheduleProver(const Task &Work,
                                             llvm::StringRef Name);

} // namespace hornbeam::execute

#endif
