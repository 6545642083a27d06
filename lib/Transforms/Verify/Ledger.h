//===- Ledger.h - Each property's verdict, and who gave it ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_LEDGER_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_LEDGER_H

#include "Core/Core.h"
#include "Verify/Updates.h"

namespace hornbeam {

struct Facts;

/// What has paid off on this program before an edit. It only orders the work.
struct Experience {
  /// The finest analysis of the Abstract prover that proved something.
  unsigned Analysis = 0;
  /// The properties that the Horn prover proved.
  std::set<PropertyId> Solved;
  bool HasProofsByExecution = false;
};

/// A verdict stays, except that `proved` can become `unreachable`. Each change
/// goes to the parent process at once, since the analysis may be killed.
///
/// A proof about a program with contracts holds only up to the first that
/// fails. So the parent hears of it as `unknown`, until all are proved. They
/// may rest on each other, since one of them would have to fail first.
class Ledger {
public:
  explicit Ledger(const UpdateSender &Parent) : Parent(Parent) {}

  /// From now on, verdicts are on \p P. Proofs that are still kept back lapse.
  void beginRound(const core::Program &P);
  const std::set<PropertyId> &unprovedContracts() const { return Unproved; }
  /// The contracts that have failed in this round, whose proofs will then
  /// lapse. A lifted invariant gets no verdict from that.
  llvm::ArrayRef<PropertyId> failedContracts() const { return Failed; }

  size_t size() const { return Entries.size(); }
  const Finding &operator[](PropertyId Id) const { return Entries[Id].Verdict; }
  bool isOpen(PropertyId Id) const {
    return (*this)[Id].Result == Outcome::Unknown && !Entries[Id].IsLeftOut;
  }
  bool hasOpen() const { return OpenCount > 0; }
  /// It changes with each verdict.
  size_t revision() const { return Revision; }
  /// Whether some execution is known to come to this assertion.
  bool isReached(PropertyId Id) const { return Entries[Id].IsReached; }
  /// Whether it is unreachable, and undefined behaviour may be why.
  bool needsCause(PropertyId Id) const { return Entries[Id].NeedsCause; }

  void prove(PropertyId Id, llvm::StringRef Prover);
  void markUnreachable(PropertyId Id, llvm::StringRef Prover, bool IsExplained);
  /// For the referee.
  void violate(PropertyId Id, llvm::StringRef Prover, std::vector<Note> Trace,
               std::string Fault);
  void markReached(const std::set<PropertyId> &Assertions);
  /// Why it is open. A final reason is about the program, and replaces one that
  /// is not. Among the others, the first stays.
  void explain(PropertyId Id, const std::string &Reason, bool IsFinal);
  /// What would help to decide it.
  void advise(PropertyId Id, std::vector<Note> Advice);
  /// What undefined behaviour or false assumption makes it unreachable.
  void giveCause(PropertyId Id, const std::string &Reason);
  /// A reason for those that get no other.
  void explainRest(const std::string &Reason) { Fallback = Reason; }
  /// Gives every open property a reason.
  void close(const std::string &Otherwise);

  void addInvariant(const Invariant &I);
  llvm::ArrayRef<Invariant> invariants() const { return Invariants; }
  void warn(const std::string &Text) const { Parent.warning(Text); }

  /// The latest, if some prover has found any.
  std::shared_ptr<const Facts> Known;
  /// Whether a prover is at work on the first of them.
  bool ExpectsFacts = false;
  /// Set if an edit has cost most of the cached proofs.
  std::optional<Experience> Past;
  /// What the next run will find in Experience::Analysis.
  unsigned FinestUsefulAnalysis = 0;
  /// Set if a prover cannot work, for a fault of the installation.
  bool HasBrokenProver = false;
  /// Set if a prover rejects the user's options.
  std::string UsageError;

private:
  struct Entry {
    Finding Verdict;
    bool IsReached = false, NeedsCause = false;
    /// Whether it is a contract on which this round can give no verdict.
    bool IsLeftOut = false;
    /// A contract for which its proof is kept back, or has lapsed.
    std::optional<PropertyId> RestsOn;
  };
  void decide(PropertyId Id, Outcome Result, llvm::StringRef Prover);
  /// Nothing once all are proved.
  std::optional<PropertyId> chooseBlame(PropertyId Id) const;
  void release(PropertyId Contract);
  void publish(PropertyId Id) const;

  const UpdateSender &Parent;
  std::vector<Entry> Entries;
  size_t OpenCount = 0, Revision = 0;
  std::set<PropertyId> Unproved, Lifted;
  std::vector<PropertyId> Failed;
  std::vector<Invariant> Invariants;
  std::string Fallback;
};

} // namespace hornbeam

#endif
