//===- Contracts.h - Preconditions, postconditions, invariants --*- C++ -*-===//
//
// A contract changes no execution, so it needs no frame and no havoc. Each
// condition is checked on one side of a call or a loop head, and stated again
// on the other. A prover that cuts the program there can then take `true` for
// the summary or the invariant, and may still find out whatever else it needs.
//
// The ledger keeps back the verdicts on such a program until its contracts are
// proved. Verify/Rounds.cpp lowers it again without those that are not.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_CONTRACTS_CONTRACTS_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_CONTRACTS_CONTRACTS_H

#include "Lower/Lower.h"
#include "Lower/Source.h"

namespace hornbeam::lowering {

/// What one copy of a condition is for.
struct ClauseUse {
  enum class Mode : uint8_t {
    /// Its property fails if it is false or undefined.
    Checked,
    /// The same check has just passed, so it only tells the provers again.
    Recalled,
    /// The user vouches for it.
    Assumed
  } As;
  PropertyId Id;

  auto operator<=>(const ClauseUse &) const = default;
};

/// The calls around each copy: (mode, id), which gives the anchor of its
/// quantifiers, and (holds). Between them may be (pointer, bytes, holder).
constexpr llvm::StringLiteral BeginClauseName = "hornbeam.begin_clause",
                              EndClauseName = "hornbeam.end_clause",
                              ValidName = "hornbeam.valid";

/// Metadata on a function: it becomes a part of each that calls it; and it only
/// hands its arguments on to another with a body.
constexpr llvm::StringLiteral InlinedShell = "core.inlined_shell",
                              RelayingShell = "hornbeam.relays";

/// Puts copies of each condition where it is checked and where it is known.
/// Sets Program::Mistake if one is not written as it must be.
void placeContracts(Source &S, core::Program &P, const ContractPlan &Plan);

/// What a caller from outside the program calls in place of \p F. It assumes
/// the preconditions that \p F checks.
llvm::Function &entryFor(llvm::Function &F);

/// Once it is Core: inlines the shells, and expands the quantifiers.
void finishContracts(core::Program &P);

} // namespace hornbeam::lowering

#endif
