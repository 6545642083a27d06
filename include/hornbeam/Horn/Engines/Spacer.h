//===- Spacer.h - Z3's IC3 --------------------------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_ENGINES_SPACER_H
#define HORNBEAM_HORN_ENGINES_SPACER_H

#include "hornbeam/Horn/Engines/Engine.h"

namespace hornbeam {

/// Which tasks Spacer solves varies widely with these.
struct SpacerOptions {
  /// Whether invariants may speak of all cells of an array.
  bool QuantifiedLemmas = false;
  /// Whether Farkas lemmas are built from the other side of the proof.
  bool OtherFarkas = false;
  /// Whether lemmas are generalised by the equations that they imply.
  bool Equalities = false;
  /// Whether the atoms of a body are solved last to first.
  bool Reversed = false;
};

std::unique_ptr<Engine> createSpacer(SpacerOptions Options = {});

} // namespace hornbeam

#endif
