//===- SearchProcess.h - The symbolic search as a child ---------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SEARCHPROCESS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SEARCHPROCESS_H

#include "Execute/WitnessCache.h"
#include "Verify/Background.h"
#include "Verify/Prover.h"

namespace hornbeam::execute {

class SearchProcess {
public:
  SearchProcess(const Task &Work, Image &Program, WitnessCache &Witnesses,
                llvm::StringRef Prover);

  /// Lets it run, and enters what it finds for up to \p Seconds, or with
  /// \p UntilItGoesOn only for its first round.
  void follow(double Seconds, bool UntilItGoesOn = false);
  void pause() { Child.pause(); }
  bool hasEnded() const { return Child.hasEnded(); }

private:
  void enter(llvm::ArrayRef<std::string> News);

  const Task &Work;
  WitnessCache &Witnesses;
  const llvm::StringRef Prover;
  Background Child;
};

} // namespace hornbeam::execute

#endif
