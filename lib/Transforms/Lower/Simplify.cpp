//===- Simplify.cpp - Core that is easier to prove ------------------------===//

#include "Lower/Simplify.h"
#include "Core/Hints.h"
#include "Lower/Threads/Threads.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

/// What \p I evidently gives; null if that is not evident.
static Value *evaluate(Instruction &I) {
  // A phi with one predecessor, whose value therefore dominates it.
  if (auto *Phi = dyn_cast<PHINode>(&I))
    return Phi->getNumIncomingValues() == 1 ? Phi->getIncomingValue(0)
                                            : nullptr;
  if (auto *Select = dyn_cast<SelectInst>(&I))
    if (auto *Known = dyn_cast<ConstantInt>(Select->getCondition()))
      return Known->isOne() ? Select->getTrueValue() : Select->getFalseValue();
  if ((core::is(I, Primitive::IsNull) || core::is(I, Primitive::IsOutside)) &&
      (isa<AllocaInst, GlobalValue>(I.getOperand(0)) ||
       core::is(*I.getOperand(0), Primitive::Allocate)))
    return ConstantInt::getFalse(I.getContext());
  if (!isa<BinaryOperator, CastInst, ICmpInst>(I) ||
      !all_of(I.operands(), IsaPred<ConstantInt>))
    return nullptr;
  // An undefined operation gives poison, which stays unfolded.
  return dyn_cast_or_null<ConstantInt>(
      ConstantFoldInstruction(&I, I.getModule()->getDataLayout()));
}

static void foldConstants(Function &F) {
  for (bool Changed = true; std::exchange(Changed, false);) {
    EliminateUnreachableBlocks(F, nullptr, /*KeepOneInputPHIs=*/true);
    for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F)) {
      for (Instruction &I : make_early_inc_range(*Block)) {
        Value *Known = evaluate(I);
        if (!Known || Known == &I)
          continue;
        if (core::variableOf(*Known).Name.empty() &&
            !core::variableOf(I).Name.empty())
          core::setVariable(*Known, core::variableOf(I));
        I.replaceAllUsesWith(Known);
        I.eraseFromParent();
      }
      Instruction *Jump = Block->getTerminator();
      if (Jump->getNumSuccessors() < 2 ||
          !isa<ConstantInt>(Jump->getOperand(0)))
        continue;
      bool Repeats = core::hasMark(*Jump, core::Mark::Repeats);
      Changed |= ConstantFoldTerminator(Block);
      if (Repeats)
        core::setMark(*Block->getTerminator(), core::Mark::Repeats);
    }
  }
}

static bool hasEffect(const Instruction &I) {
  std::optional<Primitive> Op = core::primitiveOf(I);
  if (!Op)
    return I.isTerminator() || isa<StoreInst>(I) ||
           (isa<LoadInst>(I) && core::hasMark(I, core::Mark::MayRace)) ||
           (isa<CallInst>(I) && !isa<IntrinsicInst>(I));
  if (Op == Primitive::Check || Op == Primitive::Assume ||
      Op == Primitive::Constrain)
    return cast<CallInst>(I).args().end()[-1] !=
           ConstantInt::getTrue(I.getContext());
  return !core::isPure(*Op);
}

static void removeDeadCode(Function &F) {
  SmallVector<Instruction *> Pending, Dead;
  DenseSet<Instruction *> Live;
  for (Instruction &I : instructions(F))
    if (hasEffect(I) && Live.insert(&I).second)
      Pending.push_back(&I);
  while (!Pending.empty())
    for (Value *Operand : Pending.pop_back_val()->operands())
      if (auto *I = dyn_cast<Instruction>(Operand); I && Live.insert(I).second)
        Pending.push_back(I);
  for (Instruction &I : instructions(F))
    if (!Live.contains(&I)) {
      I.dropAllReferences();
      Dead.push_back(&I);
    }
  for (Instruction *I : Dead)
    I->eraseFromParent();
}

