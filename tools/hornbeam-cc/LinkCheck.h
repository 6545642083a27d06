//===- LinkCheck.h - Link, and verify what was linked -----------*- C++ -*-===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_CC_LINKCHECK_H
#define HORNBEAM_TOOLS_HORNBEAM_CC_LINKCHECK_H

#include "Command.h"

namespace hornbeam::cc {

/// Reports on standard error, and gives the exit status.
int linkAndVerify(const Command &Call);

} // namespace hornbeam::cc

#endif
