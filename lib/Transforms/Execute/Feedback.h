//===- Feedback.h - What the explorer learns from a run ---------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_FEEDBACK_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_FEEDBACK_H

#include "Execute/Machine.h"

namespace hornbeam::execute {

/// What guides the choice of other inputs.
struct Feedback {
  struct Choice {
    InputSource From;
    uint64_t Position;
    llvm::APInt Value;
  };
  struct Comparison {
    llvm::APInt Left, Right;
    size_t ChoicesBefore;
  };
  std::vector<Choice> Choices;
  std::vector<Comparison> Comparisons;
  /// Hashes of each jump with roughly how often it was taken, and of the end.
  std::vector<size_t> Features;
  uint64_t Steps = 0;
};

/// Runs the program for at most \p Steps, and not beyond \p Deadline.
Execution tryInputs(Image &Program, InputStreams &Inputs, uint64_t Steps,
                    double Deadline, Feedback &Seen);

} // namespace hornbeam::execute

#endif
