//===- Witness.h - Inputs that violate a property ---------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_WITNESS_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_WITNESS_H

#include "Core/Execution.h"
#include "Core/Inputs.h"

namespace hornbeam::execute {

class Image;

struct Witness {
  PropertyId Subject = 0;
  std::map<InputSource, std::vector<mpz_class>> Values;

  InputStreams streams() const;
  /// The interpreter's run on it.
  Execution run(Image &Program, InputStreams &Streams, double Seconds) const;

  /// One line of JSON.
  std::string print(const core::Program &P) const;
  static std::optional<Witness> parse(llvm::StringRef Text,
                                      const core::Program &P);
};

/// Whether \p Run violates a property, whatever code outside does.
inline bool isViolation(const Execution &Run) {
  return Run.Failed && !Run.SkippedCallback;
}

} // namespace hornbeam::execute

#endif
