//===- Houdini.h - The inductive part of candidates -------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_DOMAINS_HOUDINI_H
#define HORNBEAM_HORN_DOMAINS_HOUDINI_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/Smt/Deadline.h"

namespace hornbeam {

/// Drops conjuncts from \p M until it satisfies the chosen rules. It must
/// already satisfy those that are not \p Suspect.
void amend(const System &S, const std::vector<bool> &Chosen,
           std::vector<ClauseId> Suspect, Model &M, Deadline Limit = {});

/// The largest set of conjuncts of \p Candidates that every rule preserves.
Model inductivePart(const System &S, Model Candidates, Deadline Limit);

/// The conjuncts of the model \p M that its proof of the queries needs; all of
/// them if that is not known by the deadline.
Model neededPart(const System &S, const Model &M, Deadline Limit);

bool excludesQueries(const System &S, const Model &M, Deadline Limit);

} // namespace hornbeam

#endif
