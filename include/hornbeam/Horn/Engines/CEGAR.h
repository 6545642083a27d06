//===- CEGAR.h - Predicate abstraction --------------------------*- C++ -*-===//
//
// Rümmer, Hojjat and Kuncak, "Disjunctive Interpolants for Horn-Clause
// Verification".
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_ENGINES_CEGAR_H
#define HORNBEAM_HORN_ENGINES_CEGAR_H

#include "hornbeam/Horn/Engines/Engine.h"
#include <memory>

namespace hornbeam {

struct CEGAROptions {
  enum class Refiner : uint8_t {
    /// One counterexample of least depth at a time.
    Tree,
    /// All those of least depth, as an and/or tree.
    Disjunctive,
    /// The same, left as a graph for the CDD solver.
    CDD
  };
  Refiner Refinement = Refiner::Disjunctive;
  /// Whether interpolants prefer what loops keep constant, then differences.
  bool Steers = true;
};

std::unique_ptr<Engine> createCEGAR(CEGAROptions Options = {});

} // namespace hornbeam

#endif
