//===- Language.h - Regular languages of clause sequences -------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_ADCL_LANGUAGE_H
#define HORNBEAM_LIB_HORN_ENGINES_ADCL_LANGUAGE_H

#include <cstddef>
#include <set>
#include <vector>

namespace hornbeam::adcl {

/// A Glushkov automaton. It never accepts the empty word.
class Language {
public:
  Language() = default;
  explicit Language(unsigned Letter);

  /// Concatenation. The default language is its identity.
  void append(const Language &Suffix);
  /// One or more repetitions.
  Language repeated() const;
  bool includes(const Language &Other) const;

private:
  using States = std::set<size_t>;
  /// Every edge into a state reads that state's letter.
  std::vector<unsigned> Letters;
  std::vector<States> Successors;
  States First, Last;
};

} // namespace hornbeam::adcl

#endif
