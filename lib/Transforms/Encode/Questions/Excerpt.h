//===- Excerpt.h - Some procedures of a program -----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_QUESTIONS_EXCERPT_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_QUESTIONS_EXCERPT_H

#include "Encode/Program.h"
#include <set>

namespace hornbeam {

/// One goal in one procedure, and the procedures whose code is looked at.
struct Question {
  unsigned Goal, Home;
  std::set<unsigned> Scope;
};

/// Who calls whom, and what each may change.
class CallGraph {
public:
  explicit CallGraph(const Program &Whole);

  /// A program whose only goal can be reached if that of \p Asked can. It
  /// starts with any state in each procedure that is called from outside the
  /// scope. A call that leaves the scope becomes a Havoc of all that it may
  /// change, with the callee as its Id.
  Program excerpt(const Question &Asked) const;
  /// Those of the scope that are called from outside, and lead to the goal.
  std::vector<unsigned> entriesOf(const Question &Asked) const;

  struct Node {
    std::set<unsigned> Callers, Goals;
    /// The globals that its own code reads, and that it or a callee may write.
    Terms Read;
    TermSet Written;
    size_t Commands = 0;
  };
  /// By procedure.
  std::vector<Node> Nodes;

private:
  void describe(unsigned Proc);

  const Program &Whole;
};

} // namespace hornbeam

#endif
