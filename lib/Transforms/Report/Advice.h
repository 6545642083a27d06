//===- Advice.h - What to do about an unknown -------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_ADVICE_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_ADVICE_H

#include "hornbeam/Transforms/Report.h"

namespace hornbeam {

std::string adviseOnMissingBody(llvm::StringRef Function);

/// Adds what its reason calls for. If that is a construct, it replaces the
/// advice on loops, which could not help. \p LastVerdict is in seconds from the
/// start.
void completeAdvice(Finding &Open, const Options &Opts, double LastVerdict);

} // namespace hornbeam

#endif
