//===- Invariants.h - A model in source terms -------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_INVARIANTS_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_INVARIANTS_H

#include "Encode/Encoding.h"
#include "llvm/ADT/StringMap.h"

namespace hornbeam {

class InvariantReader {
public:
  /// \p Clauses must outlive it.
  explicit InvariantReader(const Encoding &Clauses);

  /// What the solver's model says of loops and functions.
  llvm::Expected<std::vector<Invariant>> read(StringRef ModelText) const;

private:
  const Encoding &Clauses;
  llvm::StringMap<PredicateId> Predicates;
};

} // namespace hornbeam

#endif
