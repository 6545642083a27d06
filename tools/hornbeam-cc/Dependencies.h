//===- Dependencies.h - Keep stale bitcode out of a build -------*- C++ -*-===//
//
// Under `#ifdef __HORNBEAM__`, the verifier reads text that the compiler does
// not. Make and ccache must know of it, or an edit there would leave the old
// bitcode in place. For a source that never meets that name, nothing is added.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_TOOLS_HORNBEAM_CC_DEPENDENCIES_H
#define HORNBEAM_TOOLS_HORNBEAM_CC_DEPENDENCIES_H

#include "Command.h"

namespace hornbeam::cc {

/// What `-E` does. ccache hashes this text, so it ends in a hash of what the
/// verifier would see, and in the names of the files that it would read. Gives
/// the exit status.
int preprocess(const Command &Call);

/// Adds the headers that only the verifier includes to the rule of `-MD`.
void completeRule(const Command &Call, const CompilerArgs::Input &File);

} // namespace hornbeam::cc

#endif
