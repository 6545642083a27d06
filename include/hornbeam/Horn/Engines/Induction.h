//===- Induction.h - k-induction --------------------------------*- C++ -*-===//
//
// Both engines need linear clauses. They take known invariants, also while they
// run, and turn a proof by k-induction into an ordinary model.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ENGINES_INDUCTION_H
#define HORNBEAM_HORN_ENGINES_INDUCTION_H

#include "hornbeam/Horn/Engines/Engine.h"

namespace hornbeam {

std::unique_ptr<Engine> createKInduction();

/// Property-directed k-induction, after Jovanović and Dutertre: it strengthens
/// the property with lemmas that block its counterexamples to induction.
std::unique_ptr<Engine> createPDKind();

} // namespace hornbeam

#endif
