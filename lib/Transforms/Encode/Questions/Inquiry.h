//===- Inquiry.h - Small questions about a large program --------*- C++ -*-===//
//
// Each open property is first asked of its own function alone, sliced, with the
// Abstract prover's facts in place of the callers and the callees. A
// counterexample that passes such a gap brings in the code that is missing
// there. The answers can only be proofs.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_QUESTIONS_INQUIRY_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_QUESTIONS_INQUIRY_H

#include "Verify/Background.h"
#include "Verify/Prover.h"

namespace hornbeam {

/// It works in a child process.
class Inquiry {
public:
  Inquiry(const Task &Work, llvm::StringRef Prover)
      : Work(Work), Prover(Prover) {}

  /// Enters the proofs that come within \p Seconds. It starts once the facts
  /// are there, and again if they get better. False if it has no work left.
  /// With \p HasRival, it starts as one that leaves the machine to others.
  bool follow(double Seconds, bool HasRival);

private:
  const Task &Work;
  const llvm::StringRef Prover;
  std::optional<Background> Child;
  std::shared_ptr<const Facts> Used;
};

} // namespace hornbeam

#endif
