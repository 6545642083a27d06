//===- RandomSystem.h - Systems from seeds ----------------------*- C++ -*-===//

#ifndef HORNBEAM_TEST_UNIT_RANDOMSYSTEM_H
#define HORNBEAM_TEST_UNIT_RANDOMSYSTEM_H

#include "hornbeam/Horn/IR/System.h"

namespace hornbeam::test {

/// A small system whose predicates range over finitely many tuples, so that
/// every complete engine ends on it. Even seeds give linear systems.
System randomSystem(unsigned Seed);
/// Decides such a system by listing its derivable tuples.
bool isSatByEnumeration(const System &S);

} // namespace hornbeam::test

#endif
