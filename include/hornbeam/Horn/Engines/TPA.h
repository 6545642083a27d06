//===- TPA.h - Transition power abstraction ---------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ENGINES_TPA_H
#define HORNBEAM_HORN_ENGINES_TPA_H

#include "hornbeam/Horn/Engines/Engine.h"

namespace hornbeam {

/// After Blicha, Fedyukovich, Hyvärinen and Sharygina. It needs linear clauses.
std::unique_ptr<Engine> createTPA();

} // namespace hornbeam

#endif
