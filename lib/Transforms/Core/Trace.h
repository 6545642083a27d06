//===- Trace.h - An execution as a list of events ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_CORE_TRACE_H
#define HORNBEAM_LIB_TRANSFORMS_CORE_TRACE_H

#include "Core/Events.h"
#include "hornbeam/Horn/IR/Term.h"

namespace hornbeam {

/// An event, or a repetition of other items. Terms are ground, except for the
/// indices of the repetitions around them.
struct TraceItem {
  /// Null for a repetition.
  const Event *What = nullptr;
  Term Guard;
  /// Null where any value will do. A pointer's value is whether it is not null.
  Terms Values;

  Term Index, Count;
  std::vector<TraceItem> Body;
};

/// An accelerated loop stays one item, however often it runs.
struct Trace {
  std::vector<TraceItem> Items;
  /// False if shared subderivations made the execution too long to list.
  bool IsComplete = true;
  /// All approximations and broken assumptions that it may pass.
  std::vector<const Event *> Approximations, BrokenAssumptions;
};

/// A numeral or truth value as an integer; nothing for any other term.
std::optional<mpz_class> groundValue(const Term &T);

mpz_class powerOfTwo(unsigned Exponent);
mpz_class toInteger(const llvm::APInt &Value, bool IsSigned);
/// \p Value modulo 2^Width.
llvm::APInt toBits(const mpz_class &Value, unsigned Width);

} // namespace hornbeam

#endif
