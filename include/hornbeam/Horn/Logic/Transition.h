//===- Transition.h - Its path in release 0.1 -------------------*- C++ -*-===//

#include "hornbeam/Horn/Acceleration/Transition.h"
