//===- Analyser.h - An abstract interpreter for Core ------------*- C++ -*-===//
//
// It runs the program on states that stand for sets of executions. Calls are
// analysed in their contexts, and loops to a fixpoint. A property that no state
// can fail is proved.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_ANALYSER_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_ANALYSER_H

#include "Abstract/Fixpoint/Join.h"
#include "Abstract/Invariants.h"
#include "Abstract/Memory/Memory.h"
#include "Abstract/Routine.h"
#include "Abstract/Summary.h"
#include <list>

namespace hornbeam::abstract {

/// How much one analysis may spend on precision. Work is counted in steps.
struct Precision {
  /// Where it looks for inequalities that hold on both sides of a join.
  enum Scope { Nowhere, InnerLoops, Everywhere, Thoroughly } Relations;
  /// How many states may stay apart at one point.
  unsigned Disjuncts;
  /// The work for which a loop is unrolled while constants decide that it goes
  /// on; and the iterations, if something else may end it.
  uint64_t UnrolledWork;
  unsigned UnsureIterations;
  /// The iterations that any loop is unrolled.
  unsigned PeeledIterations;
  /// How often a value may grow before it is widened without a threshold.
  unsigned Patience;
  /// The work for which a function is analysed anew at each call, and how deep
  /// into a recursion.
  uint64_t InlinedWork;
  unsigned InlinedDepth;
  /// How many summaries a function may have after that.
  unsigned Summaries;
  /// The work for which a loop is solved afresh each time that it is entered.
  uint64_t RestartedWork;
  /// Whether a function is summarised at once if it gets a buffer and its
  /// length. In a parser, all that is known of the lengths so far would bury
  /// the few facts that matter.
  bool SummarisesLengths = false;
  /// Unless zero, it keeps the modes of a state machine apart, and gives up
  /// after this much work.
  uint64_t WorkForModes = 0;

  bool hasModes() const { return WorkForModes > 0; }
};

/// Thrown if a fixpoint is not found in any number of rounds that is plausible.
struct Diverges {};

class Analyser {
public:
  Analyser(const core::Program &P, const Precision &Level);

  /// Covers all executions, with their callbacks. Nothing if it diverges.
  std::optional<Findings> run();
  /// Afterwards: whether no larger budget would make a difference.
  bool isFinest() const {
    return !HasHitLimit && Level.Relations == Precision::Thoroughly;
  }

  Objects Table;
  /// If set, it gets the invariants of the values that IsRecorded accepts, and
  /// the blocks that may run.
  Invariants *Record = nullptr;
  bool (*IsRecorded)(const llvm::Value &) = nullptr;
  /// The answer to `is_concrete`. True is unsound, and is for an audit.
  bool IsConcrete = false;
  uint64_t Work = 0;

private:
  /// States at one point, each with the signs of its flags.
  using Disjuncts = llvm::SmallVector<std::pair<uint64_t, State>, 1>;

  /// One run through the body of a loop.
  struct Pass {
    unsigned Head, End;
    /// That of the exposed objects, when it began.
    unsigned Revision;
    std::optional<State> Back;
    /// Each with the segment that it goes to.
    std::vector<std::pair<unsigned, State>> Exits;
    Findings Found;
    /// Whether a test of constants has kept it in the loop.
    bool IsCounted = false;
    /// In place of Back, if modes are kept apart.
    Disjuncts BackByMode;
  };
  /// What one call has spent on a loop, which may be inside another.
  struct Visits {
    unsigned Count = 0;
    uint64_t Spent = 0;
    std::optional<State> Invariant;
  };
  /// A state at the head of a loop that may be an invariant, and the pass that
  /// starts from it.
  struct Attempt {
    State Invariant;
    Generalisation Unknowns;
    Pass Latest;
  };
  /// A call that is being analysed.
  struct Activation {
    const Routine &Code;
    /// How many calls of the same function it is inside.
    unsigned Depth;
    /// By segment.
    std::vector<Disjuncts> Waiting;
    Disjuncts Returned;
    Pass *Loop = nullptr;
    /// By head.
    std::map<unsigned, Visits> Loops;
  };

  // Control.cpp.
  void runSegments(unsigned First, unsigned End);
  void runSegment(unsigned At, State Now);
  void branch(const Segment &Code, State Now);
  void runSwitch(const Segment &Code, State Now);
  void follow(const Edge &Next, State Now);
  void deliver(unsigned To, State Now);
  void arrive(Disjuncts &Others, llvm::ArrayRef<unsigned> Flags, State Now);
  State join(const State &First, const State &Second);

