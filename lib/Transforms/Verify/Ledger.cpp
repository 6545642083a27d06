//===- Ledger.cpp - Each property's verdict, and who gave it --------------===//

#include "Verify/Ledger.h"

using namespace llvm;

namespace hornbeam {

Ledger::Ledger(const core::Program &P, const UpdateSender &Parent)
    : Parent(Parent), OpenCount(P.Properties.size()) {
  for (PropertyId Id = 0; Id < P.Properties.size(); ++Id) {
    Entries.push_back({{P.Properties[Id]}});
    Entries.back().Verdict.IsUncalled =
        P.Properties[Id].Kind == PropertyKind::Assertion &&
        !P.InUsedFunctions.contains(Id);
    Parent.finding(Id, Entries.back().Verdict);
  }
  Parent.listed();
}

void Ledger::decide(PropertyId Id, Outcome Result, StringRef Prover) {
  OpenCount -= isOpen(Id);
  Finding &F = Entries[Id].Verdict;
  F.Result = Result;
  F.Prover = Prover;
  F.Reason.clear();
  F.Advice.clear();
  Parent.progress();
  Parent.finding(Id, F);
}

void Ledger::prove(PropertyId Id, StringRef Prover) {
  if (isOpen(Id))
    decide(Id, Outcome::Proved, Prover);
}

void Ledger::markUnreachable(PropertyId Id, StringRef Prover,
                             bool IsExplained) {
  if (!isOpen(Id) && (*this)[Id].Result != Outcome::Proved)
    return;
  Entries[Id].NeedsCause = !IsExplained;
  decide(Id, Outcome::Unreachable, Prover);
}

void Ledger::violate(PropertyId Id, StringRef Prover, std::vector<Note> Trace,
                     std::string Fault) {
  if (!isOpen(Id))
    return;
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
  Parent.finding(Id, F);
}

void Ledger::advise(PropertyId Id, std::vector<Note> Advice) {
  Entries[Id].Verdict.Advice = std::move(Advice);
  Parent.finding(Id, Entries[Id].Verdict);
}

void Ledger::giveCause(PropertyId Id, const std::string &Reason) {
  Entries[Id].NeedsCause = false;
  Entries[Id].Verdict.Reason = Reason;
  Parent.finding(Id, Entries[Id].Verdict);
}

void Ledger::close(const std::string &Otherwise) {
  for (PropertyId Id = 0; Id < size(); ++Id)
    explain(Id, Fallback.empty() ? Otherwise : Fallback, /*IsFinal=*/false);
}

void Ledger::addInvariant(const Invariant &I) {
  Invariants.push_back(I);
  Parent.invariant(I);
}

} // namespace hornbeam
