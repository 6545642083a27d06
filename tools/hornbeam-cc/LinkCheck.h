//===- LinkCheck.h - Verify what was linked ---------------------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_CC_LINKCHECK_H
#define HORNBEAM_TOOLS_HORNBEAM_CC_LINKCHECK_H

#include "hornbeam/Driver/CompilerArgs.h"
#include "hornbeam/Transforms/Options.h"

namespace hornbeam {

/// Verifies the program that \p Args have just linked into \p Output, and
/// reports on standard error. Returns whether something is violated.
llvm::Expected<bool> checkLinked(const CompilerArgs &Args,
                                 const std::string &Output, Options Opts,
                                 bool ViolationsAreErrors);

} // namespace hornbeam

#endif
