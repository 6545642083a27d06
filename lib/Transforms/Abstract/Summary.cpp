//===- Summary.cpp - The calls that a summary covers ----------------------===//

#include "Abstract/Summary.h"

using namespace llvm;

namespace hornbeam::abstract {

Summary::Summary(ArrayRef<Scalar> Args, Viewer Eye) {
  for (const Scalar &Each : Args)
    Own.Args.push_back(Eye.detach(Each));
  Own.Rooms = findRooms(Args, Eye);
}

static std::optional<Block> plainBlock(const Memory &From, SlotId Id,
                                       Viewer Eye) {
  const Block *Found = From.find(Id);
  if (!Found)
    return std::nullopt;
  Block Plain = *Found;
  Plain.detach(Eye);
  Plain.IsChanged = false;
  return Plain;
}

const Block *Summary::find(SlotId Id) {
  auto It = Own.Blocks.find(Id);
  if (It == Own.Blocks.end())
    It = Own.Blocks.emplace(Id, plainBlock(Caller->first, Id, Caller->second))
             .first;
  return It->second ? &*It->second : nullptr;
}

bool Summary::expects(SlotId Id) const {
  auto It = Own.Blocks.find(Id);
  return It != Own.Blocks.end() && It->second;
}

bool Summary::resembles(ArrayRef<Scalar> Others, Viewer Eye) const {
  return all_of(zip_equal(Own.Args, Others), [&](const auto &Pair) {
    const auto &[Mine, Other] = Pair;
    return !Mine.Address || equal(Mine.Address->All, Eye.targetsOf(Other),
                                  [](const Target &X, const Target &Y) {
                                    return X.Slot == Y.Slot;
                                  });
  });
}

bool Summary::covers(ArrayRef<Scalar> Others, const Memory &Actual,
                     Viewer Eye) const {
  Knowledge Nothing;
  Merger Test({Nothing, Eye.Table});
  Test.IsTest = true;
  for (auto [Mine, Other] : zip_equal(Own.Args, Others))
    Test.plain(Mine, Eye.detach(Other));
  for (const Room &Each : Own.Rooms)
    Test.HasGrown = Test.HasGrown || !Each.holds(Others, Eye);
  for (const auto &[Id, Mine] : Own.Blocks) {
    if (Test.HasGrown)
      return false;
    std::optional<Block> Other = plainBlock(Actual, Id, Eye);
    if (Other && !Mine)
      return false;
    if (Other)
      Block::merge(Test, *Mine, *Other);
  }
  return !Test.HasGrown;
}

void Summary::admit(ArrayRef<Scalar> Others, const Memory &Actual, Viewer Eye,
                    unsigned Patience) {
  if (!Next)
    Next = Own;
  erase_if(Next->Rooms,
           [&](const Room &Each) { return !Each.holds(Others, Eye); });
  Knowledge Nothing;
  Merger Rule({Nothing, Eye.Table});
  // An argument grows with each round of its caller's loops, and is seldom
  // safe once it is widened.
  Rule.Patience = 1 + 4 * Patience;
  for (auto [Mine, Other] : zip_equal(Next->Args, Others))
    Mine = Rule.plain(Mine, Eye.detach(Other));
  Rule.Patience = 1 + Patience;
  // The footprint may have grown since the last such call.
  Next->Blocks.insert(Own.Blocks.begin(), Own.Blocks.end());
  for (auto &[Id, Mine] : Next->Blocks)
    if (std::optional<Block> Other = plainBlock(Actual, Id, Eye)) {
      Mine = Mine ? Block::merge(Rule, *Mine, *Other) : *Other;
      Mine->detach({Nothing, Eye.Table});
    }
}

void Summary::start(const Memory &From, Viewer Eye) {
  if (Next)
    Own = *std::exchange(Next, std::nullopt);
  Caller.emplace(From, Eye);
  UsedAt.reset();
}

} // namespace hornbeam::abstract
