//===- Faults.h - What went wrong at a failed check -------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_FAULTS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_FAULTS_H

#include "Execute/Machine.h"

namespace hornbeam::execute {

/// A clause such as "it writes 4 bytes at offset 40 of 'table', which has 40",
/// for a run that is at \p Check. Empty if the kind of the check says it all.
std::string describeFault(const Machine &M, const llvm::CallInst &Check,
                          PropertyKind Kind);

} // namespace hornbeam::execute

#endif
