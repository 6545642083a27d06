//===- Inputs.cpp - The values that a trace supplies ----------------------===//

#include "Core/Inputs.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam {
namespace {

using Values = std::vector<mpz_class>;

/// Whether \p Next is \p R's pattern after \p Times repetitions.
bool continues(const Run &R, const mpz_class &Times, ArrayRef<mpz_class> Next) {
  return Next.size() == R.First.size() &&
         llvm::all_of(llvm::seq(Next.size()), [&](size_t I) {
           return Next[I] == R.First[I] + Times * R.Step[I];
         });
}

Run progression(ArrayRef<mpz_class> First, ArrayRef<mpz_class> Second) {
  Run R{1, First, Values(First.size())};
  for (auto [Step, From, To] : llvm::zip(R.Step, First, Second))
    Step = To - From;
  return R;
}

/// Finds the stretches of \p List that repeat with a short period.
void compress(ArrayRef<mpz_class> List, std::vector<Run> &Runs) {
  constexpr size_t MaxPeriod = 16, MinRepetitions = 4;
  bool LastIsPlain = false;
  while (!List.empty()) {
    Run Best{1, {List.front()}, {0}};
    auto Covered = [](const Run &R) {
      return R.Count.get_ui() * R.First.size();
    };
    for (size_t Period = 1; Period <= std::min(MaxPeriod, List.size());
         ++Period) {
      Run R = progression(List.take_front(Period), List.drop_front(Period));
      while (
          continues(R, R.Count, List.drop_front(Covered(R)).take_front(Period)))
        ++R.Count;
      if (R.Count >= MinRepetitions && Covered(R) > Covered(Best))
        Best = std::move(R);
    }
    List = List.drop_front(Covered(Best));
    if (std::exchange(LastIsPlain, Best.Count == 1) && LastIsPlain) {
      Runs.back().First.push_back(Best.First.front());
      Runs.back().Step.emplace_back(0);
    } else {
      Runs.push_back(std::move(Best));
    }
  }
}

/// Lists one source's values, without unrolling the repetitions in which they
/// are constant or grow evenly.
class Collector {
public:
  explicit Collector(function_ref<bool(const Event &)> Selects)
      : Selects(Selects) {}

  std::vector<Run> collect(ArrayRef<TraceItem> Items) {
    std::vector<Run> Runs;
    Values Plain;
    for (const TraceItem &Item : Items) {
      if (!isRelevant(Item))
        continue;
      if (!Item.What) {
        compress(std::exchange(Plain, {}), Runs);
        repeat(Item, Runs);
      } else if (evaluate(Item.Guard, 1) != 0) {
        for (const Term &Value : Item.Values)
          Plain.push_back(evaluate(Value, 0));
      }
    }
    compress(Plain, Runs);
    return Runs;
  }

  bool IsComplete = true;

private:
  bool isRelevant(const TraceItem &Item) const {
    return Item.What ? Selects(*Item.What)
                     : llvm::any_of(Item.Body, [&](const TraceItem &Inner) {
                         return isRelevant(Inner);
                       });
  }

  mpz_class evaluate(const Term &T, int Default) const {
    if (T.isNull() || groundValue(T))
      return groundValue(T).value_or(Default);
    return groundValue(simplify(substitute(T, Indices, Positions)))
        .value_or(Default);
  }

  std::vector<Run> iteration(const TraceItem &Loop, const mpz_class &Position) {
    Indices.push_back(Loop.Index);
    Positions.push_back(integer(Position));
    std::vector<Run> Runs = collect(Loop.Body);
    Indices.pop_back();
    Positions.pop_back();
    return Runs;
  }

  /// The values one by one; nothing if there are many.
  static std::optional<Values> spellOut(ArrayRef<Run> Runs) {
    constexpr size_t MaxValues = 256;
    Values List;
    for (const Run &R : Runs)
      for (mpz_class Times = 0; Times < R.Count; ++Times) {
        if (List.size() > MaxValues)
          return std::nullopt;
        for (auto [First, Step] : llvm::zip_equal(R.First, R.Step))
          List.emplace_back(First + Times * Step);
      }
    return List;
  }

