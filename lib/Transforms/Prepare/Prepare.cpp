//===- Prepare.cpp - Making a module ready to encode ----------------------===//

#include "Prepare/Prepare.h"
#include "Prepare/Calls.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace hornbeam {

void markUnoptimised(Module &M) {
  for (Function &F : M)
    F.addFnAttr(UnoptimisedAttribute);
}

/// An optimiser may compute a value that overflows and then not use it, which
/// is defined. So there, a flag counts only if its violation is sure to matter.
static void dropSpeculativeFlags(Function &F) {
  const DISubprogram *Source = F.getSubprogram();
  if (F.hasFnAttribute(UnoptimisedAttribute) || F.hasOptNone() ||
      (Source && !Source->isOptimized()))
    return;
  MDNode *Mark = MDNode::get(F.getContext(), {});
  for (Instruction &I : instructions(F))
    if (isa<FreezeInst>(I) && !isGuaranteedNotToBePoison(I.getOperand(0)))
      I.setMetadata(marker::Speculative, Mark);
  for (Instruction &I : instructions(F)) {
    if (isa<FreezeInst>(I) || I.getType()->isVoidTy() ||
        programUndefinedIfPoison(&I))
      continue;
    I.dropPoisonGeneratingAnnotations();
    I.setMetadata(marker::Speculative, Mark);
  }
}

static bool callsUnknownCode(const Module &M) {
  for (const Function &F : M)
    for (const Instruction &I : instructions(F))
      if (const auto *Call = dyn_cast<CallBase>(&I))
        if (!calleeOf(*Call) || isForeign(*calleeOf(*Call)))
          return true;
  return false;
}

/// Such memory lives until the function returns, which inlining would blur.
static bool callsAlloca(const Function &F) {
  return F.getName() != "main" &&
         any_of(instructions(F), [](const Instruction &I) {
           return isa<AllocaInst>(I) && !cast<AllocaInst>(I).isStaticAlloca();
         });
}

/// The one call of \p F, if nothing else refers to it and it can be inlined.
static CallInst *onlyCall(Function &F) {
  auto *Call = F.hasOneUse() ? dyn_cast<CallInst>(F.user_back()) : nullptr;
  bool IsPlain = Call && Call->getCalledFunction() == &F &&
                 Call->getFunction() != &F && !F.isDeclaration() &&
                 !F.isVarArg() && !callsAlloca(F) &&
                 !F.callsFunctionThatReturnsTwice() &&
                 none_of(F, [](auto &B) { return B.hasAddressTaken(); });
  return IsPlain ? Call : nullptr;
}

static bool hasLoop(const Function &F) {
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> BackEdges;
  FindFunctionBackedges(F, BackEdges);
  return !BackEdges.empty();
}

/// A function with one caller is still encoded once when it is inlined, and its
/// loops then give linear clauses, which more engines can solve.
static void inlineSingleCalls(PreparedProgram &P) {
  for (bool Changed = true; std::exchange(Changed, false);)
    for (Function &F : make_early_inc_range(*P.IR)) {
      CallInst *Call = onlyCall(F);
      bool IsMain = F.getName() == "main";
      if (!Call || !(IsMain || hasLoop(F)) ||
          (P.IsOpen && !IsMain && !F.hasLocalLinkage()))
        continue;
      prep::splice(F, *Call);
      Changed = true;
    }
}

PreparedProgram prepare(const Module &Original, const Options &Opts) {
  PreparedProgram P;
  P.IR = CloneModule(Original);
  Module &M = *P.IR;
  if (Opts.Unoptimised)
    markUnoptimised(M);
  for_each(M, dropSpeculativeFlags);

  P.Warnings = takeRemovedAssertions(M);
  markAssertions(M, P.Properties);
  prep::createStart(P, Opts);
  prep::lowerScanf(M);
  prep::lowerVarargs(M);
  auto Simplify = [&] {
    for (Function &F : M)
      if (!F.isDeclaration()) {
        prep::normalise(F);
        prep::promoteLocals(F);
        prep::foldConstants(F);
        prep::recoverPointers(F);
      }
  };
  Simplify();
  if (prep::linkLibrary(P))
    Simplify();
  P.IsOpen = !Opts.WholeProgram && callsUnknownCode(M);
  inlineSingleCalls(P);
  for (Function &F : M)
    if (!F.isDeclaration())
      EliminateUnreachableBlocks(F);
  return P;
}

} // namespace hornbeam
