//===- Loops.cpp - Unrolling, widening and narrowing ----------------------===//

#include "Abstract/Analyser.h"
#include "Abstract/Fixpoint/Widening.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace hornbeam::abstract {

Analyser::Pass Analyser::runPass(unsigned Head, std::optional<State> Start) {
  Pass Own{Head, Top->Code.Segments[Head].LoopEnd};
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

void Analyser::solve(unsigned Head, State Entry, Pass Latest) {
  // Relations that have not settled by the first of these are given up.
  constexpr unsigned MaxRoundsWithRelations = 14, MaxRounds = 200;
  unsigned FirstTrack = Marks.size();
  State Invariant = Entry;
  Generalisation Own;
  for (unsigned Round = 0, Revision = UINT_MAX; Latest.Back; ++Round) {
    if (covers(Invariant, Own, *Latest.Back, *Behind, Table, &Marks) &&
        Revision == Table.revision())
      break;
    if (Round == MaxRounds)
      throw Diverges();
    Join Next(Entry, *Latest.Back, *Behind, Table, History);
    extrapolate(Invariant, Next, *Behind, Marks, FirstTrack, Level.Patience);
    if (Round < MaxRoundsWithRelations + Level.Patience)
      Next.relate(&Marks);
    Invariant = std::move(Next.Result);
    Own = std::move(Next.Found);
    Revision = Table.revision();
    Latest = runPass(Head, History.split(Invariant));
  }

  // What comes back from an invariant, with the entry, is an invariant too.
  if (Latest.Back) {
    Join Narrowed(Entry, *Latest.Back, *Behind, Table, History);
    Narrowed.relate();
    if (!covers(Narrowed.Result, Narrowed.Found, Invariant, *Behind, Table,
                nullptr)) {
      Pass Last = runPass(Head, std::move(Narrowed.Result));
      Last.Found.MayFail &= Latest.Found.MayFail;
      Latest = std::move(Last);
    }
  }
  for (const Generalisation::Variable &Each : Own.Variables)
    if (Each.New->Track >= FirstTrack && Each.New->Track < Marks.size())
      Each.New->Track = Marks[Each.New->Track].Outer;
  Marks.dropFrom(FirstTrack);
  accept(Latest);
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
  }
  for (State &Entry : make_second_range(Entries)) {
    SaveAndRestore Outer(Context);
    if (std::optional<Pass> First = unroll(Head, Entry))
      solve(Head, std::move(Entry), std::move(*First));
  }
}

} // namespace hornbeam::abstract
