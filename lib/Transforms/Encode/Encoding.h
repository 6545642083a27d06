//===- Encoding.h - From Core to clauses ------------------------*- C++ -*-===//
//
// Core becomes guarded commands over terms (Program.h), and those become Horn
// clauses. An encoding starts coarse. It notes each approximation as an event,
// so that a spurious counterexample says which finer encoding to try.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_ENCODING_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_ENCODING_H

#include "Core/Trace.h"
#include "Encode/Clauses.h"
#include "Memory/Layout.h"
#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

/// How an encoding relates to the program's defined executions.
enum class Coverage : uint8_t {
  /// It has them all, and maybe others. Only this kind can prove.
  Complete,
  /// It leaves out every path through a construct that is not modelled.
  ModelledOnly,
  /// It also has those that break an assumption or have undefined behaviour.
  Permissive
};

/// Which threads one invariant relates.
enum class ThreadView : uint8_t { Each, Pairs, All };

struct EncodingMode {
  Theory Numbers = Theory::Linear;
  Coverage Paths = Coverage::Complete;
  /// Whether to ask if assertions are reached, as well as if they fail.
  bool AsksReachability = true;
  /// Of Layout, Copy and Outside: the approximations that it does without.
  std::set<Event::Kind> Refined;
  ThreadView Threads = ThreadView::All;

  auto operator<=>(const EncodingMode &) const = default;
};

struct GoalKey {
  PropertyId Subject;
  /// Whether the goal is to reach the property rather than to violate it.
  bool IsReach;

  auto operator<=>(const GoalKey &) const = default;
};

/// A loop or a function, where an invariant can be shown.
struct SourcePoint {
  SourceLocation Where;
  /// The variables that the loop changes.
  TermSet Updated;
};

struct Encoding : ProgramClauses {
  /// By procedure and block; the exit block stands for the function.
  std::map<std::pair<unsigned, unsigned>, SourcePoint> Points;
  /// Of the program's variables: C expressions, and the ranges of their types.
  TermMap<std::string> SourceNames;
  TermMap<Term> Ranges;
  TermSet Parameters;
  /// The program's events that it tells of, and its own.
  std::vector<const Event *> Events;
  std::deque<Event> OwnEvents;
  /// Positions in Queries.
  std::map<GoalKey, unsigned> Goals;
  /// Whether the program has operations that suit bit-vectors better.
  bool SuitsBits = false;
  /// Whether a derivation stands for one execution, and so has a schedule.
  bool DerivesExecutions = true;

  /// Nothing if no path leads to the goal.
  std::optional<ClauseId> queryFor(GoalKey Key) const;
};

Encoding encode(const core::Program &P, const MemoryLayout &Layout,
                EventTable &Events, const Options &Opts, EncodingMode Mode);

/// The execution that \p Proof stands for. Calls and branches come only \p
/// WithPath, as they can be too many to list.
Trace readDerivation(const Encoding &Clauses, const Derivation &Proof,
                     bool WithPath = false);

} // namespace hornbeam

#endif
