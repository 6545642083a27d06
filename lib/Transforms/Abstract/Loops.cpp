//===- Loops.cpp - Unrolling, widening and narrowing ----------------------===//

#include "Abstract/Analyser.h"
#include "Abstract/Fixpoint/Widening.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace hornbeam::abstract {

Analyser::Pass Analyser::runPass(unsigned Head, std::optional<State> Start) {
  Pass Own{Head, Top->Code.Segments[Head].LoopEnd, Table.revision()};
  SaveAndRestore Innermost(Top->Loop, &Own);
  SaveAndRestore Provisional(Found, &Own.Found);
  if (Start)
    Top->Waiting[Head].emplace_back(0, std::move(*Start));
  runSegments(Head, Own.End);
  return Own;
}

void Analyser::accept(Pass &Done) {
  Found->add(Done.Found);
  for (auto &[To, Leaving] : Done.Exits)
    deliver(To, std::move(Leaving));
}

std::optional<Analyser::Pass> Analyser::unroll(unsigned Head, State &Entry) {
  // The objects of later iterations share their slots.
  constexpr unsigned MaxNamedIterations = 32;
  uint64_t Start = Work, Before = Wasted.lookup(&Top->Code.Segments[Head]);
  unsigned Unsure = 0;
  for (unsigned Done = 0;; ++Done) {
    if (Done < MaxNamedIterations)
      Context = hash_value(Context);
    Pass Next = runPass(Head, History.split(Entry));
    Unsure += !Next.Exits.empty();
    bool IsAffordable = Before + (Work - Start) < 2 * Level.UnrolledWork &&
                        Work - Start < Level.UnrolledWork &&
                        Unsure < Level.UnsureIterations;
    if (Next.Back && Done >= Level.PeeledIterations &&
        !(Next.IsCounted && IsAffordable)) {
      HasHitLimit |= Next.IsCounted;
      Wasted[&Top->Code.Segments[Head]] +=
          Done > Level.PeeledIterations ? Work - Start : 0;
      return Next;
    }
    accept(Next);
    if (!Next.Back)
      return std::nullopt;
    Entry = std::move(*Next.Back);
  }
}

void Analyser::relate(Join &Both, unsigned Head,
                      const Landmarks *Advice) const {
  ArrayRef<Segment> All = Top->Code.Segments;
  auto IsHead = [](const Segment &Each) { return Each.LoopEnd != 0; };
  Both.IsThorough = Advice && Level.Relations == Precision::Thoroughly;
  if (Level.Relations >= Precision::Everywhere ||
      none_of(All.take_front(All[Head].LoopEnd).drop_front(Head + 1), IsHead))
    Both.relate(Advice);
}

Analyser::Attempt Analyser::resume(unsigned Head, const State &Entry,
                                   const State &Earlier) {
  HasHitLimit = true;
  Join Both(Entry, Earlier, *Behind, Table, History);
  for (const Generalisation::Variable &Each : Both.Found.Variables) {
    Each.New->Track = Marks.add(Each.Left ? trackOf(*Each.Left) : 0);
    Marks[Each.New->Track].Growths = 1;
  }
  relate(Both, Head, &Marks);
  Pass First = runPass(Head, History.split(Both.Result));
  return {std::move(Both.Result), std::move(Both.Found), std::move(First)};
}

void Analyser::widen(const State &Entry, Attempt &Own, unsigned FirstTrack) {
  // Relations that have not settled by the first of these are given up.
  constexpr unsigned MaxRoundsWithRelations = 14, MaxRounds = 200;
  for (unsigned Round = 0; Own.Latest.Back; ++Round) {
    if (covers(Own.Invariant, Own.Unknowns, *Own.Latest.Back, *Behind, Table,
               &Marks) &&
        Own.Latest.Revision == Table.revision())
      return;
    if (Round == MaxRounds)
      throw Diverges();
    Join Next(Entry, *Own.Latest.Back, *Behind, Table, History);
    extrapolate(Own.Invariant, Next, *Behind, Marks, FirstTrack,
                Level.Patience);
    if (Round < MaxRoundsWithRelations + Level.Patience)
      relate(Next, Own.Latest.Head, &Marks);
    Own.Invariant = std::move(Next.Result);
    Own.Unknowns = std::move(Next.Found);
    Own.Latest = runPass(Own.Latest.Head, History.split(Own.Invariant));
  }
}

// What comes back from an invariant, with the entry, is an invariant too.
void Analyser::narrow(const State &Entry, Attempt &Own) {
  if (!Own.Latest.Back)
    return;
  Join Narrowed(Entry, *Own.Latest.Back, *Behind, Table, History);
  relate(Narrowed, Own.Latest.Head, nullptr);
  if (covers(Narrowed.Result, Narrowed.Found, Own.Invariant, *Behind, Table,
             nullptr))
    return;
  Own.Invariant = std::move(Narrowed.Result);
  Pass Last = runPass(Own.Latest.Head, History.split(Own.Invariant));
  Last.Found.MayFail &= Own.Latest.Found.MayFail;
  Own.Latest = std::move(Last);
}

void Analyser::solve(unsigned Head, State Entry) {
  SaveAndRestore Outer(Context);
  Visits &Before = Top->Loops[Head];
  uint64_t Start = Work;
  unsigned FirstTrack = Marks.size();
  // To start afresh each time is exponential in the depth of a nest. To resume
  // loses relations with the variables of the outer loops.
  bool IsHasty =
      Before.Count > 6 * Level.Patience && Before.Spent > Level.RestartedWork;
  std::optional<Attempt> Own;
  if (IsHasty)
    Own = resume(Head, Entry, *Before.Invariant);
  else if (std::optional<Pass> First = unroll(Head, Entry))
    Own = {Entry, {}, std::move(*First)};
  else
    return;

  widen(Entry, *Own, FirstTrack);
  if (!IsHasty)
    narrow(Entry, *Own);
  for (const Generalisation::Variable &Each : Own->Unknowns.Variables)
    if (Each.New->Track >= FirstTrack && Each.New->Track < Marks.size())
      Each.New->Track = Marks[Each.New->Track].Outer;
  Marks.dropFrom(FirstTrack);
  Before = {Before.Count + 1, Before.Spent + Work - Start,
            std::move(Own->Invariant)};
  accept(Own->Latest);
}

void Analyser::runLoop(unsigned Head) {
  Disjuncts Entries = std::exchange(Top->Waiting[Head], {});
  // A goto may enter it in the middle.
  if (any_of(seq(Head, Top->Code.Segments[Head].LoopEnd),
             [&](unsigned At) { return !Top->Waiting[At].empty(); })) {
    Pass Partial = runPass(Head, std::nullopt);
    accept(Partial);
    if (Partial.Back)
      arrive(Entries, {}, std::move(*Partial.Back));
    append_range(Entries, Partial.BackByMode);
  }
  for (State &Entry : make_second_range(Entries))
    if (Level.hasModes())
      solveByModes(Head, std::move(Entry));
    else
      solve(Head, std::move(Entry));
}

} // namespace hornbeam::abstract
