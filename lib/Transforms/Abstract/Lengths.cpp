//===- Lengths.cpp - Buffers, their lengths, and what is used of them -----===//

#include "Abstract/Lengths.h"

using namespace llvm;

namespace hornbeam::abstract {

static bool isCount(const Scalar &Value) {
  return Value.Bits && Value.Bits->isLinear() && Value.Bits->width() > 1;
}

static std::optional<Target> soleObject(const Scalar &Value, Viewer Eye) {
  Targets All = Value.Address ? Eye.targetsOf(Value) : Targets();
  return All.size() == 1 && All[0].isObject() ? std::optional(All[0])
                                              : std::nullopt;
}

std::optional<Linear> Room::excess(ArrayRef<Scalar> Args, Viewer Eye) const {
  std::optional<Target> Start = soleObject(Args[Buffer], Eye);
  if (!Start)
    return std::nullopt;
  auto SumOf = [&](const Sym &Value) {
    return Eye.Known.exactly(Value, /*IsSigned=*/false);
  };
  std::optional<Linear> End =
      SumOf(Start->Offset).plus(SumOf(Args[Length].Bits), ElementSize);
  return End ? End->minus(SumOf(Start->Size)) : End;
}

bool Room::holds(ArrayRef<Scalar> Args, Viewer Eye) const {
  std::optional<Linear> Sum = excess(Args, Eye);
  return Sum && Eye.Known.isAtMostZero(*Sum);
}

std::vector<Room> findRooms(ArrayRef<Scalar> Args, Viewer Eye) {
  std::vector<Room> Found;
  for (unsigned Buffer : seq(Args.size())) {
    std::optional<Target> Start = soleObject(Args[Buffer], Eye);
    if (!Start || !Eye.Known.hasRelations())
      continue;
    const std::optional<Linear> &Size = Start->Size->Form;
    Int Factor = Size && !Size->isConstant() ? Size->Terms.back().Factor : 1;
    for (unsigned Length : seq(Args.size()))
      if (Room Guess{Buffer, Length, magnitude(Factor)};
          isCount(Args[Length]) && Guess.holds(Args, Eye))
        Found.push_back(Guess);
  }
  return Found;
}

bool hasVariableRoom(ArrayRef<Scalar> Args, Viewer Eye) {
  return any_of(findRooms(Args, Eye), [&](const Room &Each) {
    return !Eye.Known.numberOf(Args[Each.Length].Bits).constant();
  });
}

std::vector<Consumption::Part> Return::findOutputs() const {
  Viewer Eye{Now.Known, Table};
  std::vector<Consumption::Part> Found;
  if (const Scalar &Result = Now.Top->Registers[0];
      isCount(Result) && !Now.Known.numberOf(Result.Bits).is(0))
    Found.push_back({std::nullopt, Result.Bits->width()});
  for (unsigned Pointer : seq(Args.size())) {
    std::optional<Target> At = soleObject(Args[Pointer], Eye);
    const Block *Holder = At ? Now.Blocks.find(At->Slot) : nullptr;
    if (Holder && Holder->IsChanged && At->Offset->constant())
      if (Scalar Value =
              Holder->exactCellAt(At->Offset->constant()->getZExtValue());
          isCount(Value))
        Found.push_back({Pointer, Value.Bits->width()});
  }
  return Found;
}

std::optional<Linear> Return::excess(const Consumption &Subject) {
  std::optional<Linear> Sum =
      -Now.Known.exactly(Args[Subject.Length].Bits, /*IsSigned=*/false) +
      -Subject.Slack;
  for (const Consumption::Part &Each : Subject.Parts) {
    Type *Ty = IntegerType::get(Table.Code.IR->getContext(), Each.Width);
    Sym Terminator;
    Scalar Value = Each.Pointer
                       ? Heap.load(Args[*Each.Pointer], *Ty, Terminator)
                       : Now.Top->Registers[0];
    if (Sum)
      Sum = Sum->plus(Now.Known.exactly(Value.Bits, /*IsSigned=*/false));
  }
  return Sum;
}

std::vector<Consumption> Return::findConsumptions(ArrayRef<Room> Rooms) {
  // Anything more only repeats the intervals.
  constexpr Int MaxSlack = 1;
  std::vector<Consumption> Found;
  auto Try = [&](Consumption Guess) {
    std::optional<Linear> Sum = excess(Guess);
    Guess.Slack = Sum ? Now.Known.upperBound(*Sum) : MaxSlack + 1;
    if (Guess.Slack <= MaxSlack)
      Found.push_back(Guess);
    return Guess.Slack <= MaxSlack;
  };
  SmallSetVector<unsigned, 2> Lengths;
  for (const Room &Each : Rooms)
    Lengths.insert(Each.Length);
  for (unsigned Length : Lengths) {
    std::vector<Consumption::Part> Bounded;
    for (const Consumption::Part &Each : findOutputs()) {
      if (!Try({{Each}, Length}))
        continue;
      for (const Consumption::Part &Other : Bounded)
        Try({{Other, Each}, Length});
      Bounded.push_back(Each);
    }
  }
  return Found;
}

bool Return::assume(const Consumption &Known) {
  std::optional<Linear> Sum = excess(Known);
  return !Sum || Now.Known.assumeAtMostZero(*Sum);
}

} // namespace hornbeam::abstract
