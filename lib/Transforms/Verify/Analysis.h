//===- Analysis.h - From a module to its verdicts ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_ANALYSIS_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_ANALYSIS_H

#include "Updates.h"
#include "hornbeam/Transforms/Verifier.h"

namespace hornbeam {

/// What the child process of verify() does.
llvm::Error analyse(Loader Load, Options Opts, const UpdateSender &Parent);

} // namespace hornbeam

#endif
