//===- Search.cpp - Rounds of symbolic execution --------------------------===//

#include "Execute/Symbolic/Search.h"
#include "Core/Hints.h"
#include "Execute/Symbolic/Decider.h"
#include "Execute/Symbolic/Unroller.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InstIterator.h"
#include <cmath>

using namespace llvm;

namespace hornbeam::symbolic {
namespace {

using Kind = Step::Kind;

/// The first round must cost little where it cannot succeed. A harness is
/// written for bounded loops, so there it is meant to be the only one.
constexpr Budget FirstRound{8, 50000, 500},
    FirstRoundOfHarness{130, 2000000, 20000};
/// From one round or pass to the next.
constexpr int Growth = 4;
constexpr int MaxConflicts = 1 << 28;

execute::Witness witnessOf(Valuation &Run, ArrayRef<Step> Steps) {
  execute::Witness Found{Steps.back().Subject};
  for (const Step &S : Steps) {
    if (S.What != Kind::Choice || !Run.holds(S.Guard))
      continue;
    InputSource From{"", S.At};
    if (core::is(*S.At, core::Primitive::Input))
      From = {core::textOf(*S.At).str(), nullptr};
    Found.Values[From].push_back(
        toInteger(Run.of(S.Value), /*IsSigned=*/false));
  }
  return Found;
}

class Search {
public:
  Search(const Task &Work, execute::Image &Program, int Pipe)
      : Work(Work), Program(Program), Pipe(Pipe),
        Known{BitVector(Work.Book.size()), BitVector(Work.Book.size())},
        IsInCore(Work.Book.size()) {
    for (PropertyId Id = 0; Id < Work.Book.size(); ++Id) {
      Known.IsOpen[Id] = Work.Book.isOpen(Id);
      Known.IsReached[Id] = Work.Book.isReached(Id);
    }
    for (const Function &F : *Work.Code.IR)
      for (const Instruction &I : instructions(F))
        if (core::is(I, core::Primitive::Reach))
          IsInCore.set(core::propertyOf(cast<CallInst>(I)));
  }

  void run() {
    Budget Limit = Work.Opts.IsCbmcHarness ? FirstRoundOfHarness : FirstRound;
    while (runBothWays(Limit) && Limit.Conflicts < MaxConflicts) {
      sendMessage(Pipe, {news::GoesOn.str()});
      Limit = {Limit.Forks * Growth, Limit.Instructions * Growth,
               Limit.Conflicts * (HasTwoWays ? Growth : 2)};
    }
  }

private:
  /// Violations come from the models' exact ways, and proofs from their coarse
  /// ones. Returns whether a deeper round could decide more.
  bool runBothWays(Budget Limit) {
    bool MayGain = runRound(Limit);
    Limit.IsConcrete = false;
    if (HasTwoWays && Known.IsOpen.any())
      MayGain |= runRound(Limit);
    return MayGain && Known.IsOpen.any();
  }

  bool runRound(const Budget &Limit) {
    Pool Expressions;
    Script Paths;
    Unroller(Work.Code, Limit, Paths).run();
    HasTwoWays |= Paths.IsOnlyOneWay;
    auto Confirm = [&](Valuation &Run, ArrayRef<Step> Steps) {
      confirm(witnessOf(Run, Steps));
    };
    Decider Questions(Paths, Known, Confirm);
    for (int Conflicts = Limit.Conflicts;; Conflicts *= Growth) {
      bool HasUndecided = Questions.runPass(Conflicts);
      send(news::Reached, Known.IsReached);
      if (Questions.isComplete())
        conclude(Questions, Paths);
      // Neither way may keep the other waiting.
      if (Paths.HitsBound || HasTwoWays)
        return Paths.HitsBound || HasUndecided;
      if (Known.IsOpen.none() || !HasUndecided || Conflicts >= MaxConflicts)
        return false;
      sendMessage(Pipe, {news::GoesOn.str()});
    }
  }

  void confirm(const execute::Witness &Claim) {
    InputStreams Streams = Claim.streams();
    Execution Run = Claim.run(Program, Streams, HUGE_VAL);
    if (execute::isViolation(Run) && Known.IsOpen[*Run.Failed]) {
      Known.IsOpen.reset(*Run.Failed);
      sendMessage(Pipe, {news::Violated.str(), Claim.print(Work.Code)});
    } else if (Run.Result == Execution::End::GivesUp) {
      sendMessage(Pipe,
                  {news::Doubted.str(), utostr(Claim.Subject), Run.Reason});
    }
  }

  void conclude(const Decider &Questions, const Script &Paths) {
    BitVector Holds = Known.IsOpen;
    Holds.reset(Questions.findPossible(Kind::Check));
    Holds.reset(Questions.findPossible(Kind::Audit));
    BitVector MayBeReached = Questions.findPossible(Kind::Reach);
    BitVector Unreachable(Holds.size()), RuledOut(Holds.size());
    for (PropertyId Id : Holds.set_bits()) {
      if (!Work.Code.Properties.hasReach(Id) || MayBeReached[Id] ||
          Known.IsReached[Id])
        continue;
      // A harness is there to rule out paths.
      bool IsExplained =
          !IsInCore[Id] || !Paths.RulesOutPaths || Work.Opts.IsCbmcHarness;
      (IsExplained ? Unreachable : RuledOut).set(Id);
    }
    send(news::Unreachable, Unreachable);
    send(news::RuledOut, RuledOut);
    send(news::Proved, Holds);
    Known.IsOpen.reset(Holds);
  }

  void send(StringRef What, const BitVector &Properties) const {
    Message Fields{What.str()};
    for (PropertyId Id : Properties.set_bits())
      Fields.push_back(utostr(Id));
    sendMessage(Pipe, Fields);
  }

  const Task &Work;
  execute::Image &Program;
  const int Pipe;
  Knowledge Known;
  /// The assertions in functions that the start can reach.
  BitVector IsInCore;
  /// Whether the program comes to an `is_concrete`.
  bool HasTwoWays = false;
};

} // namespace

void search(const Task &Work, execute::Image &Program, int Pipe) {
  try {
    Search(Work, Program, Pipe).run();
  } catch (const TooLarge &) {
    return; // The rest is left to the other provers.
  }
}

} // namespace hornbeam::symbolic
