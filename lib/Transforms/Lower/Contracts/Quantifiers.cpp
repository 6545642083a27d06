//===- Quantifiers.cpp - "For all", in a language without it --------------===//
//
// The interpreter runs a loop. A proof has none: to check the condition, it
// takes one arbitrary value. To use the condition, it takes the indices that
// the code up to the next loop will have, which it guesses ahead of time.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Lower/Contracts/Clause.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

using core::Primitive;
using Blocks = SmallSetVector<BasicBlock *, 8>;

constexpr StringLiteral Construct = "some values of a hornbeam_forall";

/// Those that can run from \p First on, without entering \p Barrier.
Blocks blocksUpTo(BasicBlock *First, const BasicBlock *Barrier) {
  Blocks All;
  All.insert(First);
  for (size_t Next = 0; Next < All.size(); ++Next)
    for (BasicBlock *To : successors(All[Next]))
      if (To != Barrier)
        All.insert(To);
  return All;
}

/// Its two primitives start their blocks, and the first is alone in its own.
struct Quantifier {
  CallInst *Each, *All;

  /// Null unless it is assumed.
  Instruction *anchor() const {
    return dyn_cast<Instruction>(Each->getArgOperand(2));
  }
  Blocks body() const {
    return blocksUpTo(Each->getParent()->getSingleSuccessor(),
                      All->getParent());
  }
};

/// Each comes after those inside it.
std::vector<Quantifier> findQuantifiers(Function &F) {
  EliminateUnreachableBlocks(F);
  std::vector<Quantifier> Found;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
    for (Instruction &I : *Block)
      if (core::is(I, Primitive::All))
        Found.push_back({cast<CallInst>(I.getOperand(0)), cast<CallInst>(&I)});
  for (const Quantifier &Q : Found)
    for (Instruction *First :
         {static_cast<Instruction *>(Q.Each), Q.Each->getNextNode(),
          static_cast<Instruction *>(Q.All)}) {
      BasicBlock *Before = First->getParent();
      Before->splitBasicBlock(First);
      core::setMark(*Before->getTerminator(), core::Mark::Hidden);
    }
  return Found;
}

/// The index of an element, or the value that a checked quantifier tries.
Value *indexAt(Instruction &I) {
  if (core::is(I, Primitive::Each))
    return isa<Constant>(I.getOperand(2)) ? &I : nullptr;
  if (!isa<GetElementPtrInst>(I) || isa<Constant>(I.getOperand(1)))
    return nullptr;
  Value *Index = I.getOperand(1);
  while (isa<SExtInst, ZExtInst>(Index))
    Index = cast<User>(Index)->getOperand(0);
  return Index;
}

class Prophet {
public:
  Prophet(Function &F, ArrayRef<Quantifier> All) : Tree(F) {
    SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> BackEdges;
    FindFunctionBackedges(F, BackEdges);
    for (auto [Latch, Head] : BackEdges)
      Heads.insert(Head);
    for (const Quantifier &Q : All)
      if (Q.anchor()) {
        Blocks Own = Q.body();
        Repeated.insert(Own.begin(), Own.end());
        Repeated.insert(Q.Each->getParent());
      }
  }

  /// The indices that the code after \p Anchor uses, as values that are known
  /// there. It changes no block.
  SmallVector<Value *> foresee(Instruction &Anchor) {
    // Each is a copy of the body, and a nest has their square.
    constexpr size_t MaxIndices = 8;
    SmallSetVector<Value *, 8> Indices;
    BasicBlock *Start = Anchor.getParent();
    Blocks Ahead;
    Ahead.insert(Start);
    for (size_t Next = 0; Next < Ahead.size(); ++Next) {
      for (Instruction &I : *Ahead[Next])
        if (Value *Index = indexAt(I); Index && Indices.size() < MaxIndices &&
                                       (Next > 0 || Anchor.comesBefore(&I)) &&
                                       canForesee(*Index, Anchor))
          Indices.insert(Index);
      for (BasicBlock *To : successors(Ahead[Next]))
        if (!Heads.contains(To) && Tree.dominates(Start, To))
          Ahead.insert(To);
    }
    SmallVector<Value *> Known;
    for (Value *Index : Indices) {
      Known.push_back(Index);
      if (Tree.dominates(Index, &Anchor))
        continue;
      Known.back() = Builder(&Anchor).unmodelled(Index->getType(), Construct);
      Guesses.emplace_back(cast<Instruction>(Index), Known.back());
    }
    return Known;
  }

  /// In a proof, only the executions whose guesses come true go on. Each of the
  /// others has a twin that guesses right.
  void bindGuesses() {
    for (auto [Index, Guess] : Guesses) {
      // That of a quantifier is bound in its body.
      BasicBlock *Block = core::is(*Index, Primitive::Each)
                              ? Index->getParent()->getSingleSuccessor()
                              : Index->getParent();
      Builder B(isa<PHINode>(Index) || Block != Index->getParent()
                    ? &*Block->getFirstNonPHIIt()
                    : Index->getNextNode());
      B.insertWhen(
          B.CreateNot(B.primitive(Primitive::IsConcrete, {}, Construct)), [&] {
            B.primitive(Primitive::Constrain, B.CreateICmpEQ(Index, Guess));
          });
    }
  }

private:
  /// One guess can be right only for what is computed at most once after it.
  bool canForesee(Value &Index, Instruction &Anchor) const {
    if (Tree.dominates(&Index, &Anchor))
      return true;
    BasicBlock *Own = cast<Instruction>(Index).getParent();
    if (Repeated.contains(Own) ||
        !Tree.dominates(&Anchor, &cast<Instruction>(Index)))
      return false;
    return Own == Anchor.getParent() ||
           none_of(blocksUpTo(Own, Anchor.getParent()), [&](BasicBlock *From) {
             return is_contained(successors(From), Own);
           });
  }