/// An object that ends just before the program does is as good as always alive.
static void removeFinalEnds(Function &Start) {
  DenseSet<const BasicBlock *> Final;
  for (BasicBlock *Block : post_order(&Start)) {
    if (!all_of(successors(Block),
                [&](auto *To) { return Final.contains(To); }))
      continue;
    bool IsFinal = true;
    for (Instruction &I : make_early_inc_range(reverse(*Block))) {
      if (IsFinal && core::is(I, Primitive::End))
        I.eraseFromParent();
      else
        IsFinal &= I.isTerminator() || isa<PHINode>(I);
    }
    if (IsFinal)
      Final.insert(Block);
  }
}

static bool hasLoop(const Function &F) {
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> BackEdges;
  FindFunctionBackedges(F, BackEdges);
  return !BackEdges.empty();
}

bool hasEndlessLocal(const Function &F) {
  return any_of(instructions(F), [](const Instruction &I) {
    return isa<AllocaInst>(I) && none_of(I.users(), [](const User *U) {
             return core::is(*U, Primitive::End);
           });
  });
}

/// A function with one caller is still encoded once when it is inlined, and its
/// loops then give linear clauses, which more engines can solve.
static void inlineSingleCalls(core::Program &P) {
  CallOrder Order(P);
  for (Function *F : Order.CalleesFirst) {
    auto *Call = F->hasOneUse() ? dyn_cast<CallInst>(F->user_back()) : nullptr;
    if (!Call || Call->getCalledFunction() != F || Call->getFunction() == F)
      continue;
    bool IsMain = F->getName() == "main" && Call->getFunction() == P.Start;
    if (IsMain ||
        ((F->hasMetadata(ModelMark) || hasLoop(*F)) && !hasEndlessLocal(*F)))
      splice(*F, *Call);
  }
}

static void tidy(Module &M) {
  for (Function &F : M)
    if (!F.empty()) {
      foldConstants(F);
      removeDeadCode(F);
    }
}

/// The models call much in branches that turn out to be dead.
static void removeUncalled(core::Program &P) {
  // The model of exit calls itself, so it is not enough to count uses.
  SetVector<Function *> Needed;
  for (Function &F : *P.IR)
    if (!F.hasMetadata(ModelMark) || !all_of(F.users(), IsaPred<Instruction>))
      Needed.insert(&F);
  for (size_t Next = 0; Next < Needed.size(); ++Next)
    for (Instruction &I : instructions(*Needed[Next]))
      for (Value *Operand : I.operands())
        if (auto *Named = dyn_cast<Function>(Operand))
          Needed.insert(Named);
  SmallVector<Function *> Dead;
  for (Function &F : *P.IR)
    if (!Needed.contains(&F)) {
      F.dropAllReferences();
      Dead.push_back(&F);
    }
  for (Function *F : Dead)
    F->eraseFromParent();
}

/// The report need not list an assumption about calls that have folded away.
static void forgetOutsideFunctions(core::Program &P) {
  const Function *Foreign = P.IR->getFunction("core.foreign");
  if (Foreign && none_of(Foreign->users(), [](const User *U) {
        return core::textOf(*cast<Instruction>(U)) == OutsideFunction;
      }))
    std::erase_if(P.Assumptions, [](StringRef Text) {
      return Text.starts_with(OutsideFunction);
    });
}

void simplify(core::Program &P, const Options &Opts) {
  TimeTraceScope Timer("Simplify");
  tidy(*P.IR);
  removeUncalled(P);
  if (P.HasThreads) {
    separateThreadLocals(P);
    sealLibraryCalls(P);
  }
  cloneForContexts(P);
  inlineSingleCalls(P);
  if (P.HasThreads) {
    bindRoutines(P);
    tidy(*P.IR);
    cloneForContexts(P);
    inlineSingleCalls(P);
  }
  tidy(*P.IR);
  forgetOutsideFunctions(P);
  if (!observesOrder(P, Opts))
    removeFinalEnds(*P.Start);
}

} // namespace hornbeam::lowering
