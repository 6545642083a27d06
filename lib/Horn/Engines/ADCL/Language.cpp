//===- Language.cpp - Regular languages of clause sequences ---------------===//

#include "Language.h"
#include "llvm/ADT/STLExtras.h"

namespace hornbeam::adcl {

Language::Language(unsigned Letter)
    : Letters{Letter}, Successors(1), First{0}, Last{0} {}

void Language::append(const Language &Suffix) {
  size_t Offset = Letters.size();
  auto Shifted = [&](const States &Original) {
    States Result;
    for (size_t State : Original)
      Result.insert(State + Offset);
    return Result;
  };
  llvm::append_range(Letters, Suffix.Letters);
  for (const States &Next : Suffix.Successors)
    Successors.push_back(Shifted(Next));
  for (size_t State : Last)
    Successors[State].merge(Shifted(Suffix.First));
  if (Offset == 0)
    First = Suffix.First;
  Last = Shifted(Suffix.Last);
}

Language Language::repeated() const {
  Language Result = *this;
  for (size_t State : Last)
    Result.Successors[State].insert(First.begin(), First.end());
  return Result;
}

// Runs Other beside the subset construction of this automaton, and looks for a
// word that only Other accepts.
bool Language::includes(const Language &Other) const {
  std::set<std::pair<size_t, States>> Seen;
  std::vector<std::pair<size_t, States>> Pending;
  auto Advance = [&](const States &Theirs, const States &Ours) {
    for (size_t State : Theirs) {
      States Matching;
      for (size_t Candidate : Ours)
        if (Letters[Candidate] == Other.Letters[State])
          Matching.insert(Candidate);
      if (Seen.emplace(State, Matching).second)
        Pending.emplace_back(State, std::move(Matching));
    }
  };

  Advance(Other.First, First);
  while (!Pending.empty()) {
    auto [Theirs, Ours] = std::move(Pending.back());
    Pending.pop_back();
    bool Accepts =
        llvm::any_of(Ours, [&](size_t S) { return Last.contains(S); });
    if (Ours.empty() || (Other.Last.contains(Theirs) && !Accepts))
      return false;
    States Next;
    for (size_t State : Ours)
      Next.insert(Successors[State].begin(), Successors[State].end());
    Advance(Other.Successors[Theirs], Next);
  }
  return true;
}

} // namespace hornbeam::adcl
