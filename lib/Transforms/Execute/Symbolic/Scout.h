//===- Scout.h - Whether a path can be taken --------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_SCOUT_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_SCOUT_H

#include "Execute/Bits/Solver.h"
#include "Execute/Symbolic/Script.h"

namespace hornbeam::symbolic {

/// Follows a script as it grows, to tell when a loop has run out.
class Scout {
public:
  Scout(const Script &Written, int Conflicts)
      : Written(Written), Conflicts(Conflicts) {}

  /// False only if no execution that passes all steps so far has \p Guard.
  bool isPossible(Expr Guard);

private:
  const Script &Written;
  const int Conflicts;
  std::optional<Solver> Sat;
  /// The latest execution that was found. It often answers the next question.
  std::optional<Valuation> Example{std::in_place};
  /// How many steps the solver has been told of, and the example has passed.
  size_t Told = 0, Passed = 0;
};

} // namespace hornbeam::symbolic

#endif
