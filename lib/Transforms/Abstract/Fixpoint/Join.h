//===- Join.h - One state for two -------------------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ABSTRACT_FIXPOINT_JOIN_H
#define HORNBEAM_LIB_TRANSFORMS_ABSTRACT_FIXPOINT_JOIN_H

#include "Abstract/Fixpoint/Landmarks.h"
#include "Abstract/Memory/State.h"
#include <map>

namespace hornbeam::abstract {

/// The tree of the points at which states have split. A symbol from before the
/// last point that two states share means the same in both.
class Forks {
public:
  /// A copy that may now go its own way.
  State split(State &Original);
  unsigned lastShared(unsigned First, unsigned Second) const;
  uint64_t firstSymbolAfter(unsigned Fork) const {
    return All[Fork].NextSymbol;
  }

private:
  struct Point {
    unsigned Parent;
    uint64_t NextSymbol;
  };
  std::deque<Point> All{{0, 0}};
};

/// The new symbols of a join, and what it has found out about them.
struct Generalisation {
  struct Variable {
    Sym New;
    /// What it stands for on each side. Null if only one side has its place.
    Sym Left, Right;
    /// How many places hold it.
    unsigned Uses = 0;
    /// The reading in which relations have it.
    bool IsSigned = false;
  };
  std::vector<Variable> Variables;
  /// Each is at most zero.
  std::vector<Linear> Facts;
};

class Join : public Merger {
public:
  /// The two must outlive it. It has no relations until relate() is called.
  Join(const State &First, const State &Second, Backdrop &Behind,
       Objects &Table, const Forks &History);

  /// Relations.cpp. For the head of a loop, \p Marks suggests and bars some.
  void relate(const Landmarks *Marks = nullptr);

  /// Whether relate() tries many candidates, and tries them hard.
  bool IsThorough = false;
  State Result;
  Generalisation Found;

private:
  Sym pair(const Sym &First, const Sym &Second) override;
  Sym single(const Sym &Value, bool IsLeft) override;

  /// A sum over the result's symbols, and what it is on each side.
  struct Quantity {
    Linear Own, OnLeft, OnRight;

    std::optional<Quantity> plus(const Quantity &Other, Int Factor) const;
    Quantity operator-() const { return {-Own, -OnLeft, -OnRight}; }
  };
  /// Gives a form to each variable that moves in step with another. Returns
  /// the others, and those whose form has more to it than that.
  std::vector<Quantity> findEqualities();
  void bound(const Quantity &Subject, const Landmarks *Marks);
  void tryBound(const Quantity &Gap, const Landmarks *Marks,
                bool IsLimit = false);
  void addFact(const Linear &Sum);

  /// The symbols before this one are shared.
  const uint64_t FirstPrivate;
  /// The shared symbols that one side knows better.
  llvm::SmallVector<Sym> Refined;
  /// By the width, and the number or the value of each side's symbol.
  std::map<std::array<uint64_t, 5>, size_t> Made;
};

} // namespace hornbeam::abstract

#endif
