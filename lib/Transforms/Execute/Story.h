//===- Story.h - The path of a run, for a report ----------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_STORY_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_STORY_H

#include "Execute/Machine.h"

namespace hornbeam::execute {

/// Runs the program again, and returns its inputs together with its calls, its
/// branches and the counts of its loops. Nothing if that takes too long.
std::optional<std::vector<Execution::Moment>>
tellStory(Image &Program, InputStreams &Inputs, double Deadline,
          std::optional<PropertyId> Sought);

/// The step after which nothing points to \p Block any more. Null if it takes
/// too long to find.
const llvm::Instruction *findLoss(Image &Program, InputStreams &Inputs,
                                  uint32_t Block, double Deadline);

} // namespace hornbeam::execute

#endif
