//===- Execute.h - The prover that runs the program -------------*- C++ -*-===//
//
// It first interprets the program with every input zero. If no input has any
// bearing on the path, as in a test program, that run decides every property.
// Otherwise a symbolic search follows all paths at once, as deep as it can, and
// an explorer varies the inputs in search of violations that lie deeper still.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_EXECUTE_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_EXECUTE_H

#include "Verify/Prover.h"

namespace hornbeam {

std::unique_ptr<Prover> createExecuteProver(const Task &Work);

} // namespace hornbeam

#endif
