//===- SearchProcess.h - The symbolic search as a child ---------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SEARCHPROCESS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SEARCHPROCESS_H

#include "Execute/Witness.h"
#include "Verify/Background.h"
#include "Verify/Prover.h"

namespace hornbeam::execute {

class SearchProcess {
public:
  SearchProcess(const Task &Work, Image &Program, llvm::StringRef Prover);

  /// Enters the violations that earlier runs have left in the cache.
  void replayCache();
  /// Lets it run, and enters what it finds for up to \p Seconds, or with
  /// \p UntilItGoesOn only for its first round.
  void follow(double Seconds, bool UntilItGoesOn = false);
  void pause() { Child.pause(); }
  bool hasEnded() const { return Child.hasEnded(); }

private:
  void enter(llvm::ArrayRef<std::string> News);
  /// Whether the interpreter confirms the witness that \p Text holds.
  bool enterWitness(llvm::StringRef Text);
  void store(llvm::StringRef Text);

  const Task &Work;
  Image &Program;
  const llvm::StringRef Prover;
  Background Child;
  /// Empty without a cache.
  std::string CacheFile, Stored;
};

} // namespace hornbeam::execute

#endif