  /// One run for the whole loop, if a few iterations all agree with it.
  std::optional<Run> summarise(const TraceItem &Loop, const mpz_class &Count) {
    std::vector<std::pair<mpz_class, std::vector<Run>>> Samples;
    for (const mpz_class &At :
         Values{0, 1, 2, 3, Count / 2, Count - 2, Count - 1})
      Samples.emplace_back(At, iteration(Loop, At));

    std::optional<Values> First = spellOut(Samples[0].second);
    std::optional<Values> Second = spellOut(Samples[1].second);
    if (First && Second) {
      Run R = progression(*First, *Second);
      R.Count = Count;
      if (llvm::all_of(Samples, [&](const auto &Sample) {
            std::optional<Values> List = spellOut(Sample.second);
            return List && continues(R, Sample.first, *List);
          }))
        return R;
      return std::nullopt;
    }

    // An inner loop that always gives the same few values.
    if (Samples[0].second.size() != 1)
      return std::nullopt;
    Run Inner = Samples[0].second.front();
    bool IsSame = llvm::all_of(Samples, [&](const auto &Sample) {
      const std::vector<Run> &Runs = Sample.second;
      return Runs.size() == 1 && Runs[0].Count == Inner.Count &&
             Runs[0].First == Inner.First &&
             Runs[0].Step == Values(Inner.First.size());
    });
    Inner.Count *= Count;
    return IsSame ? std::optional(Inner) : std::nullopt;
  }

  void repeat(const TraceItem &Loop, std::vector<Run> &Runs) {
    constexpr unsigned MinSummarised = 8, MaxUnrolled = 50000;
    mpz_class Count = evaluate(Loop.Count, 0);
    if (auto Whole =
            Count >= MinSummarised ? summarise(Loop, Count) : std::nullopt) {
      if (!Whole->First.empty())
        Runs.push_back(std::move(*Whole));
      return;
    }
    for (mpz_class At = 0; At < Count && IsComplete; ++At) {
      IsComplete = ++Unrolled < MaxUnrolled;
      llvm::append_range(Runs, iteration(Loop, At));
    }
  }

  function_ref<bool(const Event &)> Selects;
  Terms Indices, Positions;
  size_t Unrolled = 0;
};

} // namespace

mpz_class Stream::at(uint64_t Position) const {
  size_t Which = llvm::upper_bound(Ends, mpz_class(Position)) - Ends.begin();
  if (Which == Runs.size())
    return 0;
  const Run &R = Runs[Which];
  uint64_t Offset = Position - (Which ? Ends[Which - 1].get_ui() : 0);
  size_t Slot = Offset % R.First.size();
  return R.First[Slot] + R.Step[Slot] * (Offset / R.First.size());
}

Stream &InputStreams::find(const std::string &Name,
                           const llvm::Instruction *At) {
  auto [It, IsNew] = Known.try_emplace({Name, At});
  Stream &S = It->second;
  if (!IsNew)
    return S;
  S.From = It->first;
  auto Selects = [&](const Event &E) {
    if (E.What == Event::Kind::Input)
      return !At && E.Text == Name;
    return E.At == At &&
           (E.What == Event::Kind::Read || E.What == Event::Kind::Arbitrary);
  };
  Collector All(Selects);
  S.Runs = All.collect(Source.Items);
  S.IsComplete = All.IsComplete && Source.IsComplete;
  for (const Run &R : S.Runs)
    S.Ends.emplace_back((S.Ends.empty() ? 0 : S.Ends.back()) +
                        R.Count * R.First.size());
  return S;
}

void InputStreams::set(const InputSource &From, uint64_t Position,
                       const mpz_class &Value) {
  Stream &S = find(From.first, From.second);
  S.Runs.resize(1, {1, {}, {}});
  Run &Plain = S.Runs.front();
  size_t Size = std::max<size_t>(Plain.First.size(), Position + 1);
  Plain.First.resize(Size);
  Plain.Step.resize(Size);
  Plain.First[Position] = Value;
  S.Ends = {Size};
}

const Stream &InputStreams::ofFunction(const std::string &Name) {
  return find(Name, nullptr);
}

const Stream &InputStreams::ofInstruction(const llvm::Instruction &I) {
  return find("", &I);
}

} // namespace hornbeam
