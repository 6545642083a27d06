//===- Rewrite.h - Clause transformations -----------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_REWRITE_REWRITE_H
#define HORNBEAM_HORN_REWRITE_REWRITE_H

#include "hornbeam/Horn/IR/Expansion.h"
#include "hornbeam/Horn/Smt/Deadline.h"
#include <functional>

namespace hornbeam {

/// May throw GiveUp.
using BackTranslation = std::function<Certificate(const Certificate &)>;

/// A system with the same verdict as another, and the way back to that one.
struct Rewritten {
  System Result;
  /// Turns a certificate for Result into one for the original system.
  BackTranslation TranslateBack;
};

/// Returns nothing if it finds nothing to change before the deadline.
using Rewrite =
    std::function<std::optional<Rewritten>(const System &, Deadline)>;

/// Simplifies constraints, and eliminates variables that equations define.
std::optional<Rewritten> simplifyClauses(const System &S, Deadline Limit);
/// The same for repeated use. It remembers the clauses that it cannot improve.
Rewrite simplifyNewClauses();
/// Removes clauses that no derivation of `false` can use.
std::optional<Rewritten> pruneClauses(const System &S, Deadline Limit);
/// Copies a predicate for each value of the arguments that are a number in all
/// its atoms.
std::optional<Rewritten> splitByLabels(const System &S, Deadline Limit);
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

/// Copies a predicate of a linear system for each value of its program counter:
/// the arguments that its clauses only keep or set to constants.
std::optional<Rewritten> recoverLocations(const System &S, Deadline Limit);
bool hasProgramCounter(const System &S);
/// Replaces bit-vectors by their signed values, if all operations are linear.
std::optional<Rewritten> toIntegers(const System &S, Deadline Limit);
/// Replaces records, and other datatypes that are not recursive, by their
/// fields. Those inside an array or a recursive type stay as they are.
std::optional<Rewritten> flattenDatatypes(const System &S, Deadline Limit);

// The next four are abstractions. A model translates back; a derivation shows
// nothing, and translating it throws GiveUp.

/// Replaces array arguments by one or two arbitrary cells.
Rewrite abstractArrays(unsigned Cells);
/// Replaces large constant bounds by parameters.
std::optional<Rewritten> generaliseBounds(const System &S, Deadline Limit);
/// Replace each value of a recursive datatype by its size and the sum of its
/// integers, or by its depth and its size.
std::optional<Rewritten> measureSizes(const System &S, Deadline Limit);
std::optional<Rewritten> measureDepths(const System &S, Deadline Limit);

/// Keeps the derivations in which no two cells of an array differ. Here it is a
/// model that shows nothing.
std::optional<Rewritten> assumeUniformArrays(const System &S, Deadline Limit);

/// For copies that share the derivations of \p S out among them. \p Labels are
/// invariants of the copies under which the clauses left out cannot apply.
Rewritten partitionRewrite(const System &S, Expansion Parts,
                           std::optional<Model> Labels = std::nullopt);

/// A system as it is rewritten step by step. The source must outlive it.
class RewriteChain {
public:
  explicit RewriteChain(const System &Source) : Source(Source) {}

  /// Whether \p Pass changed anything.
  bool apply(const Rewrite &Pass, Deadline Limit);
  const System &current() const { return Back.empty() ? Source : Current; }
  Certificate translateBack(Certificate Proof) const;
  std::optional<Rewritten> finish();

private:
  const System &Source;
  System Current;
  std::vector<BackTranslation> Back;
};

/// Runs each pass once, in order.
Rewrite sequence(std::vector<Rewrite> Passes);
/// Runs the first pass that changes anything, until none does.
Rewrite fixedPoint(std::vector<Rewrite> Passes);

struct NamedRewrite {
  StringRef Name;
  Rewrite Pass;
  bool KeepsVerdict = true;
};
/// Among them `default`, the pipeline in front of most engines.
ArrayRef<NamedRewrite> namedRewrites();
/// Also knows `at-most-K`, `more-than-K` and `linear-K`, for a dimension K.
/// Null if there is none of that name.
Rewrite findRewrite(StringRef Name);

} // namespace hornbeam

#endif
