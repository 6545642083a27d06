//===- Ledger.h - Each property's verdict, and who gave it ------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_VERIFY_LEDGER_H
#define HORNBEAM_LIB_TRANSFORMS_VERIFY_LEDGER_H

#include "Core/Core.h"
#include "Verify/Updates.h"

namespace hornbeam {

struct Facts;

/// A verdict stays, except that `proved` can become `unreachable`. Each change
/// goes to the parent process at once, since the analysis may be killed.
class Ledger {
public:
  Ledger(const core::Program &P, const UpdateSender &Parent);

  size_t size() const { return Entries.size(); }
  const Finding &operator[](PropertyId Id) const { return Entries[Id].Verdict; }
  bool isOpen(PropertyId Id) const {
    return (*this)[Id].Result == Outcome::Unknown;
  }
  bool hasOpen() const { return OpenCount > 0; }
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
  /// Set if a prover cannot work, for a fault of the installation.
  bool HasBrokenProver = false;
  /// Set if a prover rejects the user's options.
  std::string UsageError;

private:
  struct Entry {
    Finding Verdict;
    bool IsReached = false, NeedsCause = false;
  };
  void decide(PropertyId Id, Outcome Result, llvm::StringRef Prover);

  const UpdateSender &Parent;
  std::vector<Entry> Entries;
  size_t OpenCount;
  std::vector<Invariant> Invariants;
  std::string Fallback;
};

} // namespace hornbeam

#endif
