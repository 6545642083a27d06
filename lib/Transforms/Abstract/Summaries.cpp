//===- Summaries.cpp - Summaries are made and applied ---------------------===//
//
// A function that has used up its share of work is no longer analysed at each
// call. A call that no summary covers widens one, so each is made only a few
// times. A recursive call uses the summary that is being made, which is made
// again until it stands.
//
//===----------------------------------------------------------------------===//

#include "Abstract/Analyser.h"
#include "Abstract/Fixpoint/Widening.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace hornbeam::abstract {

/// The part of a function's last state that its callers need.
static State plainExit(const State &Last, Objects &Table) {
  Viewer Eye{Last.Known, Table};
  State Plain{
      Knowledge(), {}, new Frame{{}, {Eye.detach(Last.Top->Registers[0])}}};
  Last.Blocks.forEach([&](SlotId Id, const Block &Own) {
    if (Own.IsChanged)
      Plain.Blocks.set(Id, Own).detach(Eye);
  });
  return Plain;
}

/// Adds \p New to the one exit of a recursive function. False if that had it.
static bool addExit(Summary &Own, const State &New, Objects &Table,
                    unsigned Patience) {
  if (Own.Exits.empty()) {
    Own.Exits.push_back({New});
    return true;
  }
  State &Old = Own.Exits[0].Plain;
  std::optional<State> Wider = widenPlain(Old, New, Own, Table, Patience);
  if (Wider)
    Old = plainExit(*Wider, Table);
  return Wider.has_value();
}

void Analyser::summarise(const Function &F, Summary &Own, State &Caller) {
  constexpr unsigned MaxRounds = 200;
  Memory Outer = memoryOf(Caller);
  SaveAndRestore Running(Functions[&F].IsBeingSummarised, true);
  SaveAndRestore<Backdrop *> Plain(Behind, &Own);
  SaveAndRestore Collected(Found, &Own.Found);
  SaveAndRestore Named(Context,
                       uint64_t(hash_combine(&Own, Table.IsInCallback)));
  SaveAndRestore Calls(Active, decltype(Active)());
  Own.Exits.clear();
  Own.IsComplete = false;
  uint64_t OutsideSteps = Table.OutsideSteps, GuessesBefore = GuessesUsed;
  for (unsigned Round = 0; !Own.IsComplete; ++Round) {
    if (Round == MaxRounds)
      throw Diverges();
    size_t FirstInner = Tentative.size();
    unsigned Revision = Table.revision();
    Own.start(Outer, {Caller.Known, Table});
    Own.Found = {};
    State Entry = emptyState();
    SmallVector<Scalar> Args;
    for (const Scalar &Each : Own.arguments())
      Args.push_back(
          attach(Viewer{Knowledge(), Table}.detach(Each), Entry.Known));
    bool IsPossible = all_of(Own.rooms(), [&](const Room &Each) {
      std::optional<Linear> Excess = Each.excess(Args, {Entry.Known, Table});
      return !Excess || Entry.Known.assumeAtMostZero(*Excess);
    });
    Disjuncts Returned =
        IsPossible ? runBody(F, Args, std::move(Entry)) : Disjuncts();

    Own.IsComplete = !Own.hasGrown();
    Own.Revision = Table.OutsideSteps != OutsideSteps ? std::optional(Revision)
                                                      : std::nullopt;
    if (!Own.UsedAt) {
      Own.Exits.clear();
      for (State &Each : make_second_range(Returned))
        Own.Exits.push_back(
            {plainExit(Each, Table),
             Return(Args, Each, Own, Table).findConsumptions(Own.rooms())});
      continue;
    }
    for (const State &Each : make_second_range(Returned))
      Own.IsComplete &=
          !addExit(Own, plainExit(Each, Table), Table, Level.Patience);
    Own.IsComplete &=
        *Own.UsedAt == Own.footprint() && Revision == Table.revision();
    // They rest on what was only a guess at this one.
    for (Summary *Inner : ArrayRef(Tentative).drop_front(FirstInner))
      Inner->IsComplete = false;
    Tentative.resize(FirstInner);
  }
  Own.stop();
  Own.IsTentative = GuessesUsed != GuessesBefore;
  if (Own.IsTentative)
    Tentative.push_back(&Own);
}

Analyser::Disjuncts Analyser::apply(const Summary &Own, ArrayRef<Scalar> Args,
                                    State Now) {
  if (!Own.isRunning())
    Found->add(Own.Found);
  Table.OutsideSteps += Own.Revision.has_value();
  Disjuncts Returned;
  for (const Summary::Exit &Each : Own.Exits) {
    const State &Exit = Each.Plain;
    State After = History.split(Now);
    Scalar Result = Viewer{Exit.Known, Table}.detach(Exit.Top->Registers[0]);
    After.Top = new Frame{{}, {attach(Result, After.Known)}, After.Top};
    // An object can end only once all pointers to it are in place.
    SmallVector<SlotId> Changed;
    Exit.Blocks.forEach([&](SlotId Id, const Block &New) {
      // That object belongs to another caller.
      if (!Table[Id].IsOlder && Own.expects(Id) && !memoryOf(Now).find(Id))
        return;
      After.Blocks.set(Id, New).detach({Exit.Known, Table});
      Changed.push_back(Id);
    });
    Return Resumed(Args, After, *Behind, Table);
    if (!all_of(Each.Consumptions, [&](const Consumption &Known) {
          return Resumed.assume(Known);
        }))
      continue;
    for (SlotId Id : Changed)
      memoryOf(After).collect(Id);
    Work += Changed.size();
    Returned.emplace_back(0, std::move(After));
  }
  return Returned;
}

Analyser::Disjuncts Analyser::useSummary(const Function &F,
                                         ArrayRef<Scalar> Args, State Now,
                                         unsigned MaxSummaries) {
  Viewer Eye{Now.Known, Table};
  Memory Actual = memoryOf(Now);
  std::list<Summary> &All = Summaries[&F];
  auto Covers = [&](const Summary &Each) {
    Work += Each.footprint();
    return Each.covers(Args, Actual, Eye);
  };
  if (auto Outer = find_if(All, std::mem_fn(&Summary::isRunning));
      Outer != All.end()) {
    ++GuessesUsed;
    Outer->UsedAt = Outer->UsedAt.value_or(Outer->footprint());
    if (Covers(*Outer))
      return apply(*Outer, Args, std::move(Now));
    Outer->admit(Args, Actual, Eye, Level.Patience);
    return {};
  }

  auto Chosen = find_if(All, Covers);
  if (Chosen == All.end()) {
    Chosen = find_if(
        All, [&](const Summary &Each) { return Each.resembles(Args, Eye); });
    if (Chosen == All.end() && All.size() < MaxSummaries) {
      Chosen = All.emplace(All.begin(), Args, Eye);
    } else {
      Chosen = Chosen == All.end() ? std::prev(All.end()) : Chosen;
      Chosen->admit(Args, Actual, Eye, Level.Patience);
    }
  }
  if (!Chosen->IsComplete || Chosen->hasGrown() ||
      Chosen->Revision.value_or(Table.revision()) != Table.revision())
    summarise(F, *Chosen, Now);
  GuessesUsed += Chosen->IsTentative;
  return apply(*Chosen, Args, std::move(Now));
}

} // namespace hornbeam::abstract
