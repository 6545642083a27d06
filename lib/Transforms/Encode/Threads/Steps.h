//===- Steps.h - A procedure for each step of a thread ---------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_THREADS_STEPS_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_THREADS_STEPS_H

#include "Encode/Program.h"

namespace hornbeam {

/// Gives each thread a procedure for the code from each of its yields to the
/// next ones. What it keeps across a yield becomes a private global. The first
/// procedure then only calls the steps, which is what liveness
/// needs. \p Position gives the term for a value of ThreadCode::Position.
void cutIntoSteps(Program &P, function_ref<Term(int)> Position);

} // namespace hornbeam

#endif
