//===- HornProver.h - The prover that solves Horn clauses -------*- C++ -*-===//
//
// It runs one solver for each encoding, side by side. It starts with linear
// integers, and with bit-vectors where those matter. A spurious counterexample
// brings in an encoding that is exact for what the counterexample rested on.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_HORNPROVER_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_HORNPROVER_H

#include "Verify/Prover.h"

namespace hornbeam {

std::unique_ptr<Prover> createHornProver(const Task &Work);

} // namespace hornbeam

#endif
