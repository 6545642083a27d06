//===- Lower.h - From LLVM IR to Core ---------------------------*- C++ -*-===//
//
// Lowering copies nothing: it writes a new module, from lists of what it
// understands. Whatever is on no list becomes the worst thing that it could be,
// an unmodelled value or an unknown step. So a construct that nobody thought of
// costs an `unknown`, never a wrong verdict.
//
// It goes in three steps. Source.h rewrites a copy of the input, so that its
// roots, assertions and scopes are explicit. Translation.h writes Core for the
// code that can run. Simplify.h then makes that Core easier to prove.
//
//===----------------------------------------------------------------------===//

#ifndef HORNBEAM_LIB_TRANSFORMS_LOWER_LOWER_H
#define HORNBEAM_LIB_TRANSFORMS_LOWER_LOWER_H

#include "Core/Core.h"

namespace hornbeam {

/// What earlier rounds have learnt of a program's contracts.
struct ContractPlan {
  /// Those to leave out, and the invariants to check only where they stand.
  std::set<PropertyId> Dropped, InPlace;
  /// If set, the properties keep these numbers.
  std::optional<PropertyTable> Numbers;
};

core::Program lower(const llvm::Module &Original, const Options &Opts,
                    const ContractPlan &Plan = {});

/// For a function that is about to lose its body: its contract stays.
void keepContractOf(llvm::Function &F);

} // namespace hornbeam

#endif
