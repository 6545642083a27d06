//===- Invariants.cpp - Invariants, at the heads of their loops -----------===//
//
// An invariant says that its condition holds where it stands. If nothing has
// changed since the loop's head, it is lifted there, where it also tells of the
// state in which the loop ends. That is a guess: if it fails, the next round
// checks the invariant in its place.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Lower/Contracts/Clause.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

namespace hornbeam::lowering {

using Mode = ClauseUse::Mode;

/// Whether the clause could have another value after \p I.
static bool mayAffect(Instruction &I, const Clause &C, const Options &Opts) {
  if (isa<LoadInst>(I) || !I.mayWriteToMemory() || isPureLibraryCall(I, Opts))
    return false;
  if (isa<StoreInst, LifetimeIntrinsic>(I)) {
    auto *Local = dyn_cast<AllocaInst>(
        isa<StoreInst>(I) ? I.getOperand(1)
                          : cast<CallInst>(I).args().end()[-1]);
    return !Local || !isAllocaPromotable(Local) ||
           C.Test.inputs().contains(Local);
  }
  const Function *Callee =
      isa<CallInst>(I) ? calleeOf(cast<CallInst>(I)) : nullptr;
  return !Callee || !Callee->isDeclaration() ||
         !Callee->getName().starts_with("__VERIFIER_nondet_") ||
         cast<CallInst>(I).hasStructRetAttr();
}

/// The head of its loop, if it has the same value there; or else null.
static BasicBlock *findHead(const Clause &C, const DominatorTree &Tree,
                            const LoopInfo &Loops, const Options &Opts) {
  const Loop *Own = Loops.getLoopFor(C.Place->getParent());
  BasicBlock *Head = Own ? Own->getHeader() : nullptr;
  auto IsKnownThere = [&](Value *Input) {
    return Tree.dominates(Input, &Head->front());
  };
  auto Jumps = [](BasicBlock *From) {
    return isa<BranchInst, SwitchInst>(From->getTerminator());
  };
  if (!Head || !all_of(C.Test.inputs(), IsKnownThere) ||
      !all_of(predecessors(Head), Jumps))
    return nullptr;
  SmallSetVector<BasicBlock *, 8> Between;
  Between.insert(C.Place->getParent());
  for (size_t Next = 0; Next < Between.size(); ++Next) {
    BasicBlock &Block = *Between[Next];
    if (any_of(Block, [&](Instruction &I) { return mayAffect(I, C, Opts); }))
      return nullptr;
    if (&Block != Head)
      Between.insert(pred_begin(&Block), pred_end(&Block));
  }
  return Head;
}

static void lift(BasicBlock &Head, ArrayRef<const Clause *> Invariants) {
  DominatorTree Tree(*Head.getParent());
  SmallSetVector<BasicBlock *, 4> Entries, Latches;
  for (BasicBlock *From : predecessors(&Head))
    if (Tree.isReachableFromEntry(From))
      (Tree.dominates(&Head, From) ? Latches : Entries).insert(From);
  for (ArrayRef<BasicBlock *> Ways :
       {Entries.getArrayRef(), Latches.getArrayRef()}) {
    const Instruction &Original = *Ways.back()->getTerminator();
    Instruction &Jump =
        *SplitBlockPredecessors(&Head, Ways, "",
                                static_cast<DominatorTree *>(nullptr))
             ->getTerminator();
    // A trace counts the iterations at this jump.
    Jump.copyMetadata(Original, {LLVMContext::MD_dbg, LLVMContext::MD_loop});
    insertCode(Jump, [&](Builder &B) {
      for (const Clause *C : Invariants)
        Copier{B}.copy(C->Test, {Mode::Checked, C->Id});
    });
  }
  insertCode(*Head.getFirstNonPHIIt(), [&](Builder &B) {
    for (const Clause *C : Invariants)
      Copier{B}.copyTest(*C, Mode::Recalled);
  });
}

void placeInvariants(ArrayRef<const Clause *> Invariants, const Source &S,
                     core::Program &P, const ContractPlan &Plan) {
  Function &F = *Invariants.front()->Place->getFunction();
  MapVector<BasicBlock *, SmallVector<const Clause *>> ByHead;
  DominatorTree Tree(F);
  LoopInfo Loops(Tree);
  for (const Clause *C : Invariants)
    if (BasicBlock *Head = P.HasThreads || Plan.InPlace.contains(C->Id)
                               ? nullptr
                               : findHead(*C, Tree, Loops, S.Opts)) {
      ByHead[Head].push_back(C);
      P.LiftedInvariants.insert(C->Id);
    }
  for (auto &[Head, Own] : ByHead)
    lift(*Head, Own);

  for (const Clause *C : Invariants) {
    bool IsLifted = any_of(make_second_range(ByHead), [&](const auto &Own) {
      return is_contained(Own, C);
    });
    insertCode(*C->Place, [&](Builder &B) {
      if (IsLifted)
        return Copier{B}.reach(*C);
      Copier{B}.copyTest(*C, Mode::Checked);
      // The check of one arbitrary value tells nothing of the others.
      if (C->HasQuantifier && !P.HasThreads)
        Copier{B}.copyTest(*C, Mode::Recalled);
    });
    if (!C->Olds.empty())
      insertCode(*prologueOf(F).end(),
                 [&](Builder &B) { Copier{B}.copyOlds(*C, Mode::Checked); });
  }
}

} // namespace hornbeam::lowering
