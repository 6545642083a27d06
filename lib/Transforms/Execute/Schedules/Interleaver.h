//===- Interleaver.h - All schedules, the simplest first -------*- C++ -*-===//
//
// A search of the states between the steps of threads. A switch away from a
// thread that could have gone on is dear, as in iterative context bounding,
// and the cheapest state comes first. States that were seen before are dropped,
// so the search ends if there are finitely many, even if threads spin.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SCHEDULES_INTERLEAVER_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SCHEDULES_INTERLEAVER_H

#include "Execute/Machine.h"

namespace hornbeam::execute {

class Interleaver {
public:
  /// Told of each run that fails or leaks, with inputs that repeat it.
  using Listener = function_ref<void(InputStreams &)>;

  /// Each input that is not a flag is 0, or else one of \p Candidates.
  Interleaver(Image &Program, std::vector<int64_t> Candidates);

  void run(double Seconds, function_ref<bool(PropertyId)> IsWanted,
           Listener OnFailure);
  bool hasEnded() const { return Queue.empty(); }

  /// What all runs so far have in common, and what any has done.
  struct Findings {
    /// Whether they stand for every execution that starts as they do.
    bool IsExact = true;
    bool HasWideInputs = false, HasSkippedAudit = false;
    std::set<PropertyId> Reached, Failed;
    std::map<PropertyId, std::string> Undecided;
    /// The first reasons for which a run was given up, was undefined, or broke
    /// the user's assumption.
    std::string GivenUp, Undefined, Assumed;
  } Seen;

private:
  /// The number of a thread, and then the inputs of its step.
  using Decisions = llvm::SmallVector<int64_t, 2>;
  class Script;

  /// A state between steps, and how it was first reached.
  struct State {
    uint32_t Parent, Depth;
    Decisions Step;
    Machine::Fingerprint Print;
    /// It is kept while memory lasts and steps from it are queued.
    std::unique_ptr<Machine> Snapshot;
    uint32_t Queued = 0;
  };
  struct Attempt {
    uint32_t From, Cost;
    /// Further inputs are 0.
    Decisions Step;
    /// Whether the next thread's step is queued after this one.
    bool IsFirst = false;
  };

  void enqueue(Attempt New);
  void attempt(const Attempt &A, function_ref<bool(PropertyId)> IsWanted,
               Listener OnFailure);
  void enqueueNextThread(const Attempt &A, ArrayRef<unsigned> Runnable,
                         bool HasGoneOn);
  void enqueueOtherInputs(const Attempt &A, const Script &Taken);
  /// Returns whether the step has led anywhere but back.
  bool arrive(const Attempt &A, Decisions Step, std::unique_ptr<Machine> Run);
  void note(const Execution &Run);
  std::unique_ptr<Machine> restore(uint32_t Id);
  /// The decisions from state \p From to state \p To.
  std::vector<int64_t> pathBetween(uint32_t From, uint32_t To) const;
  void follow(Machine &Run, Script &Steps, uint32_t Count) const;

  Image &Program;
  const std::vector<int64_t> Candidates;
  Trace NoInputs;
  InputStreams Zeros{NoInputs};
  std::deque<State> States;
  llvm::DenseSet<std::pair<uint64_t, uint64_t>> Visited;
  /// By priority.
  std::map<unsigned, std::vector<Attempt>> Queue;
  size_t SnapshotBytes = 0;
};

} // namespace hornbeam::execute

#endif
