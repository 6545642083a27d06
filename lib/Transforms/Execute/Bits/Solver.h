//===- Solver.h - Whether flags can hold together ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_SOLVER_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_BITS_SOLVER_H

#include "Execute/Bits/Valuation.h"
#include <memory>

namespace hornbeam::bits {

enum class Answer : uint8_t { Possible, Impossible, Undecided };

/// It is incremental: circuits and learned clauses serve all later questions.
class Solver {
public:
  Solver();
  ~Solver();

  /// For all later questions, \p Condition holds wherever \p Guard does.
  void assume(Expr Guard, Expr Condition);
  /// \p Conflicts limits the work, so that no answer depends on the machine.
  Answer check(llvm::ArrayRef<Expr> Flags, int Conflicts);

  /// After Possible.
  Valuation example();
  /// After Impossible: whether this one of the flags had a part in that.
  bool isToBlame(Expr Flag);
  /// Whether any question or assumption so far depends on \p E.
  bool mentions(Expr E) const;

private:
  struct Implementation;
  std::unique_ptr<Implementation> Own;
};

} // namespace hornbeam::bits

#endif
