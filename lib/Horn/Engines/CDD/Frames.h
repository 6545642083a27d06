//===- Frames.h - What the unwindings have shown ----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_CDD_FRAMES_H
#define HORNBEAM_LIB_HORN_ENGINES_CDD_FRAMES_H

#include "hornbeam/Horn/IR/Certificate.h"
#include "hornbeam/Horn/IR/Hypergraph.h"
#include "hornbeam/Horn/Smt/Session.h"

namespace hornbeam::cdd {

/// A lemma at depth d holds in every derivation that follows at most d back
/// edges on any path. Each clause preserves the lemmas at d, given those at d
/// for its other atoms, and those at d - 1 for its back edges.
class Frames {
public:
  Frames(const System &S, const Hypergraph &Graph, Deadline Limit)
      : S(S), Graph(Graph), Solver(Limit), Lemmas(S.Predicates.size()) {}

  void add(PredicateId P, unsigned Depth, const Term &Formula);
  /// The lemmas for \p A that hold at \p Depth, over its arguments.
  Term at(const Atom &A, unsigned Depth) const;

  /// Moves each lemma as deep as the clauses allow. If that leaves none at some
  /// depth up to \p Deepest, the deeper ones are inductive, and are returned.
  std::optional<Model> findInductive(unsigned Deepest);

private:
  struct Lemma {
    Term Formula;
    unsigned Depth;
  };
  /// False if a lemma stays behind.
  bool push(PredicateId P, unsigned Depth);

  const System &S;
  const Hypergraph &Graph;
  Session Solver;
  std::vector<std::vector<Lemma>> Lemmas;
};

} // namespace hornbeam::cdd

#endif
