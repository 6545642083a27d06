//===- Widening.cpp - Extrapolation, and the test for a fixpoint ----------===//

#include "Abstract/Fixpoint/Widening.h"
#include "Abstract/Domains/Floats.h"

using namespace llvm;

namespace hornbeam::abstract {

namespace {

using Variable = Generalisation::Variable;

class Extrapolation : public Merger {
public:
  Extrapolation(const State &Previous, Join &Next, Landmarks &Marks,
                unsigned FirstTrack)
      : Merger(Previous.Known, Next.Result.Known, Next.Left.Table),
        Marks(Marks), FirstTrack(FirstTrack) {
    // Some of their places may become plain.
    for (Variable &Each : Next.Found.Variables)
      Uses[Each.New.get()] = &(Each.Uses = 0);
  }

private:
  Sym pair(const Sym &Old, const Sym &New) override {
    single(New, /*IsLeft=*/false);
    if (!Uses.contains(New.get()))
      return New;
    if (!Done.insert(New.get()).second) {
      New->Initial = New->Initial.join(Left.Known.numberOf(Old));
      return New;
    }
    bool HasTrack = Old->Track >= FirstTrack && Old->Track < Marks.size();
    // Two variables that were equal have come apart.
    if (HasTrack && !Continued.insert(Old->Track).second) {
      New->Track = Marks.add(0);
      Marks[New->Track] = Marks[Old->Track];
    } else {
      New->Track = HasTrack ? Old->Track : Marks.add(trackOf(*Old));
    }
    Number Before = Left.Known.numberOf(Old), Both = Before.join(New->Initial);
    New->Initial = Both == Before ? Both : widen(Before, Both, *New);
    return New;
  }

  Sym single(const Sym &Value, bool /*IsLeft*/) override {
    if (unsigned *Count = Uses.lookup(Value.get()))
      ++*Count;
    return Value;
  }

  Number widen(const Number &Before, const Number &Both, const Symbol &New) {
    // After so many more growths, the thresholds are not worth their rounds.
    constexpr unsigned MaxStopsTried = 4;
    Landmarks::Track &Own = Marks[New.Track];
    unsigned Growths = Own.Growths++;
    if (Growths == 0)
      return Both;
    if (Growths > Patience + MaxStopsTried)
      return Before.widen(Both);
    SmallVector<APInt> Stops =
        New.IsFloat ? floatStops(New.width()) : SmallVector<APInt>();
    bool IsFalling = Both.range().getLower() != Before.range().getLower();
    for (Int Stop : IsFalling ? Own.DownwardStops : Own.UpwardStops)
      Stops.push_back(wrap(Stop, New.width()));
    Number Wide = Before.widen(Both, Stops);
    bool IsGuided =
        !Own.Limits.empty() || (!New.IsFloat && Wide != Before.widen(Both));
    return IsGuided || Growths > Patience ? Wide : Both;
  }

  Landmarks &Marks;
  const unsigned FirstTrack;
  DenseMap<const Symbol *, unsigned *> Uses;
  DenseSet<const Symbol *> Done;
  DenseSet<unsigned> Continued;
};

/// Finds what each new symbol of the left side is on the right.
class Matching : public Merger {
public:
  Matching(const State &Invariant, const Generalisation &Own,
           const State &Later, Objects &Table)
      : Merger(Invariant.Known, Later.Known, Table) {
    IsTest = true;
    for (const Variable &Each : Own.Variables)
      Images[Each.New.get()];
  }

  /// Whether the values that it has matched are those that it allows.
  bool allows(const Variable &Subject) const {
    const Image &Own = Images.find(Subject.New.get())->second;
    // In the places that were not visited, it is still itself.
    if (Own.Value && Own.Uses != Subject.Uses)
      return false;
    const Number &Allowed = Subject.New->Initial;
    if (Own.Value &&
        Allowed.join(Right.Known.tightNumberOf(Own.Value)) != Allowed)
      return false;
    if (!Subject.New->Form)
      return true;
    std::optional<Linear> Gap = substitute(*Subject.New->Form);
    if (Gap)
      Gap = Gap->minus(Right.Known.exactly(Own.Value ? Own.Value : Subject.New,
                                           Subject.IsSigned));
    return Gap && Right.Known.isAtMostZero(*Gap) &&
           Right.Known.isAtMostZero(-*Gap);
  }

  bool keeps(const Linear &Fact) const {
    std::optional<Linear> Sum = substitute(Fact);
    return Sum && Right.Known.isAtMostZero(*Sum);
  }

private:
  Sym pair(const Sym &Old, const Sym &New) override {
    auto It = Images.find(Old.get());
    if (It == Images.end()) {
      // A join makes a constant of what the inequalities pin down.
      HasGrown |= Old->constant()
                      ? !Old->Initial.contains(Right.Known.tightNumberOf(New))
                      : !Right.Known.areEqual(Old, New);
      return Old;
    }
    Image &Own = It->second;
    ++Own.Uses;
    if (Own.Value)
      HasGrown |= !Right.Known.areEqual(Own.Value, New);
    else
      Own.Value = New;
    return Old;
  }

  // The right side lacks this place, so any value will do.
  Sym single(const Sym &Value, bool IsLeft) override {
    if (auto It = Images.find(Value.get()); IsLeft && It != Images.end())
      ++It->second.Uses;
    return Value;
  }

  std::optional<Linear> substitute(const Linear &Sum) const {
    std::optional<Linear> Result = Linear{{}, Sum.Constant};
    for (const Term &Each : Sum.Terms) {
      Sym Value = Images.lookup(Each.Atom.get()).Value;
      if (Result)
        Result = Result->plus(
            Right.Known.exactly(Value ? Value : Each.Atom, Each.IsSigned),
            Each.Factor);
    }
    return Result;
  }

  struct Image {
    /// Null if it has not changed.
    Sym Value;
    unsigned Uses = 0;
  };
  DenseMap<const Symbol *, Image> Images;
};

} // namespace

void extrapolate(const State &Previous, Join &Next, Backdrop &Behind,
                 Landmarks &Marks, unsigned FirstTrack, unsigned Patience) {
  Extrapolation Rule(Previous, Next, Marks, FirstTrack);
  Rule.Patience = Patience;
  Next.Result =
      mergeStates(Rule, Previous, Next.Result, Behind, /*FollowsRight=*/true);
}

bool covers(const State &Invariant, const Generalisation &Own,
            const State &Later, Backdrop &Behind, Objects &Table,
            Landmarks *Marks) {
  Matching Rule(Invariant, Own, Later, Table);
  mergeStates(Rule, Invariant, Later, Behind);
  bool Holds = !Rule.HasGrown &&
               all_of(Own.Variables,
                      [&](const Variable &Each) { return Rule.allows(Each); });
  for (const Linear &Fact : Own.Facts)
    if (!Rule.keeps(Fact)) {
      Holds = false;
      if (Marks)
        Marks->noteFailure(Fact);
    }
  return Holds;
}

std::optional<State> widenPlain(const State &Old, const State &New,
                                Backdrop &Behind, Objects &Table,
                                unsigned Patience) {
  Merger Rule({New.Known, Table});
  Rule.IsTest = true;
  mergeStates(Rule, Old, New, Behind);
  if (!Rule.HasGrown)
    return std::nullopt;
  Rule.IsTest = false;
  Rule.Patience = Patience;
  return mergeStates(Rule, Old, New, Behind);
}

} // namespace hornbeam::abstract
