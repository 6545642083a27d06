//===- Cache.h - Certificates between runs ----------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_PORTFOLIO_CACHE_H
#define HORNBEAM_LIB_HORN_PORTFOLIO_CACHE_H

#include "hornbeam/Horn/Portfolio/Strategy.h"

namespace hornbeam {

/// The entries for one system. They are only ever proposals to the checker, so
/// one that is damaged or stale is a miss.
class Cache {
public:
  /// \p S must outlive this and its strategies.
  Cache(StringRef Folder, const System &S);

  /// The stored certificate, and else the invariants of earlier versions.
  Strategy strategy() const;
  llvm::Error keep(const Answer &Result) const;

private:
  std::string invariantsPath(const System &Single) const;
  Term oldInvariants(const Predicate &P) const;
  Certificate retryInvariants(const EngineContext &Context) const;

  std::string Folder, CertificatePath;
  const System *S;
  /// With numbers for names, as those of a program's predicates have lines.
  System Anonymous;
};

} // namespace hornbeam

#endif
