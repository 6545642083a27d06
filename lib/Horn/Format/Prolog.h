//===- Prolog.h - Prolog terms ----------------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_FORMAT_PROLOG_H
#define HORNBEAM_LIB_HORN_FORMAT_PROLOG_H

#include "Source.h"
#include "llvm/ADT/Twine.h"
#include <vector>

namespace hornbeam {

struct PrologTerm {
  enum class Kind : uint8_t { Variable, Number, Compound };
  Kind Type;
  /// Points into the source. An operator is a compound with its symbol as name.
  llvm::StringRef Name;
  /// Chains of one associative operator are flat, so nesting stays shallow.
  std::vector<PrologTerm> Args;

  bool is(llvm::StringRef Functor, size_t Arity) const {
    return Type == Kind::Compound && Name == Functor && Args.size() == Arity;
  }
  [[noreturn]] void fail(const llvm::Twine &Cause) const {
    throw InputError{Name.begin(), Cause.str()};
  }
};

/// The sentences of \p Text, with the standard operators. Throws InputError.
std::vector<PrologTerm> parseProlog(llvm::StringRef Text);

} // namespace hornbeam

#endif
