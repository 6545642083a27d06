//===- TreeAutomaton.h - Automata over derivation trees ---------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_RAHFT_TREEAUTOMATON_H
#define HORNBEAM_LIB_HORN_ENGINES_RAHFT_TREEAUTOMATON_H

#include "hornbeam/Horn/IR/Expansion.h"
#include "hornbeam/Horn/Smt/Deadline.h"

namespace hornbeam::rahft {

using State = unsigned;

/// A bottom-up automaton whose symbols are the numbers of clauses.
struct TreeAutomaton {
  /// Its one final state.
  static constexpr State Accept = ~0U;

  struct Transition {
    ClauseId Symbol;
    std::vector<State> From;
    State To;
  };
  std::vector<Transition> Transitions;

  /// The trace automaton: its states are the predicates, and it accepts each
  /// derivation of `false` from the clauses in \p Usable, feasible or not.
  static TreeAutomaton ofClauses(const System &S,
                                 const std::vector<bool> &Usable);

  /// An accepted tree of least size, as clauses; nothing if there is none.
  std::optional<Expansion> smallestTrace(const System &S, Deadline Limit) const;
};

/// A deterministic automaton in product form.
struct Difference {
  struct Pair {
    /// A state of the first automaton, and all that the second can be in.
    State First;
    std::vector<State> Second;

    auto operator<=>(const Pair &) const = default;
  };
  /// Stands for every choice of one state from each set.
  struct ProductTransition {
    ClauseId Symbol;
    std::vector<std::vector<State>> From;
    State To;
  };
  std::vector<Pair> States;
  std::vector<ProductTransition> Transitions;

  /// The trees of the deterministic \p Traces that have no subtree which
  /// \p Removed accepts. Determinises the union of the two.
  Difference(const TreeAutomaton &Traces, const TreeAutomaton &Removed,
             Deadline Limit);

  /// Clauses with just these traces; predicate i is state i. A large set of
  /// states gets a predicate for their union.
  Expansion toClauses(const System &S) const;
};

} // namespace hornbeam::rahft

#endif
