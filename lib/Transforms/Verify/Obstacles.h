//===- Obstacles.h - What an open property waits for ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_OBSTACLES_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_OBSTACLES_H

#include "Verify/Prover.h"

namespace hornbeam {

/// Gives each open property advice on the nearest loop, recursion and function
/// without a body that it depends on.
void pointAtObstacles(const Task &Work);

} // namespace hornbeam

#endif
