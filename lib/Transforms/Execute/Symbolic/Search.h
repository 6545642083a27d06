//===- Search.h - Rounds of symbolic execution ------------------*- C++ -*-===//

#ifndef HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_SEARCH_H
#define HORNBEAM_LIB_TRANSFORMS_EXECUTE_SYMBOLIC_SEARCH_H

#include "Execute/Witness.h"
#include "Verify/Prover.h"

namespace hornbeam::symbolic {

/// What the search tells its parent. The fields of a message follow its name.
namespace news {
/// Properties. In the last, an assumption or undefined behaviour may be why.
constexpr llvm::StringLiteral Reached = "reached", Proved = "proved",
                              Unreachable = "unreachable",
                              RuledOut = "ruled-out";
/// A witness that the interpreter has confirmed.
constexpr llvm::StringLiteral Violated = "violated";
/// A property, and why a counterexample to it does not count.
constexpr llvm::StringLiteral Doubted = "doubted";
/// The first round has not decided all.
constexpr llvm::StringLiteral GoesOn = "goes-on";
} // namespace news

/// Runs ever deeper rounds, until all paths have ended or memory is short. It
/// looks at no clock, so it is for a process that can be killed.
void search(const Task &Work, execute::Image &Program, int Pipe);

} // namespace hornbeam::symbolic

#endif
