//===- Knowledge.h - What a path has learnt about symbols -------*- C++ -*-===//
//
// It has a tighter Number for some symbols, and linear inequalities between
// them. Each inequality is kept at its newest symbol. The bound of a sum is
// found by eliminating its atoms from the newest down, as Fourier and Motzkin
// do, but with a small budget.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_VALUES_KNOWLEDGE_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_VALUES_KNOWLEDGE_H

#include "Abstract/Values/Symbol.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace hornbeam::abstract {

struct Fact : Counted<Fact> {
  /// It is at most zero.
  Linear Sum;
};
using Facts = llvm::SmallVector<Ref<Fact>, 2>;

/// What a path knows of one symbol.
struct Entry {
  Sym Subject;
  Number Value;
  /// Those in which it is the newest atom.
  Facts Own;
};

/// How hard a question is tried: how many facts of a chain may cancel none of
/// the sum's older atoms.
enum Effort : int { Glance = 1, Search = 3 };

class Knowledge {
public:
  /// Without \p HasRelations, it keeps no inequality between symbols.
  explicit Knowledge(bool HasRelations = false) : HasRelations(HasRelations) {}
  bool hasRelations() const { return HasRelations; }

  // Knowledge.cpp.
  /// It is never empty.
  Number numberOf(const Sym &Value) const;
  /// The same, tightened by the inequalities.
  Number tightNumberOf(const Sym &Value) const;
  bool mayBe(const Sym &Flag, bool Value) const {
    return !numberOf(Flag).is(!Value);
  }
  /// A sum that equals this reading of a linear symbol.
  Linear exactly(const Sym &Value, bool IsSigned) const;
  /// Whether they are equal here.
  bool areEqual(const Sym &Left, const Sym &Right) const;
  /// A new symbol that can be the same values, and is related to nothing.
  Sym detach(const Sym &Value) const;

  // Inequalities.cpp.
  /// By the intervals of its atoms alone.
  Bounds roughBounds(const Linear &Sum) const;
  /// It may stop once it is down to \p Enough.
  Int upperBound(const Linear &Sum, std::optional<Int> Enough = {},
                 Effort Spent = Search) const;
  Int lowerBound(const Linear &Sum) const { return -upperBound(-Sum); }
  bool isAtMostZero(const Linear &Sum, Effort Spent = Search) const {
    return upperBound(Sum, 0, Spent) <= 0;
  }
  /// Whether \p Left plus \p Gap is at most \p Right, both read as unsigned.
  bool isAtMost(const Sym &Left, const Sym &Right, Int Gap = 0) const;
  /// Some upper bounds of \p Sum in terms of the symbols before \p Id.
  llvm::SmallVector<Linear> project(const Linear &Sum, uint64_t Id) const;
  /// Records that \p Sum is at most zero, and draws no conclusion.
  void addFact(const Linear &Sum);

  // Assume.cpp. These return false if no execution is left.
  [[nodiscard]] bool assume(const Sym &Value, const Number &Allowed);
  [[nodiscard]] bool assume(const Sym &Flag, bool Value) {
    return assume(Flag, flag(Value)->Initial);
  }
  [[nodiscard]] bool assumeComparison(llvm::CmpInst::Predicate Test,
                                      const Sym &Left, const Sym &Right);
  [[nodiscard]] bool assumeAtMostZero(const Linear &Sum, unsigned Depth = 0);

  /// What both know about the symbols before \p Id, which they share. It adds
  /// to \p Refined those about which they differ.
  static Knowledge join(const Knowledge &Left, const Knowledge &Right,
                        uint64_t Id, llvm::SmallVectorImpl<Sym> &Refined);

private:
  const Entry *find(const Symbol &Value) const;
  /// What is recorded for the symbol itself, whatever its form says.
  const Number &recorded(const Symbol &Value) const;
  Entry &entryFor(const Sym &Value);
  /// The factor of the newest atom of \p Sum in one reading, which is set.
  /// Nothing if the sum has two readings of it that may differ.
  std::optional<Term> newestTerm(const Linear &Sum) const;
  /// The recorded ones, and those that follow from how it was computed.
  Facts factsOf(const Sym &Atom) const;
  /// An upper bound of Scale times \p Sum without its newest atom, by the fact
  /// that \p Known is at most zero.
  struct Resolvent {
    Linear Sum;
    Int Scale;
  };
  std::optional<Resolvent> resolve(const Linear &Sum,
                                   const Linear &Known) const;
  /// Puts the worst value for the newest atom.
  Linear withoutNewest(const Linear &Sum) const;
  Int search(const Linear &Sum, std::optional<Int> Enough, int Detours,
             int &Fuel) const;

  bool propagateToForm(const Symbol &Value, const Number &New);
  bool propagateToOperands(const Symbol &Value, const Number &New);
  bool propagateToFacts(const Sym &Atom, unsigned Depth);
  bool assumeCase(const Symbol &Cases, bool Value);
  bool assumeFit(const Symbol &Test);
  bool assumeOrder(llvm::CmpInst::Predicate Test, const Sym &Left,
                   const Sym &Right);

  SharedMap<Entry> Entries;
  /// Copies have the same one until they change.
  uint64_t Version = 0;
  bool HasRelations;
  /// How deep the current assumption has propagated.
  unsigned Nesting = 0;
};

/// For a comparison that has no sign.
bool prefersSigned(const Symbol &Value);

} // namespace hornbeam::abstract

#endif
