//===- Invariants.cpp - Values are recorded -------------------------------===//

#include "Abstract/Invariants.h"

using namespace llvm;

namespace hornbeam::abstract {

void ValueSet::add(Viewer Eye, const Scalar &Value) {
  if (Value.Bits) {
    Number Own = Eye.Known.tightNumberOf(Value.Bits);
    Numbers = Numbers ? Numbers->join(Own) : Own;
  }
  if (!Value.Address)
    return;
  for (const Target &Each : Eye.targetsOf(Value)) {
    MayBeAnywhere |= Each.Slot == Unknown || Each.Slot == Invalid;
    MayDangle |= Each.Slot == Dangling;
    if (!Each.Offset)
      continue;
    Number Own = Eye.Known.tightNumberOf(Each.Offset);
    Number &All =
        Offsets.try_emplace(Eye.Table[Each.Slot].Site, Own).first->second;
    All = All.join(Own);
  }
}

} // namespace hornbeam::abstract
