//===- Interpolation.h - Its path in release 0.1 ----------------*- C++ -*-===//

#include "hornbeam/Horn/Interpolation/Interpolation.h"
