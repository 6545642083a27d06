//===- Replay.h - A C file that supplies a counterexample -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_REPLAY_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_REPLAY_H

#include "Core/Core.h"
#include "Core/Execution.h"
#include "Core/Inputs.h"

namespace hornbeam {

/// Defines what \p Original leaves undefined, and the library's input
/// functions, so that the program linked with it violates \p Subject. If some
/// value cannot be supplied, \p Caveat says which.
std::string writeHarness(const llvm::Module &Original,
                         const core::Program &Code, const Property &Subject,
                         InputStreams &Inputs, const Execution &Confirmed,
                         std::string &Caveat);

} // namespace hornbeam

#endif
