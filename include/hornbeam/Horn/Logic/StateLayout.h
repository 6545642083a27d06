//===- StateLayout.h - Its path in release 0.1 ------------------*- C++ -*-===//

#include "hornbeam/Horn/TransitionSystem/StateLayout.h"
