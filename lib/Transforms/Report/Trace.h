//===- Trace.h - A derivation read as an execution --------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_REPORT_TRACE_H
#define HORNBEAM_LIB_TRANSFORMS_REPORT_TRACE_H

#include "Encode/Encoding.h"
#include "hornbeam/Horn/IR/Certificate.h"

namespace hornbeam {

/// An event, or a repetition of other items. Terms are ground, except for the
/// indices of the repetitions around them.
struct TraceItem {
  /// Null for a repetition.
  const Event *What = nullptr;
  Term Guard;
  /// Null where any value will do.
  Terms Values;

  Term Index, Count;
  std::vector<TraceItem> Body;
};

/// An accelerated loop stays one item, however often it runs.
struct Trace {
  /// With no inputs, each of which then is zero.
  Trace() = default;
  /// Calls and branches come only \p WithPath, as they can be too many to list.
  Trace(const Encoding &Clauses, const Derivation &Proof,
        bool WithPath = false);

  std::vector<TraceItem> Items;
  /// False if shared subderivations made the execution too long to list.
  bool IsComplete = true;
  /// All approximations and broken assumptions that it may pass.
  std::vector<const Event *> Approximations, BrokenAssumptions;
};

/// A numeral or truth value as an integer; nothing for any other term.
std::optional<mpz_class> groundValue(const Term &T);

} // namespace hornbeam

#endif
