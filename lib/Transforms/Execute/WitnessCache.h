//===- WitnessCache.h - The inputs that have failed before ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_WITNESSCACHE_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_WITNESSCACHE_H

#include "Execute/Witness.h"
#include "Verify/Prover.h"

namespace hornbeam::execute {

/// A witness is run again before it counts. So a damaged one does no harm, and
/// one from before an edit is worth a try.
class WitnessCache {
public:
  WitnessCache(const Task &Work, Image &Program, llvm::StringRef Prover);

  /// Enters the violations that earlier runs have left in the cache.
  void replay();
  /// Enters the witness in \p Text, and keeps it if it shows a new violation.
  void enter(llvm::StringRef Text);
  /// For the inputs of a violation that has just been entered.
  void keep(const InputStreams &Inputs, PropertyId Failed);

private:
  bool confirm(llvm::StringRef Text);
  void store(llvm::StringRef Text);

  const Task &Work;
  Image &Program;
  const llvm::StringRef Prover;
  /// Empty without a cache.
  std::string File, Stored;
};

} // namespace hornbeam::execute

#endif