  // Loops.cpp.
  void runLoop(unsigned Head);
  Pass runPass(unsigned Head, std::optional<State> Start);
  void accept(Pass &Done);
  /// Goes on with \p Entry as far as it is worth it. Returns the first pass
  /// that is not accepted, or nothing if the loop has ended.
  std::optional<Pass> unroll(unsigned Head, State &Entry);
  /// Starts from the loop's last invariant, which seldom needs another round.
  Attempt resume(unsigned Head, const State &Entry, const State &Earlier);
  void widen(const State &Entry, Attempt &Own, unsigned FirstTrack);
  void narrow(const State &Entry, Attempt &Own);
  void solve(unsigned Head, State Entry);
  void relate(Join &Both, unsigned Head, const Landmarks *Advice) const;

  // Modes.cpp.
  /// For each of the registers and each small global: its value, if it has only
  /// one.
  llvm::SmallVector<std::optional<uint64_t>>
  constantsOf(State &Now, llvm::ArrayRef<unsigned> Registers);
  void solveByModes(unsigned Head, State Entry);

  // Calls.cpp.
  struct Usage {
    /// The work of the calls that were analysed in their contexts.
    uint64_t Spent = 0, LastCost = 0, StartedAt = 0;
    bool IsBeingSummarised = false;
    std::optional<Routine> Code;
  };
  Findings runWithCallbacks();
  void begin(bool IsInCallback);
  /// Returns whether the rest of the program may see what they do.
  bool runCallbacks();
  /// Returns whether it may return.
  bool runFromOutside(const llvm::Function &F);
  void call(const Segment &Code, State Now);
  /// Each state that it gives has the result in a frame of its own.
  Disjuncts invoke(const llvm::Function &F, llvm::ArrayRef<Scalar> Args,
                   State Now);
  Disjuncts runBody(const llvm::Function &F, llvm::ArrayRef<Scalar> Args,
                    State Now);
  void leave(const Step &Last, State Now);
  SlotId slotOfLocal(const llvm::Value &Site) {
    return Table.slotFor(Site, contextOfLocals());
  }
  uint64_t contextOfLocals() const {
    return 2 * Top->Depth + Table.IsInCallback;
  }

  // Summaries.cpp.
  Disjuncts useSummary(const llvm::Function &F, llvm::ArrayRef<Scalar> Args,
                       State Now, unsigned MaxSummaries);
  void summarise(const llvm::Function &F, Summary &Own, State &Caller);
  Disjuncts apply(const Summary &Own, llvm::ArrayRef<Scalar> Args, State Now);

  // Steps.cpp. These return false if no execution goes on.
  bool runStep(const Step &S, State &Now);
  bool require(const Step &S, State &Now);
  bool select(const Step &S, State &Now);
  Scalar evaluate(const Step &S, State &Now);
  Scalar runPrimitive(const Step &S, State &Now);
  Scalar advance(const Step &S, State &Now);
  Scalar anything(llvm::Type &Ty) const;
  void finish(const Step &S, State &Now, Scalar Result);
  void record(const llvm::Value &V, const Scalar &Result, const State &Now);
  const Scalar &read(Operand From, const State &Now) const {
    return From < 0 ? Top->Code.Constants[~From] : Now.Top->Registers[From];
  }
  State emptyState() const {
    return {Knowledge(Level.Relations != Precision::Nowhere)};
  }
  Memory memoryOf(State &Now) { return {Now, *Behind, Table}; }

  const Precision Level;
  const llvm::DataLayout &DL;
  InitialMemory Globals{Table};
  /// The variables among them that could hold a mode.
  std::vector<SlotId> SmallGlobals;
  Forks History;
  /// The part of Work that the clock has been told of.
  uint64_t WorkOnClock = 0;
  Landmarks Marks;
  std::map<const llvm::Function *, Usage> Functions;
  std::map<const llvm::Function *, std::list<Summary>> Summaries;
  /// The tentative summaries, in the order in which they were completed.
  std::vector<Summary *> Tentative;
  /// How often a call has used one of them, or one that was still being made.
  uint64_t GuessesUsed = 0;
  /// By loop: the work of unrolling that did not come to its end.
  llvm::DenseMap<const Segment *, uint64_t> Wasted;

  bool HasHitLimit = false;

  // Where the analysis is now.
  Activation *Top = nullptr;
  Backdrop *Behind = &Globals;
  Findings *Found = nullptr;
  /// A hash of the calls and the unrolled iterations, which names heap objects.
  uint64_t Context = 0;
  /// How many calls of each function are running, since the last summary began.
  llvm::DenseMap<const llvm::Function *, unsigned> Active;
  /// Whether the latest comparison was of constants.
  bool HasComparedConstants = false;
};

} // namespace hornbeam::abstract

#endif
