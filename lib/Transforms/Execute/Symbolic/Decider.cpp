//===- Decider.cpp - The questions of a script, answered ------------------===//

#include "Execute/Symbolic/Decider.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hornbeam::symbolic {

using Kind = Step::Kind;

bool Decider::isWanted(const Step &S) const {
  // The next one is likely to rest on the same thing that is not modelled.
  constexpr unsigned MaxDoubts = 3;
  bool MayProve = Paths.hasAllPaths() && !HasGap;
  switch (S.What) {
  case Kind::Check:
  case Kind::Audit:
    return Known.IsOpen[S.Subject] && Doubts[S.Subject] < MaxDoubts;
  case Kind::Reach:
    return MayProve && Known.IsOpen[S.Subject] && !Known.IsReached[S.Subject];
  case Kind::Gap:
    return MayProve;
  default:
    return false;
  }
}

void Decider::noteReached(Valuation &Run) {
  for (const Step &S : Paths.Steps) {
    if (S.stops(Run))
      return;
    if (S.What == Kind::Reach && !Known.IsReached[S.Subject] &&
        Run.holds(S.Guard))
      Known.IsReached.set(S.Subject);
  }
}

/// From the most important to the least.
static std::vector<Expr> listWishes(const Script &Paths, const Solver &Sat) {
  constexpr size_t MaxOfEachKind = 100;
  // The interpreter copies blocks of the first size with ease.
  constexpr int64_t SizeLimits[] = {1 << 24, 64},
                    InputLimits[] = {1 << 16, 128, 4};
  std::vector<Expr> Wishes(
      ArrayRef(Paths.Conventions).take_front(MaxOfEachKind));
  for (int64_t Limit : SizeLimits)
    for (Expr Size : ArrayRef(Paths.Sizes).take_front(MaxOfEachKind))
      Wishes.push_back(less(Size, constant(Limit, Size.width())));
  // Those that the solver has never seen are zero anyway.
  std::vector<Expr> Inputs;
  for (Expr Input : Paths.Inputs)
    if (Inputs.size() < MaxOfEachKind && Sat.mentions(Input))
      Inputs.push_back(Input);
  for (int64_t Limit : InputLimits)
    for (Expr Input : Inputs)
      if (Input.width() > Log2_64(2 * Limit))
        Wishes.push_back(
            less(Input + (Limit - 1), constant(2 * Limit - 1, Input.width())));
  for (Expr Input : Inputs)
    Wishes.push_back(Input.width() == 1 ? ~Input : ~signOf(Input));
  return Wishes;
}

std::optional<Valuation> Decider::findPlain(Solver &Sat, const Step &S) {
  // After so many tries it drops all wishes that clash, not just the least.
  constexpr int Conflicts = 3000, CarefulTries = 30;
  std::vector<Expr> Flags{S.Guard, ~S.Value, Paths.AsInterpreted};
  const size_t Needed = Flags.size();
  append_range(Flags, listWishes(Paths, Sat));
  for (int Try = 0;; ++Try) {
    Answer Found = Sat.check(Flags, Conflicts);
    if (Found == Answer::Possible)
      return Sat.example();
    size_t Before = Flags.size();
    if (Found == Answer::Undecided)
      Flags.resize(Needed + (Before - Needed) / 4);
    else
      for (size_t At = Before; At-- > Needed;)
        if ((Flags.size() == Before || Try >= CarefulTries) &&
            Sat.isToBlame(Flags[At]))
          Flags.erase(Flags.begin() + At);
    if (Flags.size() == Before)
      return std::nullopt;
  }
}

void Decider::pursue(Solver &Sat, size_t Position, Valuation First) {
  const Step &S = Paths.Steps[Position];
  ArrayRef<Step> Steps = ArrayRef(Paths.Steps).take_front(Position + 1);
  if (std::optional<Valuation> Plain = findPlain(Sat, S))
    Confirm(*Plain, Steps);
  if (Known.IsOpen[S.Subject])
    Confirm(First, Steps);
  ++Doubts[S.Subject];
}

bool Decider::runPass(int Conflicts) {
  Solver Sat;
  bool HasUndecided = false;
  // Once one step of a property is too hard, the others must wait too.
  DenseSet<std::pair<Kind, PropertyId>> TooHard;
  size_t Told = 0;
  for (auto [Position, S] : enumerate(Paths.Steps)) {
    if (IsImpossible[Position] || !isWanted(S) ||
        TooHard.contains({S.What, S.Subject}))
      continue;
    for (; Told < Position; ++Told)
      if (Paths.Steps[Told].restricts())
        Sat.assume(Paths.Steps[Told].Guard, Paths.Steps[Told].Value);
    Answer Found = Sat.check({S.Guard, ~S.Value}, Conflicts);
    if (Found == Answer::Impossible) {
      IsImpossible.set(Position);
    } else if (Found == Answer::Undecided) {
      TooHard.insert({S.What, S.Subject});
      HasUndecided = true;
    } else {
      Valuation Run = Sat.example();
      noteReached(Run);
      HasGap |= S.What == Kind::Gap;
      if (S.What == Kind::Check || S.What == Kind::Audit)
        pursue(Sat, Position, std::move(Run));
    }
  }
  return HasUndecided;
}

bool Decider::isComplete() const {
  return Paths.hasAllPaths() && findPossible(Kind::Gap).none();
}

BitVector Decider::findPossible(Kind What) const {
  BitVector Found(Known.IsOpen.size());
  for (auto [Position, S] : enumerate(Paths.Steps))
    if (S.What == What && !IsImpossible[Position])
      Found.set(S.Subject);
  return Found;
}

} // namespace hornbeam::symbolic
