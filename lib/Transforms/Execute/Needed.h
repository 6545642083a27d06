//===- Needed.h - The values that a call will still read -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_NEEDED_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_NEEDED_H

#include "Execute/Bytecode.h"

namespace hornbeam::execute {

/// Whether \p V can be used after \p Point before it gets a new value.
bool isNeededAfter(const llvm::Value &V, const llvm::Instruction &Point);

/// The registers that can be read after \p Done, without that of its result.
/// With null, those of the parameters.
llvm::ArrayRef<Operand> neededAfter(const Op *Done, Routine &Code,
                                    const Image &Program);

} // namespace hornbeam::execute

#endif
