//===- Relations.cpp - The relations that hold on both sides of a join ----===//
//
// Each candidate is a sum of new and shared symbols. It gets the weaker of its
// bounds on the two sides, so no choice of candidates can be unsound.
//
//===----------------------------------------------------------------------===//

#include "Abstract/Fixpoint/Join.h"

using namespace llvm;

namespace hornbeam::abstract {

/// The sizes of the packs: how many variables may get an equality, an
/// inequality, and one with another variable; and how many shared symbols are
/// tried against each.
constexpr size_t MaxEqualities = 48, MaxBounded = 10, MaxPaired = 5,
                 MaxShared = 4;
/// Unless the search is thorough, it tries fewer pairs and only short sums.
constexpr size_t MaxPairedInHaste = 2, MaxTermsInHaste = 3;

std::optional<Join::Quantity> Join::Quantity::plus(const Quantity &Other,
                                                   Int Factor) const {
  auto Sum = Own.plus(Other.Own, Factor),
       First = OnLeft.plus(Other.OnLeft, Factor),
       Second = OnRight.plus(Other.OnRight, Factor);
  if (!Sum || !First || !Second)
    return std::nullopt;
  return Quantity{*Sum, *First, *Second};
}

static bool chooseReading(const Symbol &New) {
  const ConstantRange &Range = New.Initial.range();
  return Range.isWrappedSet() != Range.isSignWrappedSet() ? Range.isWrappedSet()
                                                          : prefersSigned(New);
}

static Int leadOf(const Linear &Sum) {
  return Sum.isConstant() ? Sum.Constant : Sum.Terms.back().Factor;
}

void Join::addFact(const Linear &Sum) {
  Result.Known.addFact(Sum);
  Found.Facts.push_back(Sum);
}

// As in Karr's analysis: if one variable differs between the sides by K times
// what another does, then it is K times the other plus something shared.
std::vector<Join::Quantity> Join::findEqualities() {
  struct Candidate {
    Generalisation::Variable *Subject;
    Quantity Value;
    Linear Step;
  };
  std::vector<Candidate> All;
  for (Generalisation::Variable &Each : Found.Variables) {
    if (!Each.Left || !Each.New->isLinear() || All.size() == MaxEqualities)
      continue;
    Each.IsSigned = Each.New->width() > 1 && chooseReading(*Each.New);
    Quantity Value{Result.Known.exactly(Each.New, Each.IsSigned),
                   Left.Known.exactly(Each.Left, Each.IsSigned),
                   Right.Known.exactly(Each.Right, Each.IsSigned)};
    if (std::optional<Linear> Step = Value.OnRight.minus(Value.OnLeft))
      All.push_back({&Each, std::move(Value), std::move(*Step)});
  }
  std::ranges::sort(All, {}, [](const Candidate &Each) {
    return std::tuple(magnitude(leadOf(Each.Step)),
                      Each.Subject->New->width() == 1, Each.Subject);
  });

  std::vector<const Candidate *> Bases;
  auto FindForm = [&](const Candidate &Own) -> std::optional<Linear> {
    if (Own.Step == Linear())
      return Own.Value.OnLeft.isBefore(FirstPrivate)
                 ? std::optional(Own.Value.OnLeft)
                 : std::nullopt;
    for (const Candidate *Base : Bases) {
      Int Ratio =
          leadOf(Base->Step) == 0 ? 0 : leadOf(Own.Step) / leadOf(Base->Step);
      if (Own.Step.plus(Base->Step, -Ratio) != Linear())
        continue;
      if (auto Rest = Own.Value.OnLeft.plus(Base->Value.OnLeft, -Ratio);
          Rest && Rest->isBefore(FirstPrivate))
        return Rest->plus(Base->Value.Own, Ratio);
    }
    return std::nullopt;
  };
  std::vector<Quantity> Subjects;
  for (Candidate &Each : All) {
    Symbol &New = *Each.Subject->New;
    std::optional<Linear> Form = FindForm(Each);
    if (!Form || Form->isConstant()) {
      Bases.push_back(&Each);
    } else {
      setForm(New, *Form, !Each.Subject->IsSigned, Each.Subject->IsSigned);
      if (Form->Terms.size() == 1 || Form->isBefore(FirstPrivate))
        continue;
      Each.Value.Own = *Form;
    }
    if (New.width() > 1)
      Subjects.push_back(Each.Value);
  }
  return Subjects;
}

void Join::tryBound(const Quantity &Gap, const Landmarks *Marks, bool IsLimit) {
  if (Gap.Own.isConstant() || Gap.Own.isBefore(FirstPrivate))
    return;
  // A bound that is hardly better than the intervals is noise.
  Int Narrowest = Int(1) << MaxLinearWidth;
  for (const Term &Each : Gap.Own.Terms) {
    Bounds Own = Result.Known.roughBounds({{Each}});
    Narrowest = std::min(Narrowest, Own.Most - Own.Least);
  }
  Int Useful = Result.Known.roughBounds(Gap.Own).Most -
               std::max<Int>((Narrowest + 1) / 2, 1);
  // Most other candidates fail.
  Effort Spent = IsLimit || IsThorough ? Search : Glance;
  Int Most = Right.Known.upperBound(Gap.OnRight, std::nullopt, Spent);
  if (Most > Useful)
    return;
  Most = std::max(Most, Left.Known.upperBound(Gap.OnLeft, Most, Spent));
  // A counter that is still far from its limit will get there.
  if (IsLimit)
    Most = std::max<Int>(Most, 0);
  Linear Fact = Gap.Own + -Most;
  if (Most <= Useful && Fact.Terms.size() > 1 &&
      !(Marks && Marks->hasFailed(Fact)) &&
      !Result.Known.isAtMostZero(Fact, Glance))
    addFact(Fact);
}

void Join::bound(const Quantity &Subject, const Landmarks *Marks) {
  SmallVector<Linear> Limits = Left.Known.project(Subject.OnLeft, FirstPrivate);
  append_range(Limits, Right.Known.project(Subject.OnRight, FirstPrivate));
  for (auto [Position, Limit] : enumerate(Limits)) {
    Limit.Constant = 0;
    size_t Terms = Subject.Own.Terms.size() + Limit.Terms.size();
    if ((!IsThorough && Terms > MaxTermsInHaste) ||
        is_contained(ArrayRef(Limits).take_front(Position), Limit))
      continue;
    if (std::optional<Quantity> Gap = Subject.plus({Limit, Limit, Limit}, -1))
      tryBound(*Gap, Marks);
  }
  tryBound(Subject, Marks);
}

void Join::relate(const Landmarks *Marks) {
  if (!Result.Known.hasRelations())
    return;
  std::vector<Quantity> Subjects = findEqualities();
  Subjects.resize(std::min(Subjects.size(), MaxBounded));
  auto TryLimit = [&](const Quantity &Subject, const Linear &Limit,
                      bool IsLimit) {
    if (auto Gap = Subject.plus({Limit, Limit, Limit}, -1);
        Gap && Limit.isBefore(FirstPrivate))
      tryBound(*Gap, Marks, IsLimit);
  };
  erase_if(Refined, [](const Sym &Each) {
    return Each->width() == 1 || !Each->isLinear() || Each->Form;
  });
  for (const Quantity &Each : Subjects) {
    if (Marks && Each.Own.Terms.size() == 1)
      for (const Landmarks::Limit &Own :
           Marks->limitsOf(*Each.Own.Terms[0].Atom)) {
        TryLimit(Each, Own.Upward, /*IsLimit=*/true);
        TryLimit(-Each, -Own.Downward, /*IsLimit=*/true);
      }
    bound(Each, Marks);
    bound(-Each, Marks);
    for (const Sym &Shared : ArrayRef(Refined).take_back(MaxShared)) {
      Linear Limit = Linear::of(
          Shared, prefersSigned(*Shared) &&
                      !Result.Known.numberOf(Shared).isNonNegative());
      TryLimit(Each, Limit, /*IsLimit=*/false);
      TryLimit(-Each, -Limit, /*IsLimit=*/false);
    }
  }
  ArrayRef<Quantity> Paired =
      ArrayRef(Subjects).take_front(IsThorough ? MaxPaired : MaxPairedInHaste);
  for (auto [Position, First] : enumerate(Paired))
    for (const Quantity &Second : Paired.take_front(Position))
      for (Int Sign : {-1, 1})
        if (std::optional<Quantity> Sum = First.plus(Second, Sign)) {
          bound(*Sum, Marks);
          bound(-*Sum, Marks);
        }
}

} // namespace hornbeam::abstract
