//===- ProofCache.h - Proofs that an edit has not touched -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_CACHE_PROOFCACHE_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_CACHE_PROOFCACHE_H

#include "Verify/Prover.h"

namespace hornbeam {

/// The file in that folder of the cache for this program, read in this way.
/// Empty without --cache.
std::string cacheFileFor(const Task &Work, llvm::StringRef Folder);

/// It does nothing without --cache. docs/builds.md has the format.
class ProofCache {
public:
  explicit ProofCache(const Task &Work);

  /// Enters each stored proof whose slice this program has too.
  void recall();
  /// Stores all proofs so far. Unless \p IsLast, it does so only now and then.
  void store(bool IsLast);

private:
  bool isUsable(llvm::StringRef Prover) const;

  const Task &Work;
  /// Empty if there is no cache.
  std::string File;
  size_t StoredRevision;
  double StoresAt = 0;
};

} // namespace hornbeam

#endif
