//===- Rounds.h - Verdicts that rest on no open contract --------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_ROUNDS_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_ROUNDS_H

#include "Core/Core.h"
#include "Verify/Updates.h"

namespace hornbeam {

/// Runs the provers on \p First, which is \p Original with all its contracts.
/// While some contract is not proved, it then lowers the program without that,
/// and runs them again. Fails if a prover rejects the options.
llvm::Error decideInRounds(const llvm::Module &Original, core::Program First,
                           const Options &Opts, const UpdateSender &Parent);

/// Fails, naming the first thing that is not Core.
llvm::Error requireCore(const core::Program &P);

} // namespace hornbeam

#endif
