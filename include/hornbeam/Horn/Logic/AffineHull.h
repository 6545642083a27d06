//===- AffineHull.h - Its path in release 0.1 -------------------*- C++ -*-===//

#include "hornbeam/Horn/Domains/AffineHull.h"
