//===- Landmarks.cpp - Thresholds from the tests that a loop makes --------===//

#include "Abstract/Fixpoint/Landmarks.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace hornbeam::abstract {

unsigned trackOf(const Symbol &Value) {
  unsigned Track = Value.Track;
  if (Value.Form)
    for (const Term &Each : Value.Form->Terms)
      Track = std::max(Track, Each.Atom->Track);
  return Track;
}

unsigned Landmarks::add(unsigned Outer) {
  Tracks.push_back({Outer < Tracks.size() ? Outer : 0});
  return Tracks.size() - 1;
}

void Landmarks::dropFrom(unsigned First) {
  Tracks.resize(First);
  Failures.erase(Failures.lower_bound({{First, INT64_MIN}}), Failures.end());
}

template <typename T, typename List>
static void addOnce(List &All, const T &New, size_t Most) {
  if (All.size() < Most && !is_contained(All, New))
    All.push_back(New);
}

void Landmarks::noteGap(const Knowledge &Known, CmpInst::Predicate Test,
                        const Linear &Gap) {
  constexpr size_t MaxStops = 12, MaxLimits = 3;
  bool IsEquality = CmpInst::isEquality(Test);
  // The test tells a gap up to this from any greater one.
  Int Edge =
      -Int(!IsEquality && (ICmpInst::isLT(Test) || ICmpInst::isGE(Test)));
  for (const Term &Each : Gap.Terms) {
    std::optional<Linear> Rest =
        Each.Atom->Track != 0 ? Gap.minus({{Each}}) : std::nullopt;
    if (!Rest)
      continue;
    Linear Turn = Each.Factor > 0 ? -*Rest + Edge : *Rest + -Edge;
    Limit New{Turn + (!IsEquality && Each.Factor > 0),
              Turn + -Int(!IsEquality && Each.Factor < 0)};
    Int Scale = magnitude(Each.Factor);
    for (unsigned Id = Each.Atom->Track; Id != 0 && Id < Tracks.size();
         Id = Tracks[Id].Outer) {
      Track &Own = Tracks[Id];
      addOnce(Own.UpwardStops,
              -floorDivide(-Known.roughBounds(New.Upward).Most, Scale),
              MaxStops);
      addOnce(Own.DownwardStops,
              floorDivide(Known.roughBounds(New.Downward).Least, Scale),
              MaxStops);
      if (Scale == 1 && !Turn.isConstant())
        addOnce(Own.Limits, New, MaxLimits);
    }
  }
}

void Landmarks::noteTest(const Knowledge &Known, CmpInst::Predicate Test,
                         const Sym &Left, const Sym &Right) {
  if (!Left->isLinear() || Left->width() == 1 ||
      (trackOf(*Left) == 0 && trackOf(*Right) == 0))
    return;
  bool IsSigned = CmpInst::isEquality(Test) ? prefersSigned(*Left)
                                            : CmpInst::isSigned(Test);
  auto SumOf = [&](const Sym &Value) {
    return Value->Form ? *Value->Form : Known.exactly(Value, IsSigned);
  };
  if (std::optional<Linear> Gap = SumOf(Left).minus(SumOf(Right)))
    noteGap(Known, Test, *Gap);
  // A variable that moves in step with another may yet come apart from it.
  if (Left->Track != 0 && Left->Form)
    if (std::optional<Linear> Gap =
            Linear::of(Left, IsSigned).minus(SumOf(Right)))
      noteGap(Known, Test, *Gap);
}

ArrayRef<Landmarks::Limit> Landmarks::limitsOf(const Symbol &Value) const {
  return Value.Track < Tracks.size() ? ArrayRef(Tracks[Value.Track].Limits)
                                     : ArrayRef<Limit>();
}

Landmarks::Shape Landmarks::shapeOf(const Linear &Fact) {
  Shape Own;
  for (const Term &Each : Fact.Terms)
    Own.emplace_back(Each.Atom->Track != 0 ? Each.Atom->Track
                                           : -int64_t(Each.Atom->Id),
                     Each.Factor);
  sort(Own, std::greater());
  return Own;
}

void Landmarks::noteFailure(const Linear &Fact) { ++Failures[shapeOf(Fact)]; }

bool Landmarks::hasFailed(const Linear &Fact) const {
  // The first bound is often that of the first iteration alone.
  constexpr unsigned Chances = 2;
  auto It = Failures.find(shapeOf(Fact));
  return It != Failures.end() && It->second >= Chances;
}

} // namespace hornbeam::abstract
