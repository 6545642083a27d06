//===- States.h - The reachable states, one by one --------------*- C++ -*-===//
//
// A linear system with few reachable states needs no generalisation: their list
// is its least model. This engine searches them breadth first, and gives up at
// once where a clause can choose among many values.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ENGINES_STATES_H
#define HORNBEAM_HORN_ENGINES_STATES_H

#include "hornbeam/Horn/Engines/Engine.h"
#include <memory>

namespace hornbeam {

std::unique_ptr<Engine> createStates();

} // namespace hornbeam

#endif // HORNBEAM_HORN_ENGINES_STATES_H
