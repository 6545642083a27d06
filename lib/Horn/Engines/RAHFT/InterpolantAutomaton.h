//===- InterpolantAutomaton.h - Automata of infeasible traces ---*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_RAHFT_INTERPOLANTAUTOMATON_H
#define HORNBEAM_LIB_HORN_ENGINES_RAHFT_INTERPOLANTAUTOMATON_H

#include "TreeAutomaton.h"

namespace hornbeam::rahft {

/// Accepts only infeasible traces. A trace that runs to a state derives only
/// tuples of that state's label.
struct LabelledAutomaton : TreeAutomaton {
  Terms Labels;
};

/// Accepts \p Trace alone, for which \p Interpolants is a model.
LabelledAutomaton traceAutomaton(const Expansion &Trace,
                                 const Model &Interpolants);

/// Chapter 6: has a transition wherever a clause leads from some interpolants
/// to another, so its loops accept infinitely many traces. Predicates with the
/// same \p Families entry are copies of one, and share their interpolants.
LabelledAutomaton interpolantAutomaton(const System &S,
                                       ArrayRef<unsigned> Families,
                                       const Expansion &Trace,
                                       const Model &Interpolants,
                                       Deadline Limit);

} // namespace hornbeam::rahft

#endif
