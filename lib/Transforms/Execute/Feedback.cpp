//===- Feedback.cpp - What the explorer learns from a run -----------------===//

#include "Execute/Feedback.h"

using namespace llvm;

namespace hornbeam::execute {
namespace {

class Collector : public Observer {
public:
  explicit Collector(Feedback &Seen) : Seen(Seen) {}

  void transfer(const Machine &M, const Instruction &From,
                const Value &To) override {
    if (!isa<BranchInst>(From) || From.getNumSuccessors() > 1)
      ++Jumps[inContext(M, From, &To)];
  }

  /// Only the latest run of each comparison is kept.
  void compare(const Machine &M, const Instruction &At, const Value *Case,
               const APInt &Left, const APInt &Right) override {
    if (Seen.Choices.empty())
      return;
    auto [Slot, IsNew] =
        Compared.try_emplace(inContext(M, At, Case), Seen.Comparisons.size());
    if (IsNew)
      Seen.Comparisons.emplace_back();
    Seen.Comparisons[Slot->second] = {Left, Right, Seen.Choices.size()};
  }

  void choose(const Stream &From, uint64_t Position,
              const APInt &Value) override {
    constexpr size_t MaxChoices = 2000;
    if (Seen.Choices.size() < MaxChoices)
      Seen.Choices.push_back({From.From, Position, Value});
  }

  void finish(const Execution &Run) {
    Seen.Steps = Run.Steps;
    Seen.Features.push_back(hash_combine(Run.EndsAt, Run.Result));
    sort(Seen.Comparisons, [](const auto &A, const auto &B) {
      return A.ChoicesBefore < B.ChoicesBefore;
    });
    for (auto [Jump, Count] : Jumps)
      Seen.Features.push_back(hash_combine(Jump, Log2_64(Count)));
  }

private:
  /// Tells the calls of one function apart.
  static size_t inContext(const Machine &M, const Instruction &At,
                          const Value *V) {
    // The largest keys are DenseMap's own.
    return hash_combine(&At, V, M.context()) / 2;
  }

  Feedback &Seen;
  /// By context: how often a jump was taken, and where a comparison is listed.
  DenseMap<size_t, size_t> Jumps, Compared;
};

} // namespace

Execution tryInputs(Image &Program, InputStreams &Inputs, uint64_t Steps,
                    double Deadline, Feedback &Seen) {
  Collector Watcher(Seen);
  Machine Trial(Program, Inputs, &Watcher);
  Trial.runUntil(Deadline, Steps);
  Watcher.finish(Trial.Result);
  return std::move(Trial.Result);
}

} // namespace hornbeam::execute
