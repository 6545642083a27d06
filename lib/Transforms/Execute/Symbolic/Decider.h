//===- Decider.h - The questions of a script, answered ----------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_DECIDER_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_DECIDER_H

#include "Execute/Bits/Solver.h"
#include "Execute/Symbolic/Script.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace hornbeam::symbolic {

/// What is known of the properties, from one round to the next.
struct Knowledge {
  llvm::BitVector IsOpen, IsReached;
};

/// Goes through the steps in order, with one incremental solver. Each question
/// sees the steps before it as plain facts, which lets the solver and the
/// circuits simplify by them.
class Decider {
public:
  /// Gets an execution, and its steps up to a check that it fails. If it can
  /// confirm the violation, it closes the property.
  using Confirmer = llvm::function_ref<void(Valuation &, llvm::ArrayRef<Step>)>;

  Decider(const Script &Paths, Knowledge &Known, Confirmer Confirm)
      : Paths(Paths), Known(Known), Confirm(Confirm),
        IsImpossible(Paths.Steps.size()), Doubts(Known.IsOpen.size()) {}

  /// Asks what is still open, with this many conflicts for each question.
  /// Returns whether more of them could decide more.
  bool runPass(int Conflicts);

  /// Whether the script is known to cover every execution.
  bool isComplete() const;
  /// The properties with a step of this kind that may be possible.
  llvm::BitVector findPossible(Step::Kind What) const;

private:
  bool isWanted(const Step &S) const;
  /// Takes what it shows, from any execution that the solver has found.
  void noteReached(Valuation &Run);
  void pursue(Solver &Sat, size_t Position, Valuation First);
  /// An execution that fails the step, and that is as plain as can be found.
  std::optional<Valuation> findPlain(Solver &Sat, const Step &S);

  const Script &Paths;
  Knowledge &Known;
  Confirmer Confirm;
  /// By step: whether no execution can fail it, or come to it.
  llvm::BitVector IsImpossible;
  /// By property: how many of its counterexamples were not confirmed.
  std::vector<unsigned> Doubts;
  bool HasGap = false;
};

} // namespace hornbeam::symbolic

#endif
