//===- ReplayEntry.h - The part of a replay that calls an entry -*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_REPLAYENTRY_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_REPLAYENTRY_H

#include "Core/EntryCall.h"
#include "Core/Execution.h"
#include "Core/Inputs.h"

namespace hornbeam {

/// C that makes the call with which \p Confirmed starts, in place of `main`.
std::string writeEntryCall(const llvm::Module &Original,
                           llvm::ArrayRef<core::EntryCall> Entries,
                           InputStreams &Inputs, const Execution &Confirmed,
                           std::string &Caveat);

} // namespace hornbeam

#endif
