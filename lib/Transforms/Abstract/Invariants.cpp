//===- Invariants.cpp - Values are recorded -------------------------------===//

#include "Abstract/Invariants.h"
#include "Verify/Facts.h"

using namespace llvm;

namespace hornbeam::abstract {

void ValueSet::add(Viewer Eye, const Scalar &Value) {
  auto Include = [&](Number &All, const Number &Own) {
    if (!All.contains(Own))
      All = All.join(Own);
  };
  if (Value.Bits) {
    Number Own = Eye.Known.numberOf(Value.Bits);
    Include(Numbers ? *Numbers : Numbers.emplace(Own), Own);
  }
  if (!Value.Address)
    return;
  for (const Target &Each : Eye.targetsOf(Value)) {
    MayBeAnywhere |= Each.Slot == Unknown || Each.Slot == Invalid;
    MayDangle |= Each.Slot == Dangling;
    for (auto [BySite, Part] :
         {std::pair(&Offsets, Each.Offset), {&Sizes, Each.Size}})
      if (Part) {
        Number Own = Eye.Known.numberOf(Part);
        Include(
            BySite->try_emplace(Eye.Table[Each.Slot].Site, Own).first->second,
            Own);
      }
  }
}

hornbeam::Facts toFacts(const Invariants &All) {
  hornbeam::Facts Found;
  for (const auto &[V, Own] : All) {
    if (isa<BasicBlock>(V))
      Found.Blocks.insert(V);
    if (V->getType()->isIntegerTy() && Own.Numbers &&
        !Own.Numbers->range().isFullSet())
      Found.Integers.try_emplace(V, Own.Numbers->range());
    if (!V->getType()->isPointerTy() || Own.MayBeAnywhere || Own.MayDangle)
      continue;
    for (const auto &[Site, Offsets] : Own.Offsets)
      Found.Pointers[V].push_back(
          {Site, Offsets.range(),
           (Site ? Own.Sizes.at(Site) : Offsets).range()});
  }
  return Found;
}

} // namespace hornbeam::abstract
