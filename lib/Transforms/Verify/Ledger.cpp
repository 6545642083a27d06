//===- Ledger.cpp - Each property's verdict, and who gave it --------------===//

#include "Verify/Ledger.h"

using namespace llvm;

namespace hornbeam {

void Ledger::beginRound(const core::Program &P) {
  while (size() < P.Properties.size()) {
    auto Id = static_cast<PropertyId>(size());
    Entries.push_back({{P.Properties[Id]}});
    Entries.back().Verdict.IsUncalled =
        isStated(P.Properties[Id].Kind) && !P.InUsedFunctions.contains(Id);
  }
  Unproved = P.Contracts;
  Lifted = P.LiftedInvariants;
  Failed.clear();
  Known.reset();
  Past.reset();
  ExpectsFacts = false;
  Invariants.clear();
  Fallback.clear();
  OpenCount = 0;
  for (PropertyId Id = 0; Id < size(); ++Id) {
    Entry &Own = Entries[Id];
    Finding &F = Own.Verdict;
    Own.IsLeftOut = isContract(F.Subject.Kind) && !P.Contracts.contains(Id);
    if (Own.RestsOn || isOpen(Id)) {
      F.Result = Outcome::Unknown;
      F.Reason = F.Prover = "";
      Own.NeedsCause = false;
    }
    if (auto Cause = P.Unchecked.find(Id);
        Cause != P.Unchecked.end() && F.Result == Outcome::Unknown)
      F.Reason = Cause->second;
    OpenCount += isOpen(Id);
    publish(Id);
  }
  Parent.listed();
}

void Ledger::publish(PropertyId Id) const {
  const Entry &Own = Entries[Id];
  if (!Own.RestsOn)
    return Parent.finding(Id, Own.Verdict);
  const Finding &Contract = (*this)[*Own.RestsOn];
  // Only a lifted invariant can have a proof, and yet have failed.
  const char *Flaw = Contract.Result == Outcome::Violated ? "can fail"
                     : Contract.Result == Outcome::Unknown
                         ? "is not proved"
                         : "can be false when its loop ends";
  Parent.finding(Id, {Own.Verdict.Subject, Outcome::Unknown,
                      "its proof rests on the " +
                          nounFor(Contract.Subject.Kind).str() + " at " +
                          Contract.Subject.Where.str() + ", which " + Flaw});
}

std::optional<PropertyId> Ledger::chooseBlame(PropertyId Id) const {
  if (!Failed.empty())
    return Failed.front();
  if (Unproved.empty())
    return std::nullopt;
  auto Near = find_if(Unproved, [&](PropertyId Contract) {
    return (*this)[Contract].Subject.Where.Function ==
           (*this)[Id].Subject.Where.Function;
  });
  return Near == Unproved.end() ? *Unproved.begin() : *Near;
}

/// The proofs that are kept back no longer wait for \p Contract.
void Ledger::release(PropertyId Contract) {
  for (PropertyId Id = 0; Id < size(); ++Id) {
    Entry &Own = Entries[Id];
    if (!Own.RestsOn || (Own.RestsOn != Contract && Failed.empty()))
      continue;
    if (Own.Verdict.Result != Outcome::Unknown)
      Own.RestsOn = chooseBlame(Id);
    publish(Id);
  }
  if (Unproved.empty())
    for (const Invariant &I : Invariants)
      Parent.invariant(I);
}

void Ledger::decide(PropertyId Id, Outcome Result, StringRef Prover) {
  bool Holds = Result != Outcome::Violated;
  OpenCount -= isOpen(Id);
  ++Revision;
  Entry &Own = Entries[Id];
  Own.Verdict.Result = Result;
  Own.Verdict.Prover = Prover;
  Own.Verdict.Reason.clear();
  Own.Verdict.Advice.clear();
  bool IsAwaited = Unproved.contains(Id);
  if (IsAwaited && Holds)
    Unproved.erase(Id);
  else if (IsAwaited)
    Failed.push_back(Id);
  Own.RestsOn = Holds ? chooseBlame(Id) : std::nullopt;
  Parent.progress();
  publish(Id);
  if (IsAwaited)
    release(Id);
}

void Ledger::prove(PropertyId Id, StringRef Prover) {
  if (isOpen(Id))
    decide(Id, Outcome::Proved, Prover);
}

void Ledger::markUnreachable(PropertyId Id, StringRef Prover,
                             bool IsExplained) {
  bool Refines = (*this)[Id].Result == Outcome::Proved;
  if (!isOpen(Id) && !Refines)
    return;
  Entries[Id].NeedsCause = !IsExplained;
  decide(Id, Outcome::Unreachable, Prover);
}

void Ledger::violate(PropertyId Id, StringRef Prover, std::vector<Note> Trace,
                     std::string Fault) {
  if (!isOpen(Id))
    return;
  if (Lifted.contains(Id)) {
    Failed.push_back(Id);
    Entries[Id].IsLeftOut = true;
    --OpenCount;
    return release(Id);
  }
  Entries[Id].Verdict.Trace = std::move(Trace);
  Entries[Id].Verdict.Fault = std::move(Fault);
  decide(Id, Outcome::Violated, Prover);
}

void Ledger::markReached(const std::set<PropertyId> &Assertions) {
  for (PropertyId Id : Assertions)
    Entries[Id].IsReached = true;
}

void Ledger::explain(PropertyId Id, const std::string &Reason, bool IsFinal) {
  Finding &F = Entries[Id].Verdict;
  if (!isOpen(Id) || (!IsFinal && !F.Reason.empty()))
    return;
  F.Reason = Reason;
  publish(Id);
}

void Ledger::advise(PropertyId Id, std::vector<Note> Advice) {
  Entries[Id].Verdict.Advice = std::move(Advice);
  publish(Id);
}

void Ledger::giveCause(PropertyId Id, const std::string &Reason) {
  Entries[Id].NeedsCause = false;
  Entries[Id].Verdict.Reason = Reason;
  publish(Id);
}

void Ledger::close(const std::string &Otherwise) {
  for (PropertyId Id = 0; Id < size(); ++Id)
    explain(Id, Fallback.empty() ? Otherwise : Fallback, /*IsFinal=*/false);
}

void Ledger::addInvariant(const Invariant &I) {
  Invariants.push_back(I);
  if (Unproved.empty())
    Parent.invariant(I);
}

} // namespace hornbeam
