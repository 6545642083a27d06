//===- AbstractProver.h - The prover that interprets abstractly -*- C++ -*-===//
//
// It runs the program on sets of states, and so proves the many easy checks of
// a large program at once. It finds no violation. A coarse analysis comes
// first, and finer ones follow while properties are open.
//
//   Domains/   sets of integers and floats
//   Values/    symbols, and what a path knows about them
//   Memory/    pointers, objects and their contents
//   Fixpoint/  joins, widening, and the test that ends a loop
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_ABSTRACTPROVER_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_ABSTRACTPROVER_H

#include "Verify/Prover.h"

namespace hornbeam {

std::unique_ptr<Prover> createAbstractProver(const Task &Work);

} // namespace hornbeam

#endif
