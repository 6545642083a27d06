//===- Endless.cpp - What may never end -----------------------------------===//

#include "Memory/Endless.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace hornbeam {

// Core has no flags and no attributes, so LLVM can take nothing for granted.
std::vector<const BasicBlock *> findEndlessCycles(const Function &Code) {
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> BackEdges;
  FindFunctionBackedges(Code, BackEdges);
  if (BackEdges.empty())
    return {};
  // LLVM's analyses take a mutable function, and leave it unchanged.
  auto &F = const_cast<Function &>(Code);
  DominatorTree Tree(F);
  LoopInfo Loops(Tree);
  TargetLibraryInfoImpl Known{Triple(F.getParent()->getTargetTriple())};
  TargetLibraryInfo Library(Known);
  AssumptionCache Assumptions(F);
  ScalarEvolution Counts(F, Library, Assumptions, Tree, Loops);
  std::vector<const BasicBlock *> Heads;
  for (auto [Latch, Head] : BackEdges)
    if (!Tree.dominates(Head, Latch) ||
        isa<SCEVCouldNotCompute>(
            Counts.getConstantMaxBackedgeTakenCount(Loops.getLoopFor(Head))))
      Heads.push_back(Head);
  return Heads;
}

} // namespace hornbeam
