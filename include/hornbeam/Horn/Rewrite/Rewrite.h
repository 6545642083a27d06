//===- Rewrite.h - Clause transformations -----------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_REWRITE_REWRITE_H
#define HORNBEAM_HORN_REWRITE_REWRITE_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/Logic/Deadline.h"
#include <functional>

namespace hornbeam {

/// A system with the same verdict as another, and the way back to that one.
struct Rewritten {
  System Result;
  /// Turns a certificate for Result into one for the original system.
  /// May throw GiveUp.
  std::function<Certificate(const Certificate &)> TranslateBack;
};

/// Returns nothing if it finds nothing to change before the deadline.
using Rewrite =
    std::function<std::optional<Rewritten>(const System &, Deadline)>;

/// Simplifies constraints, and eliminates variables that equations define.
std::optional<Rewritten> simplifyClauses(const System &S, Deadline Limit);
/// Removes clauses that no derivation of `false` can use.
std::optional<Rewritten> pruneClauses(const System &S, Deadline Limit);
/// Resolves away predicates where that makes the system little larger.
std::optional<Rewritten> inlinePredicates(const System &S, Deadline Limit);
/// Joins clauses that have the same predicates in head and body.
std::optional<Rewritten> mergeClauses(const System &S, Deadline Limit);
/// Removes arguments on which no constraint depends.
std::optional<Rewritten> sliceArguments(const System &S, Deadline Limit);
/// Removes arguments that always equal a constant or another argument.
std::optional<Rewritten> propagateEqualities(const System &S, Deadline Limit);
/// Reduces a linear system to one predicate, with a fact, a rule and a query.
std::optional<Rewritten> toTransitionSystem(const System &S, Deadline Limit);

// The next two are abstractions. A model translates back; a derivation shows
// nothing, and translating it throws GiveUp.

/// Replaces array arguments by one or two arbitrary cells.
Rewrite abstractArrays(unsigned Cells);
/// Replaces large constant bounds by parameters.
std::optional<Rewritten> generaliseBounds(const System &S, Deadline Limit);

/// Runs each pass once, in order.
Rewrite sequence(std::vector<Rewrite> Passes);
/// Runs the first pass that changes anything, until none does.
Rewrite fixedPoint(std::vector<Rewrite> Passes);

struct NamedRewrite {
  StringRef Name;
  Rewrite Pass;
};
/// Each rewrite above, and `default`: the pipeline in front of the engines.
ArrayRef<NamedRewrite> namedRewrites();
/// Null if there is none of that name.
const Rewrite *findRewrite(StringRef Name);

} // namespace hornbeam

#endif
