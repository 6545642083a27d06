//===- Checker.h - The certificate checker ----------------------*- C++ -*-===//

#ifndef HORNBEAM_HORN_CHECK_CHECKER_H
#define HORNBEAM_HORN_CHECK_CHECKER_H

#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

struct CheckResult {
  enum class Kind : uint8_t { Valid, Invalid, Undecided };
  Kind Status = Kind::Valid;
  /// Unless valid: the clause or step, and what is wrong with it.
  std::string Reason;

  bool isValid() const { return Status == Kind::Valid; }
};

/// Tests \p Proof against the clauses of \p S. Only the SMT solver is trusted.
/// The time to check a loop does not depend on its number of iterations.
CheckResult check(const System &S, const Certificate &Proof);

} // namespace hornbeam

#endif
