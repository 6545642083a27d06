//===- Trace.h - The trace, and the solver that follows it ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_HORN_ENGINES_ADCL_TRACE_H
#define HORNBEAM_LIB_HORN_ENGINES_ADCL_TRACE_H

#include "hornbeam/Horn/Acceleration/Transition.h"
#include <map>

namespace hornbeam::adcl {

/// A resolution sequence from a fact, whose condition is always satisfiable.
class Trace {
public:
  struct Element : Application {
    /// For an original clause, the syntactic implicant, over the clause's own
    /// variables. For a learned one, its whole formula.
    Term Implicant;
    /// Names the implicant; a learned clause has one letter for all of its own.
    unsigned Letter;

    Term condition() const { return Applied->instantiate(Implicant, Args); }
  };

  explicit Trace(Deadline Limit);

  ArrayRef<Element> elements() const { return Elements; }
  size_t size() const { return Elements.size(); }
  /// The predicate that the trace derives.
  std::optional<PredicateId> head() const;
  /// An assignment that satisfies the trace.
  const Assignment &witness();

  /// Appends an implicant of \p T that is active, if there is one.
  bool step(const Transition &T);
  /// Puts \p Learned in place of the elements from \p Start on, unless the
  /// trace would then be unsatisfiable.
  bool replaceSuffix(size_t Start, const Transition &Learned);
  /// Removes the last element, and blocks it at that position.
  void backtrack();
  void restart(unsigned Seed);

  /// Whether the solver failed to decide some step since the last restart.
  bool skippedSteps() const { return Skipped; }

private:
  using Blocked = std::map<const Transition *, Terms>;
  void push(Element E);
  void truncate(size_t Size);
  unsigned letter(const Transition &T, const Term &Implicant);

  Session Solver;
  std::optional<Assignment> Witness;
  std::vector<Element> Elements;
  /// Implicants that may not follow the first i elements.
  std::vector<Blocked> Blocks{1};
  std::map<const Transition *, TermMap<unsigned>> Letters;
  unsigned LetterCount = 0;
  bool Skipped = false;
};

} // namespace hornbeam::adcl

#endif
