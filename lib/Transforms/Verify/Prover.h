//===- Prover.h - What a prover is given, and what it does ------*- C++ -*-===//
//
// A prover reads Core and the ledger, and adds verdicts, reasons and
// invariants. To add one, give it a folder and a line in Schedule.cpp.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_PROVER_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_PROVER_H

#include "Verify/Ledger.h"
#include "Verify/Referee.h"

namespace hornbeam {

struct Task {
  const core::Program &Code;
  /// It has the deadline.
  const Options &Opts;
  EventTable &Events;
  Ledger &Book;
  /// The only way to a violation.
  Referee &Judge;
  LazyDependence &Graph;
};

/// Whether the user has asked for something that only the Horn prover has.
bool prefersHorn(const Options &Opts);

class Prover {
public:
  explicit Prover(const Task &Work) : Work(Work) {}
  virtual ~Prover() = default;

  /// Does what is cheap, before the dearer provers start.
  virtual void start() = 0;
  /// Works for about \p Seconds. \p IsAlone says that no other prover has work
  /// left. Returns whether it has any itself.
  virtual bool takeTurn(double Seconds, bool IsAlone) = 0;

protected:
  const Task &Work;
};

} // namespace hornbeam

#endif
