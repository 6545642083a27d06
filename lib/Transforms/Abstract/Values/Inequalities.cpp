//===- Inequalities.cpp - Bounds of sums ----------------------------------===//

#include "Abstract/Values/Knowledge.h"

using namespace llvm;

namespace hornbeam::abstract {

/// How many eliminations one question may take.
constexpr int FuelPerSearch = 60, FuelPerGlance = 6;
/// Beyond this, a symbol forgets its oldest inequality.
constexpr size_t MaxFactsPerSymbol = 10;

Bounds Knowledge::roughBounds(const Linear &Sum) const {
  Bounds Range{Sum.Constant, Sum.Constant};
  for (const Term &Each : Sum.Terms) {
    Bounds Atom = recorded(*Each.Atom).bounds(Each.IsSigned);
    Int First = Each.Factor * Atom.Least, Last = Each.Factor * Atom.Most;
    Range.Least += std::min(First, Last);
    Range.Most += std::max(First, Last);
  }
  return Range;
}

/// The terms of the newest atom: one, or one for each reading.
static ArrayRef<Term> newestTerms(const Linear &Sum) {
  ArrayRef<Term> All = Sum.Terms;
  return All.take_back(
      All.size() > 1 && All.end()[-2].Atom == All.back().Atom ? 2 : 1);
}

static Linear olderTerms(const Linear &Sum) {
  return {SmallVector<Term, 2>(
              ArrayRef(Sum.Terms).drop_back(newestTerms(Sum).size())),
          Sum.Constant};
}

std::optional<Term> Knowledge::newestTerm(const Linear &Sum) const {
  ArrayRef<Term> Newest = newestTerms(Sum);
  Term Total = Newest.back();
  if (Total.IsSigned && recorded(*Total.Atom).isNonNegative())
    Total.IsSigned = false;
  if (Newest.size() == 1)
    return Total;
  Total.Factor += Newest.front().Factor;
  return Total.IsSigned ? std::nullopt : std::optional(Total);
}

Linear Knowledge::withoutNewest(const Linear &Sum) const {
  std::optional<Term> Newest = newestTerm(Sum);
  return olderTerms(Sum) +
         roughBounds(
             {SmallVector<Term, 2>(Newest ? *Newest : newestTerms(Sum))})
             .Most;
}

std::optional<Knowledge::Resolvent>
Knowledge::resolve(const Linear &Sum, const Linear &Known) const {
  // Half of all facts bound their atom from the wrong side.
  if (newestTerms(Sum).size() + newestTerms(Known).size() == 2 &&
      (Sum.Terms.back().Factor < 0) != (Known.Terms.back().Factor < 0))
    return std::nullopt;
  std::optional<Term> Own = newestTerm(Sum), Other = newestTerm(Known);
  if (!Own || !Other || Own->Atom != Other->Atom ||
      Own->IsSigned != Other->IsSigned || Int(Own->Factor) * Other->Factor <= 0)
    return std::nullopt;
  Int Common = gcd(Own->Factor, Other->Factor),
      Scale = magnitude(Other->Factor) / Common;
  std::optional<Linear> Rest =
      Scale == 1 ? olderTerms(Sum) : olderTerms(Sum).times(Scale);
  if (Rest)
    Rest = Rest->plus(olderTerms(Known), -magnitude(Own->Factor) / Common);
  return Rest ? std::optional(Resolvent{std::move(*Rest), Scale})
              : std::nullopt;
}

Facts Knowledge::factsOf(const Sym &Atom) const {
  const Entry *Known = find(*Atom);
  Facts All = Known ? Known->Own : Facts();
  unsigned Op = Atom->Opcode;
  bool IsSigned = Op == Instruction::AShr || Op == Instruction::SDiv ||
                  Op == Instruction::SRem;
  bool IsQuotient = Op == Instruction::LShr || Op == Instruction::AShr ||
                    Op == Instruction::UDiv || Op == Instruction::SDiv;
  bool IsRemainder = Op == Instruction::URem || Op == Instruction::SRem;
  if (!HasRelations || Atom->width() == 1 || !Atom->isLinear() ||
      !(IsQuotient || IsRemainder || Op == Instruction::And))
    return All;
  const Number &X = recorded(*Atom->Operands[0]),
               &Y = recorded(*Atom->Operands[1]);
  if (IsSigned && Op != Instruction::AShr &&
      !(X.isNonNegative() && Y.isNonNegative()))
    return All;

  auto Add = [&](const std::optional<Linear> &Sum, Int Offset) {
    if (Sum && !Sum->isConstant())
      All.push_back(new Fact{{}, *Sum + Offset});
  };
  Linear Result = Linear::of(Atom, IsSigned),
         Left = exactly(Atom->Operands[0], IsSigned);
  if (IsQuotient && Y.constant()) {
    Int Divisor = readAs(*Y.constant(), false);
    if (Instruction::isShift(Op))
      Divisor = Divisor < Atom->width() ? Int(1) << Divisor : 0;
    if (std::optional<Linear> Rest =
            Divisor > 0 ? Left.plus(Result, -Divisor) : std::nullopt) {
      Add(-*Rest, 0);
      Add(Rest, 1 - Divisor);
    }
  } else if (!Instruction::isShift(Op)) {
    Add(Result.minus(Left), 0);
    if (!IsQuotient && !Y.constant())
      Add(Result.minus(exactly(Atom->Operands[1], IsSigned)), IsRemainder);
  }
  return All;
}

/// Whether \p Known, which resolves with \p Sum, shares a second atom with it.
static bool cancelsMore(const Linear &Sum, const Linear &Known) {
  return any_of(ArrayRef(Known.Terms).drop_back(), [&](const Term &Each) {
    return any_of(Sum.Terms, [&](const Term &Own) {
      return Own.Atom == Each.Atom && (Own.Factor < 0) == (Each.Factor < 0);
    });
  });
}

Int Knowledge::search(const Linear &Sum, std::optional<Int> Enough, int Detours,
                      int &Fuel) const {
  Int Best = roughBounds(Sum).Most;
  auto IsDone = [&] { return Fuel <= 0 || (Enough && Best <= *Enough); };
  if (Sum.isConstant() || IsDone())
    return Best;
  // One atom's interval is seldom far from what its facts say.
  if (Sum.Terms.size() == 1)
    Detours = std::min(Detours, 1);
  Facts Known = factsOf(Sum.Terms.back().Atom);
  for (bool IsDetour : {false, true})
    // The latest facts are the likeliest to matter.
    for (const Ref<Fact> &Each : reverse(Known)) {
      if (IsDetour > Detours || cancelsMore(Sum, Each->Sum) == IsDetour)
        continue;
      std::optional<Resolvent> Next = resolve(Sum, Each->Sum);
      if (!Next)
        continue;
      --Fuel;
      Int Found = search(Next->Sum, Next->Scale == 1 ? Enough : std::nullopt,
                         Detours - IsDetour, Fuel);
      Best = std::min(Best, floorDivide(Found, Next->Scale));
      if (IsDone())
        return Best;
    }
  return Sum.Terms.size() == 1 ? Best
                               : std::min(Best, search(withoutNewest(Sum),
                                                       Enough, Detours, Fuel));
}

Int Knowledge::upperBound(const Linear &Sum, std::optional<Int> Enough,
                          Effort Spent) const {
  int Fuel = !HasRelations     ? 0
             : Spent == Glance ? FuelPerGlance
                               : FuelPerSearch;
  return search(Sum, Enough, Spent, Fuel);
}

bool Knowledge::isAtMost(const Sym &Left, const Sym &Right, Int Gap) const {
  if (numberOf(Left).max(false) + Gap <= numberOf(Right).min(false))
    return true;
  std::optional<Linear> Excess =
      exactly(Left, false).minus(exactly(Right, false));
  return Excess && isAtMostZero(*Excess + Gap);
}

SmallVector<Linear> Knowledge::project(const Linear &Sum, uint64_t Id) const {
  constexpr size_t MaxSteps = 24;
  SmallVector<Linear> Pending{Sum}, Found;
  for (size_t Next = 0; Next < Pending.size() && Next < MaxSteps; ++Next) {
    Linear Own = Pending[Next];
    if (Own.isConstant())
      continue;
    bool IsShared = Own.isBefore(Id);
    if (IsShared)
      Found.push_back(Own);
    // One step among the shared symbols finds what this path has added.
    if (IsShared && Next > 0)
      continue;
    Facts Known = factsOf(Own.Terms.back().Atom);
    for (const Ref<Fact> &Each : reverse(Known))
      if (auto Step = resolve(Own, Each->Sum); Step && Step->Scale == 1)
        Pending.push_back(std::move(Step->Sum));
    if (!IsShared)
      Pending.push_back(withoutNewest(Own));
  }
  return Found;
}

void Knowledge::addFact(const Linear &Sum) {
  if (Sum.isConstant())
    return;
  Facts &Own = entryFor(Sum.Terms.back().Atom).Own;
  erase_if(Own, [&](const Ref<Fact> &Old) {
    return Old->Sum.Terms == Sum.Terms && Old->Sum.Constant <= Sum.Constant;
  });
  if (Own.size() >= MaxFactsPerSymbol)
    Own.erase(Own.begin());
  Own.push_back(new Fact{{}, Sum});
}

} // namespace hornbeam::abstract
