//===- Liveness.h - Which variables each point needs ------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_ENCODE_LIVENESS_H
#define HORNBEAM_LIB_TRANSFORMS_ENCODE_LIVENESS_H

#include "Encode/Program.h"
#include "llvm/ADT/SparseBitVector.h"

namespace hornbeam {

/// Interprocedural, and strong: a variable that only feeds dead ones is dead.
class Liveness {
public:
  explicit Liveness(const Program &P);

  Terms liveAt(unsigned Proc, unsigned BlockId) const;
  /// The globals whose first value a procedure needs.
  Terms globalsIn(unsigned Proc) const { return terms(Summaries[Proc].In); }
  /// The globals that it may change, and that some caller then needs.
  Terms globalsOut(unsigned Proc) const { return terms(Summaries[Proc].Out); }
  /// Whether it, or a procedure that it calls, contains a goal.
  bool hasGoals(unsigned Proc) const { return Summaries[Proc].HasGoals; }

private:
  using Set = llvm::SparseBitVector<>;
  struct Effect {
    const Command *Of;
    std::vector<unsigned> Targets;
    /// What each value mentions.
    std::vector<Set> Uses;
  };
  struct BlockFacts {
    std::vector<Effect> Effects;
    Set UsedAtEnd, Live;
  };
  struct Summary {
    std::vector<BlockFacts> Blocks;
    Set In, Out, Modified;
    bool HasGoals = false;
  };

  unsigned number(const Term &Variable);
  Set mentioned(llvm::ArrayRef<Term> Roots);
  Terms terms(const Set &Members) const;
  void describe(const Procedure &Proc);
  void closeOverCalls();
  bool sweep(const Procedure &Proc, Summary &Facts);
  bool transfer(const Effect &E, Set &Live);

  const Program &P;
  TermMap<unsigned> Numbers;
  Terms Variables;
  Set Globals;
  std::vector<Summary> Summaries;
};

} // namespace hornbeam

#endif
