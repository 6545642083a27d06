//===- LargeBlock.h - All paths between cut points at once ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_LARGEBLOCK_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_LARGEBLOCK_H

#include "Encode/Liveness.h"
#include <deque>
#include <map>

namespace hornbeam {

/// The targets of a depth-first search's back edges, in the order found. Every
/// cycle has one, whether or not it is a natural loop.
std::vector<unsigned> findCutPoints(const Procedure &Proc);

/// More cut points, in long code without loops. The clause for a call or a goal
/// has all the code since the last cut, so without them, size is quadratic.
std::vector<unsigned> findBreaks(const Procedure &Proc,
                                 ArrayRef<unsigned> CutPoints);

/// Executes symbolically the loop-free code from one cut point to the next
/// ones. Values merge with `ite` where paths join, so the terms form a graph
/// whose size is linear in the code.
class LargeBlock {
public:
  /// A command with its values as terms over the first state and over inputs.
  /// A call's Values and Results include the globals that it passes.
  struct Action {
    const Command *Of;
    Terms Values, Results;
  };
  /// Before the action at Position in a node.
  struct Point {
    unsigned Node;
    size_t Position;
  };
  /// An action on the way to a point, and whether it is executed.
  struct Guarded {
    Term Guard;
    const Action *What;
  };
  struct Path {
    /// Holds if control gets to the point.
    Term Condition;
    std::vector<Guarded> Actions;
  };
  struct Arrival {
    /// A cut point, or Procedure::Exit.
    unsigned BlockId;
    Point At;
    /// The variables that are live there.
    TermMap<Term> State;
  };

  LargeBlock(const Program &P, const Liveness &Live, unsigned Proc,
             ArrayRef<unsigned> CutPoints, unsigned Source,
             TermMap<Term> State);

  ArrayRef<Arrival> arrivals() const { return Arrivals; }
  /// Each call and goal.
  ArrayRef<Point> sites() const { return Sites; }
  const Action &at(Point Where) const {
    return Nodes[Where.Node].Actions[Where.Position];
  }
  Path pathTo(Point Target) const;

  /// The range of a variable that stands for an arbitrary value, if it has one.
  const TermMap<Term> &ranges() const { return Ranges; }

private:
  struct Incoming {
    unsigned From;
    Term Guard;
  };
  struct Node {
    std::vector<Incoming> Edges;
    unsigned Dominator = 0;
    /// Holds if control gets here from the dominator.
    Term Entered;
    std::vector<Action> Actions;
    TermMap<Term> State;
  };

  void addNode(unsigned BlockId, std::vector<Incoming> Edges);
  Term between(unsigned Dominator, unsigned Id) const;
  void execute(const Command &C, Node &Here);
  Terms havoc(ArrayRef<Term> Variables, TermMap<Term> &State);

  const Program &P;
  const Liveness &Live;
  unsigned Proc;

  /// In topological order.
  std::deque<Node> Nodes;
  std::vector<Arrival> Arrivals;
  std::vector<Point> Sites;
  TermMap<Term> Ranges;
};

} // namespace hornbeam

#endif
