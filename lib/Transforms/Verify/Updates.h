//===- Updates.h - From the analysis to its parent --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_UPDATES_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_UPDATES_H

#include "Core/Properties.h"
#include "hornbeam/Support/Process.h"

namespace hornbeam {

/// The analysis says each thing as soon as it knows it, since it may be killed
/// at any time.
class UpdateSender {
public:
  explicit UpdateSender(int Pipe) : Pipe(Pipe) {}

  /// A later one with the same number replaces it.
  void finding(PropertyId Id, const Finding &F) const;
  /// A verdict has just come.
  void progress() const;
  /// Every property has had a finding.
  void listed() const;
  void invariant(const Invariant &I) const;
  void assumptions(llvm::ArrayRef<std::string> All) const;
  void warning(const std::string &Text) const;
  /// Core, the clauses, or a replay harness and what may keep it from working.
  void file(const std::string &Text, const std::string &Caveat) const;
  void timeTrace(const std::string &Text) const;
  /// Why the findings that are still unknown will stay so.
  void stopped(const std::string &Reason) const;
  /// The input or the options are bad.
  void error(const std::string &Text) const;

private:
  int Pipe;
};

struct Updates {
  void apply(llvm::ArrayRef<std::string> Fields);

  /// Its findings are in the order of their numbers.
  Report Result;
  bool IsListed = false;
  /// On the clock of the analysis; 0 if there was none.
  double LastVerdictAt = 0;
  std::optional<std::string> File, TimeTrace, Failure;
  std::string Caveat, StoppedBy;
};

} // namespace hornbeam

#endif
