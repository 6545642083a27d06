//===- Measure.h - Recursive functions on datatypes -------------*- C++ -*-===//
//
// A model of clauses over lists or trees may speak of their length, depth or
// sum. To Z3 such a measure is an uninterpreted function, as its own recursive
// functions can loop or go wrong. The definitions are kept here.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_HORN_IR_MEASURE_H
#define HORNBEAM_HORN_IR_MEASURE_H

#include "hornbeam/Horn/IR/Term.h"

namespace hornbeam {

struct Measure {
  z3::func_decl Symbol;
  Term Param, Body;
};

/// A symbol distinct from every other, whose printed name starts with \p Base.
z3::func_decl declareMeasure(StringRef Base, const z3::sort &Datatype,
                             const z3::sort &Result);
/// Defines measures that may apply each other, and earlier ones. Throws
/// std::invalid_argument unless each applies them only to fields of its
/// argument, and mentions no other symbol.
void defineMeasures(ArrayRef<Measure> Group);

/// The measure that \p T applies, or null.
const Measure *measureIn(const Term &T);
/// Those that \p Roots apply, and those that they apply in turn.
std::vector<const Measure *> measuresIn(ArrayRef<Term> Roots);

/// The definition of each application in \p Formula, as equations. Then the
/// same for the applications in those, \p Depth times in all.
Term unfoldMeasures(const Term &Formula, unsigned Depth);
/// \p T without the applications of measures to values.
Term evaluateMeasures(const Term &T);

} // namespace hornbeam

#endif // HORNBEAM_HORN_IR_MEASURE_H
