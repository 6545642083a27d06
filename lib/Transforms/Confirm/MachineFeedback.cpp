//===- MachineFeedback.cpp - What the explorer learns from a run ----------===//

#include "Confirm/Machine.h"

using namespace llvm;

namespace hornbeam::confirm {

Execution Machine::explore() {
  IsExploring = true;
  uint64_t Budget = StepsLeft;
  Execution Run = run();
  Run.Seen.Steps = Budget - StepsLeft;
  Run.Seen.Features.push_back(hash_combine(Run.EndsAt, Run.Reason));
  sort(Run.Seen.Comparisons, [](const auto &A, const auto &B) {
    return A.ChoicesBefore < B.ChoicesBefore;
  });
  for (auto [Jump, Count] : Jumps)
    Run.Seen.Features.push_back(hash_combine(Jump, Log2_64(Count)));
  return Run;
}

size_t Machine::inContext(const Value *V) const {
  const Instruction *Site =
      Frames.size() > 1 ? &*Frames[Frames.size() - 2].Next : nullptr;
  // The largest keys are DenseMap's own.
  return hash_combine(Current, V, Site) / 2;
}

void Machine::noteJump(const BasicBlock *To) {
  if (IsExploring)
    ++Jumps[inContext(To)];
}

/// Only the latest run of each comparison is kept.
void Machine::noteComparison(const APInt &Left, const APInt &Right,
                             const Value *Case) {
  Execution::Feedback &Seen = Result.Seen;
  if (Seen.Choices.empty())
    return;
  auto [Slot, IsNew] =
      Compared.try_emplace(inContext(Case), Seen.Comparisons.size());
  if (IsNew)
    Seen.Comparisons.emplace_back();
  Seen.Comparisons[Slot->second] = {Left, Right, Seen.Choices.size()};
}

void Machine::noteChoice(const Stream &From, uint64_t Position,
                         const APInt &Value) {
  constexpr size_t MaxChoices = 2000;
  if (IsExploring && Result.Seen.Choices.size() < MaxChoices)
    Result.Seen.Choices.push_back({From.From, Position, Value});
}

} // namespace hornbeam::confirm
