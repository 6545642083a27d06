//===- Explorer.h - Violations by trying inputs -----------------*- C++ -*-===//
//
// Many violations are easy to reach, yet cost the solver a long unrolling each.
// The explorer interprets the program on inputs that it varies, and keeps those
// that take a new branch. It can only ever show violations.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_EXPLORER_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_EXPLORER_H

#include "Execute/Feedback.h"
#include <random>

namespace hornbeam::execute {

class Explorer {
public:
  using Listener = function_ref<void(InputStreams &, const Execution &)>;

  Explorer(Image &Program, const Options &Opts)
      : Program(Program), Opts(Opts) {}

  /// Tells of each execution that does something new.
  void run(double Seconds, Listener OnNew);
  /// Whether it has long found nothing new.
  bool isExhausted() const;

private:
  struct Sample {
    InputStreams Inputs;
    Feedback Seen;
    /// How many it came to.
    size_t Assertions;
  };

  /// Returns whether the run did something new, and was then cut short.
  bool tryRun(InputStreams Inputs, uint64_t Steps, Listener OnNew);
  void keep(Sample New);
  /// Null before the first run.
  const Sample *pickParent();

  InputStreams vary(const Sample &Parent);
  void satisfyComparison(const Feedback &Seen, InputStreams &Inputs);
  void changeAtRandom(const Feedback &Seen, InputStreams &Inputs);
  size_t below(size_t Bound) { return Random() % Bound; }
  /// Half the time, one of the last few.
  size_t lateBelow(size_t Bound);

  Image &Program;
  const Options &Opts;
  Trace NoInputs;
  std::deque<Sample> Samples;
  const Sample *Furthest = nullptr;
  std::set<size_t> Covered;
  std::set<PropertyId> Leaks;
  uint64_t FruitlessSteps = 0;

  std::mt19937_64 Random;
};

} // namespace hornbeam::execute

#endif
