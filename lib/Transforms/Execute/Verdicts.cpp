//===- Verdicts.cpp - What a run shows, and what it rests on --------------===//

#include "Core/Hints.h"
#include "Execute/Faults.h"

using namespace llvm;

namespace hornbeam::execute {

using core::Primitive;
using End = Execution::End;

void Machine::stop(End How, const std::string &Reason) {
  Result.Result = How;
  Result.EndsAt = Current->Source;
  Result.Reason = Reason;
  throw Stop();
}

static std::string at(const Instruction &I) {
  SourceLocation Where = locate(I);
  return Where.Line ? " at " + Where.str() : "";
}

void Machine::giveUp(const std::string &Reason) {
  stop(End::GivesUp, Reason + at(*Current->Source));
}

Tag Machine::doubt(StringRef Construct) {
  auto [Entry, IsNew] =
      DoubtAt.try_emplace(Current->Source, Tag::Kind::Doubt, Doubts.size());
  if (IsNew)
    Doubts.emplace_back(Current->Source, Construct);
  return Entry->second;
}

std::string Machine::explain(Tag Doubt) const {
  auto [Cause, Construct] = Doubts[Doubt.id()];
  return ("it depends on " + Construct + at(*Cause) + ", which is not modelled")
      .str();
}

void Machine::dependOn(Tag Origin) {
  Result.IsOnlyPath = false;
  // A blocked run could only have been a proof.
  if (Origin.is(Tag::Kind::Doubt) || Blocked)
    stop(End::GivesUp,
         explain(Origin.is(Tag::Kind::Doubt) ? Origin : *Blocked));
}

// An execution with another value of the condition ends here. So where it is
// unsure but true, this run still has the only path that goes on.
void Machine::require(const Op &O) {
  const auto &Call = cast<CallInst>(*O.Source);
  const Slot &Holds = in(O.A);
  std::optional<PropertyId> Id;
  if (O.Primitive == Primitive::Check)
    Id = core::propertyOf(Call);
  bool IsAssertion = Id && isStated(Program.P.Properties[*Id].Kind);

  if (Holds.Unsure != 0 && Holds.Origin.is(Tag::Kind::Doubt)) {
    if (Id && Result.Undecided[*Id].empty())
      Result.Undecided[*Id] = explain(Holds.Origin);
    // A violation may take for granted that nothing before it was undefined.
    if (!Blocked && (Id ? IsAssertion : !core::isAboutUndefined(Call)))
      Blocked = Holds.Origin;
    return;
  }
  if (Holds.Bits != 0) {
    if (Id)
      Result.Undecided.try_emplace(*Id);
    return;
  }

  dependOn(Holds);
  if (Blocked)
    stop(End::GivesUp, explain(*Blocked));
  // It fails without the pause too, and a search will find that shorter run. A
  // prover that claims this one has no other.
  if (HasPausedThread && Id && Id != Sought &&
      Program.P.Properties[*Id].Kind != PropertyKind::Race &&
      Program.P.Properties[*Id].Kind != PropertyKind::Deadlock)
    stop(End::IsRuledOut, "it has a thread that never goes on");
  Result.Failed = Id;
  if (Id)
    Result.Fault = describeFault(*this, Call, Program.P.Properties[*Id].Kind);
  if (IsAssertion)
    stop(End::Fails, "it fails the assertion" + at(Call));
  if (Id)
    stop(End::Fails, "it has " +
                         describeUndefined(Program.P.Properties[*Id].Kind) +
                         at(Call));
  StringRef Cause = core::textOf(Call);
  stop(End::IsRuledOut,
       "it has " + (Cause.empty() ? "an impossible input" : Cause.str()) +
           at(Call));
}

} // namespace hornbeam::execute
