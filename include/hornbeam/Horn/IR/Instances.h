//===- Instances.h - Instances in place of quantifiers ----------*- C++ -*-===//
//
// Z3 matches quantifiers by syntax, so it does not see that a fact about every
// a[base + j] tells about a[k]. Here such an equation is solved for j.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_IR_INSTANCES_H
#define HORNBEAM_HORN_IR_INSTANCES_H

#include "hornbeam/Horn/IR/Term.h"

namespace hornbeam {

bool hasQuantifier(ArrayRef<Term> Roots);

/// A formula that is satisfiable if \p Formula is. A universal quantifier
/// becomes its instances for the cells that \p Formula and \p Nearby read, and
/// an existential one gets fresh variables.
Term instantiate(const Term &Formula, ArrayRef<Term> Nearby = {});

} // namespace hornbeam

#endif
