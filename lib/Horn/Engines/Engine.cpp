//===- Engine.cpp - The context of an engine ------------------------------===//

#include "hornbeam/Horn/Engines/Engine.h"
#include "hornbeam/Horn/Engines/Exchange.h"

namespace hornbeam {

std::optional<Model> EngineContext::newInvariants() const {
  std::optional<Model> New = Peers ? Peers->receiveInvariants() : std::nullopt;
  if (New)
    count("invariants received");
  return New;
}

} // namespace hornbeam
