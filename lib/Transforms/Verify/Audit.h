//===- Audit.h - The interpreter tests the Abstract prover ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_AUDIT_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_AUDIT_H

#include "Verify/Prover.h"

namespace hornbeam {

/// Runs the program on many inputs, and compares each value and each failure
/// with what each abstract analysis allows. It says in warnings how that went.
void audit(const Task &Work);

} // namespace hornbeam

#endif