  DominatorTree Tree;
  SmallPtrSet<const BasicBlock *, 8> Heads, Repeated;
  std::vector<std::pair<Instruction *, Value *>> Guesses;
};

/// Writes the body of \p Q for one value, and gives its result.
Value *copyBody(const Quantifier &Q, const Blocks &Body, Value *Index,
                Builder &B) {
  BasicBlock *After = B.newBlock();
  ValueToValueMapTy Copies;
  Copies[Q.Each] = Index;
  Copies[Q.All->getParent()] = After;
  SmallVector<BasicBlock *> New;
  for (BasicBlock *Block : Body) {
    New.push_back(CloneBasicBlock(Block, Copies, "", After->getParent()));
    New.back()->moveBefore(After);
    Copies[Block] = New.back();
  }
  remapInstructionsInBlocks(New, Copies);
  B.CreateBr(New.front());
  B.SetInsertPoint(After);
  Value *Holds = Q.All->getArgOperand(1);
  return Copies.count(Holds) ? static_cast<Value *>(Copies[Holds]) : Holds;
}

Value *writeLoop(const Quantifier &Q, const Blocks &Body, Builder &B) {
  BasicBlock *Before = B.GetInsertBlock(), *Done = B.newBlock(),
             *Turn = B.newBlock(), *Head = B.newBlock();
  B.CreateBr(Head);
  B.SetInsertPoint(Head);
  PHINode *Index = B.CreatePHI(Q.Each->getType(), 2);
  core::setVariable(*Index, core::variableOf(*Q.Each));
  B.fork(B.CreateICmpEQ(Index, Q.Each->getArgOperand(1)), Done, Turn);
  B.SetInsertPoint(Turn);
  Value *Holds = copyBody(Q, Body, Index, B);
  BasicBlock *Last = B.GetInsertBlock();
  Index->addIncoming(Q.Each->getArgOperand(0), Before);
  Index->addIncoming(B.CreateAdd(Index, ConstantInt::get(Index->getType(), 1)),
                     Last);
  B.fork(Holds, Head, Done);
  B.SetInsertPoint(Done);
  PHINode *Result = B.CreatePHI(B.getInt1Ty(), 2);
  Result->addIncoming(B.getTrue(), Head);
  Result->addIncoming(B.getFalse(), Last);
  return Result;
}

/// The first value is free, so that it can be the one at which the loop stops.
Value *writeInstances(const Quantifier &Q, const Blocks &Body,
                      ArrayRef<Value *> Indices, Builder &B) {
  Type *Ty = Q.Each->getType();
  Value *Holds = copyBody(Q, Body, B.unmodelled(Ty, Construct), B);
  for (Value *Index : Indices)
    Holds =
        B.either(
             Holds,
             [&]() -> Builder::Values {
               return {copyBody(Q, Body, B.CreateSExtOrTrunc(Index, Ty), B)};
             },
             [&]() -> Builder::Values { return {B.getFalse()}; })
            .front();
  return Holds;
}

void expand(const Quantifier &Q, ArrayRef<Value *> Indices) {
  Blocks Body = Q.body();
  BasicBlock *Start = Q.Each->getParent();
  Start->getTerminator()->eraseFromParent();
  Builder B(Start);
  B.SetCurrentDebugLocation(Q.Each->getDebugLoc());
  Value *Result =
      B.either(
           B.primitive(Primitive::IsConcrete, {}, Construct),
           [&]() -> Builder::Values { return {writeLoop(Q, Body, B)}; },
           [&]() -> Builder::Values {
             return {writeInstances(Q, Body, Indices, B)};
           })
          .front();
  B.CreateBr(Q.All->getParent());
  Q.All->replaceAllUsesWith(Result);
  Q.All->eraseFromParent();
  DeleteDeadBlocks(Body.getArrayRef());
  Q.Each->eraseFromParent();
}

} // namespace

void expandQuantifiers(Function &F, bool HasThreads) {
  std::vector<Quantifier> All = findQuantifiers(F);
  if (All.empty())
    return;
  Prophet Future(F, All);
  DenseMap<const Instruction *, SmallVector<Value *>> Indices;
  for (const Quantifier &Q : All)
    if (Q.anchor() && !HasThreads && !Indices.contains(Q.anchor()))
      Indices[Q.anchor()] = Future.foresee(*Q.anchor());
  Future.bindGuesses();
  for (const Quantifier &Q : All)
    expand(Q, Indices.lookup(Q.anchor()));
}

} // namespace hornbeam::lowering
