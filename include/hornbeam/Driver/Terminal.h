//===- Terminal.h - A run that someone may watch ----------------*- C++ -*-===//

#ifndef HORNBEAM_DRIVER_TERMINAL_H
#define HORNBEAM_DRIVER_TERMINAL_H

#include "hornbeam/Transforms/Verifier.h"

namespace hornbeam {

/// verify(), with a progress line if standard error is a terminal. SIGINT and
/// SIGTERM stop it with the verdicts so far.
llvm::Expected<Report> verifyInteractively(Loader Load, Options Opts);

/// After the report is out: ends the program by the signal that stopped it.
void passOnInterrupt();

/// Whether to use colour there: on a terminal, unless NO_COLOR is set.
bool wantsColour(int Descriptor);

} // namespace hornbeam

#endif
