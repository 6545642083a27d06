//===- Spacer.h - Z3's Spacer as an engine ----------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ENGINES_SPACER_H
#define HORNBEAM_HORN_ENGINES_SPACER_H

#include "hornbeam/Horn/Engines/Engine.h"
#include <memory>

namespace hornbeam {

/// With \p QuantifiedLemmas, invariants may speak of all cells of an array.
std::unique_ptr<Engine> createSpacer(bool QuantifiedLemmas = false);

} // namespace hornbeam

#endif
