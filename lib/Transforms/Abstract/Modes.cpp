//===- Modes.cpp - An invariant for each mode of a state machine ----------===//
//
// A protocol or a scheduler keeps its mode in a few variables, and one
// invariant for all modes says nothing. So this analysis keeps states apart
// while their constants differ. Those at the head of a loop are plain, as each
// may have to cover what comes from any other.
//
//===----------------------------------------------------------------------===//

#include "Abstract/Analyser.h"
#include "Abstract/Fixpoint/Widening.h"
#include <set>

using namespace llvm;

namespace hornbeam::abstract {

/// A variable that has had more values at one head is a counter, and no mode.
constexpr size_t MaxValues = 48;

SmallVector<std::optional<uint64_t>>
Analyser::constantsOf(State &Now, ArrayRef<unsigned> Registers) {
  SmallVector<std::optional<uint64_t>> All;
  auto Add = [&](const Sym &Value) {
    std::optional<uint64_t> &Own = All.emplace_back();
    if (Value)
      if (Number Values = Now.Known.numberOf(Value); Values.constant())
        Own = Values.constant()->getLimitedValue();
  };
  for (unsigned Each : Registers)
    Add(Now.Top->Registers[Each].Bits);
  for (SlotId Id : SmallGlobals) {
    const Block *Own = memoryOf(Now).find(Id);
    Add(Own->wholeValue({Now.Known, Table}, *Table[Id].Size));
  }
  Work += All.size() / 4;
  return All;
}

/// A copy that shares no symbol with anything, and knows no relation.
static State plainCopy(State Own, Objects &Table) {
  Viewer Eye{Own.Known, Table};
  for (Ref<Frame> *At = &Own.Top; *At; At = &(*At)->Caller)
    for (Scalar &Each : unshare(*At).Registers)
      Each = Eye.detach(Each);
  State Plain{Knowledge(), {}, Own.Top, Own.Fork};
  Own.Blocks.forEach([&](SlotId Id, const Block &Each) {
    Plain.Blocks.set(Id, Each).detach(Eye);
  });
  return Plain;
}

namespace {

/// The states at the head of one loop.
class Modes {
public:
  Modes(Backdrop &Behind, Objects &Table, unsigned Patience)
      : Behind(Behind), Table(Table), Patience(Patience) {}

  void add(SmallVector<std::optional<uint64_t>> Constants, State New) {
    Seen.resize(Constants.size());
    for (auto [Own, Earlier] : zip_equal(Constants, Seen))
      if (Earlier.size() >= MaxValues)
        Own.reset();
      else if (Own)
        Earlier.insert(*Own);
    New = plainCopy(std::move(New), Table);
    auto [It, IsNew] = All.try_emplace(std::move(Constants), New);
    if (!IsNew) {
      std::optional<State> Wider =
          widenPlain(It->second, New, Behind, Table, Patience);
      if (!Wider)
        return;
      It->second = plainCopy(std::move(*Wider), Table);
    }
    Pending.insert(&It->second);
  }

  /// Those that have not been run since they last grew.
  SetVector<const State *> Pending;

private:
  Backdrop &Behind;
  Objects &Table;
  const unsigned Patience;
  std::map<SmallVector<std::optional<uint64_t>>, State> All;
  std::vector<std::set<uint64_t>> Seen;
};

} // namespace

void Analyser::solveByModes(unsigned Head, State Entry) {
  ArrayRef<unsigned> Variables = Top->Code.Segments[Head].Variables;
  for (unsigned Revision = UINT_MAX;
       std::exchange(Revision, Table.revision()) != Table.revision();) {
    Modes Known(*Behind, Table, Level.Patience);
    Known.add(constantsOf(Entry, Variables), Entry);
    while (!Known.Pending.empty()) {
      if (Work > Level.WorkForModes)
        throw Diverges();
      State Start = *Known.Pending.pop_back_val();
      Start.Fork = History.split(Entry).Fork;
      Pass Done = runPass(Head, plainCopy(std::move(Start), Table));
      accept(Done);
      for (State &Back : make_second_range(Done.BackByMode)) {
        Back.Blocks.forEach([&](SlotId, const Block &) { ++Work; });
        Known.add(constantsOf(Back, Variables), Back);
      }
    }
  }
}

} // namespace hornbeam::abstract
