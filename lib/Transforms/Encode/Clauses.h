//===- Clauses.h - From guarded commands to Horn clauses --------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_CLAUSES_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_CLAUSES_H

#include "Encode/Program.h"
#include "hornbeam/Horn/IR/System.h"
#include <map>

namespace hornbeam {

/// How an application of a clause reads as part of an execution.
struct ClauseStory {
  struct Item {
    Term Guard;
    /// A call, whose derivation is the body atom at Id; or else event Id.
    bool IsCall;
    unsigned Id;
    /// Null where nothing depends on the value.
    Terms Values;
  };
  /// The first body atoms derive what happened before the clause's own code.
  unsigned Preceding = 0;
  std::vector<Item> Items;
};

/// Which point of a procedure a predicate describes.
struct PredicateMeaning {
  unsigned Proc, BlockId;
  /// One per argument, but for a summary's flag. The inputs come first.
  Terms Variables;
  size_t Inputs;
};

/// The predicates of a procedure.
struct ProcedureSignature {
  /// The start has no caller, and so none of these.
  Terms Inputs, Outputs;
  PredicateId Summary = 0;
  std::optional<PredicateId> Called;
  std::map<unsigned, PredicateId> Loops;
};

struct ProgramClauses {
  std::vector<ProcedureSignature> Signatures;
  /// For summaries and cut points.
  std::map<PredicateId, PredicateMeaning> Meanings;
  System Clauses;
  /// One per clause.
  std::vector<ClauseStory> Stories;
  /// Per goal, a query that is derivable if the goal can be reached. Nothing if
  /// no path leads to it.
  std::vector<std::optional<ClauseId>> Queries;
};

/// A procedure `f` gets up to three kinds of predicate:
///
/// - `f(inputs, outputs)`, its summary. If some call is conditional, a first
///   argument says whether it happens, so that a clause can cover both cases.
/// - `f.loop(inputs, live variables)` for each cut point.
/// - `f.called(inputs)` if a goal lies in or below it: its calling contexts.
///
/// Summaries do not depend on contexts, and a goal on the way down a recursion
/// depends on contexts alone, which makes its clauses linear.
///
/// With threads, the first procedure gets no clauses: see Threads/Views.h.
ProgramClauses toClauses(const Program &P);

} // namespace hornbeam

#endif
