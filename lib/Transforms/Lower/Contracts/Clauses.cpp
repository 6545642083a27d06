//===- Clauses.cpp - Conditions, from the marks of hornbeam.h -------------===//

#include "Core/Hints.h"
#include "Lower/Contracts/Clause.h"
#include "Lower/Simplify.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

CallInst *asMarker(Value &V, StringRef Name) {
  auto *Call = dyn_cast<CallInst>(&V);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  StringRef Own = Callee && Callee->isDeclaration() ? Callee->getName() : "";
  return Own.consume_front("__hornbeam_") && Own == Name ? Call : nullptr;
}

SmallSetVector<BasicBlock *, 8> Region::blocks() const {
  SmallSetVector<BasicBlock *, 8> All;
  for (BasicBlock *Block :
       ReversePostOrderTraversal<BasicBlock *>(Begin->getParent()))
    All.insert(Block);
  return All;
}

SmallSetVector<Value *, 8> Region::inputs() const {
  SmallSetVector<BasicBlock *, 8> Inside = blocks();
  SmallSetVector<Value *, 8> All;
  for (BasicBlock *Block : Inside)
    for (Instruction &I : *Block)
      for (Value *Operand : I.operands())
        if (auto *From = dyn_cast<Instruction>(Operand);
            isa<Argument>(Operand) ||
            (From && !Inside.contains(From->getParent())))
          All.insert(Operand);
  return All;
}

static SmallVector<Instruction *> instructionsOf(const Region &Part) {
  SmallVector<Instruction *> All;
  for (BasicBlock *Block : Part.blocks())
    append_range(All, make_pointer_range(*Block));
  return All;
}

iterator_range<BasicBlock::iterator> prologueOf(Function &F) {
  BasicBlock &Entry = F.getEntryBlock();
  return {Entry.begin(), find_if(Entry, [](const Instruction &I) {
            return I.isTerminator() ||
                   (I.getDebugLoc() && I.getDebugLoc().getLine() > 0);
          })};
}

/// The one mark of that name that each way from \p Begin comes to.
static CallInst &findEnd(CallInst &Begin, StringRef Name) {
  SmallSetVector<Instruction *, 8> Ways;
  Ways.insert(Begin.getNextNode());
  SmallPtrSet<CallInst *, 1> Ends;
  bool Strays = false;
  for (size_t Next = 0; Next < Ways.size() && !Strays; ++Next)
    for (Instruction &I : make_range(Ways[Next]->getIterator(),
                                     Ways[Next]->getParent()->end())) {
      if (CallInst *End = asMarker(I, Name)) {
        Ends.insert(End);
        break;
      }
      Strays |=
          isa<ReturnInst>(I) || asMarker(I, "begin") ||
          (isa<CallInst>(I) && calleeOf(cast<CallInst>(I)) == calleeOf(Begin));
      if (I.isTerminator())
        for (BasicBlock *To : successors(&I))
          Ways.insert(&To->front());
    }
  if (Strays || Ends.size() != 1)
    throw Mistake{locate(Begin), "a contract cannot hold a jump, another "
                                 "contract, or a hornbeam_old inside another"};
  return **Ends.begin();
}

/// Returns the jump that takes the place of the code.
static Instruction *cutOut(CallInst &Begin, CallInst &End, Region &Cut) {
  BasicBlock *Before = Begin.getParent();
  Before->splitBasicBlock(&Begin);
  BasicBlock *Last = End.getParent(), *After = Last->splitBasicBlock(&End);
  Instruction *Bypass = Before->getTerminator();
  Bypass->setSuccessor(0, After);
  core::setMark(*Bypass, core::Mark::Hidden);
  Last->getTerminator()->eraseFromParent();

  Module &M = *Begin.getModule();
  Builder B(Last);
  B.SetCurrentDebugLocation(Begin.getDebugLoc());
  Value *Holds =
      End.arg_empty() ? B.getTrue() : B.CreateIsNotNull(End.getArgOperand(0));
  Cut.End = B.CreateCall(
      M.getOrInsertFunction(EndClauseName, B.getVoidTy(), B.getInt1Ty()),
      Holds);
  B.CreateUnreachable();
  B.SetInsertPoint(&Begin);
  Cut.Begin =
      B.CreateCall(M.getOrInsertFunction(BeginClauseName, B.getInt32Ty(),
                                         B.getInt32Ty(), B.getInt32Ty()),
                   {B.getInt32(0), B.getInt32(0)});
  Begin.eraseFromParent();
  End.eraseFromParent();
  return Bypass;
}

std::vector<Clause> cutClauses(Function &F) {
  SmallVector<CallInst *> Begins;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
    for (Instruction &I : *Block)
      if (CallInst *Begin = asMarker(I, "begin"))
        Begins.push_back(Begin);
  std::vector<Clause> All;
  for (CallInst *Begin : Begins) {
    StringRef Kind, Condition;
    if (!isUnoptimised(F) || !Begin->getDebugLoc() || Begin->arg_size() != 2 ||
        !getConstantStringInfo(Begin->getArgOperand(0), Kind) ||
        !getConstantStringInfo(Begin->getArgOperand(1), Condition))
      throw Mistake{locate(*Begin), "a contract needs unoptimised IR with "
                                    "debug information"};
    Clause &New = All.emplace_back();
    New.Subject = {locate(*Begin),
                   Kind == "requires"  ? PropertyKind::Requires
                   : Kind == "ensures" ? PropertyKind::Ensures
                                       : PropertyKind::Invariant,
                   Condition.str()};
    New.Place = cutOut(*Begin, findEnd(*Begin, "end"), New.Test);
  }
  return All;
}

/// Its variables become the caller's.
static void inlineCall(CallInst &Call, Function &Callee) {
  BasicBlock &Entry = Call.getFunction()->getEntryBlock();
  ValueToValueMapTy Copies;
  Function *Copy = CloneFunction(&Callee, Copies);
  EliminateUnreachableBlocks(*Copy);
  for (Instruction &I : make_early_inc_range(Copy->getEntryBlock()))
    if (auto *Local = dyn_cast<AllocaInst>(&I);
        Local && Local->isStaticAlloca())
      Local->moveBefore(Entry, Entry.begin());
  core::setMark(Call, core::Mark::Hidden);
  splice(*Copy, Call);
}

static void inlineCalls(const Clause &C) {
  constexpr unsigned MaxCalls = 200;
  auto HasBody = [](const Instruction *I) {
    const auto *Call = dyn_cast<CallInst>(I);
    const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
    return Callee && !Callee->isDeclaration() && !Callee->isVarArg() &&
           !Callee->isInterposable() && isUnoptimised(*Callee);
  };
  for (unsigned Done = 0;; ++Done) {
    SmallVector<Instruction *> All = instructionsOf(C.Test);
    auto *Next = find_if(All, HasBody);
    if (Next == All.end())
      return;
    auto &Call = cast<CallInst>(**Next);
    if (Done == MaxCalls)
      C.refuse("a contract cannot call a recursive function, or make over " +
               Twine(MaxCalls) + " calls");
    inlineCall(Call, *Call.getCalledFunction());
  }
}

static void findOwnVariables(Clause &C) {
  SmallSetVector<BasicBlock *, 8> Inside = C.Test.blocks();
  auto UsesInside = [&](User *U) {
    return Inside.contains(cast<Instruction>(U)->getParent()) ||
           isa<LifetimeIntrinsic>(U);
  };
  auto DeclaresInside = [&](DbgVariableRecord *Record) {
    return Inside.contains(Record->getParent());
  };
  for (Value *Input : C.Test.inputs())
    if (isa<AllocaInst>(Input) && all_of(Input->users(), UsesInside) &&
        all_of(findDVRDeclares(Input), DeclaresInside))
      C.Own.insert(Input);
}

/// Its variables must live on from one copy of its code to the next. Only that
/// of a quantifier keeps its name.
static void dropScopes(const Clause &C) {
  for (Value *Variable : C.Own) {
    if (none_of(Variable->users(),
                [](User *U) { return asMarker(*U, "each"); }))
      for (DbgVariableRecord *Record : findDVRDeclares(Variable))
        Record->eraseFromParent();
    for (User *U : make_early_inc_range(Variable->users()))
      if (isa<LifetimeIntrinsic>(U))
        cast<Instruction>(U)->eraseFromParent();
  }
}

static void readQuantifiers(Clause &C, const Region &Part) {
  DenseMap<Value *, Value *> Open;
  for (Instruction *I : instructionsOf(Part)) {
    Builder B(I);
    if (CallInst *Each = asMarker(*I, "each")) {
      auto *Variable = dyn_cast<AllocaInst>(Each->getArgOperand(0));
      if (!Variable || Each->arg_size() != 3 ||
          !Variable->getAllocatedType()->isIntegerTy() ||
          Variable->getAllocatedType() != Each->getArgOperand(1)->getType())
        C.refuse("the bounds of hornbeam_forall must be integers");
      Open[Variable] =
          B.primitive(Primitive::Each, {Each->getArgOperand(1),
                                        Each->getArgOperand(2), Part.Begin});
      B.CreateStore(Open[Variable], Variable);
      C.HasQuantifier = true;
    } else if (CallInst *All = asMarker(*I, "all")) {
      Value *Variable = All->getArgOperand(0), *Each = Open.lookup(Variable);
      if (!Open.erase(Variable))
        C.refuse("a hornbeam_forall is not whole");
      All->replaceAllUsesWith(B.CreateZExt(
          B.primitive(Primitive::All,
                      {Each, B.CreateIsNotNull(All->getArgOperand(1))}),
          All->getType()));
    } else if (CallInst *Valid = asMarker(*I, "valid")) {
      // Where the pointer is kept, an assumption can give it an object.
      auto *Load = dyn_cast<LoadInst>(Valid->getArgOperand(0));
      Value *Holder =
          Load && Open.empty() && !isa<AllocaInst>(Load->getOperand(0))
              ? Load->getOperand(0)
              : ConstantPointerNull::get(B.getPtrTy());
      Valid->replaceAllUsesWith(B.CreateCall(
          I->getModule()->getOrInsertFunction(ValidName, Valid->getType(),
                                              B.getPtrTy(), B.getWordTy(),
                                              B.getPtrTy()),
          {Valid->getArgOperand(0), Valid->getArgOperand(1), Holder}));
    } else {
      continue;
    }
    I->eraseFromParent();
  }
}

static void cutOlds(Clause &C) {
  SmallVector<CallInst *> Begins;
  for (Instruction *I : instructionsOf(C.Test))
    if (CallInst *Begin = asMarker(*I, "begin_old"))
      Begins.push_back(Begin);
  if (!Begins.empty() && C.is(PropertyKind::Requires))
    C.refuse("hornbeam_old has no meaning in a precondition");
  for (CallInst *Begin : Begins)
    cutOut(*Begin, findEnd(*Begin, "end_old"), C.Olds.emplace_back());
  for (const Region &Old : C.Olds) {
    requireOnlyParameters(C, Old);
    SmallSetVector<BasicBlock *, 8> Inside = Old.blocks();
    auto IsSetElsewhere = [&](User *U) {
      return !Inside.contains(cast<Instruction>(U)->getParent()) &&
             (asMarker(*U, "each") || isa<StoreInst>(U));
    };
    for (Value *Input : Old.inputs())
      if (C.Own.contains(Input) ? any_of(Input->users(), IsSetElsewhere)
                                : !isa<AllocaInst, Argument>(Input) &&
                                      C.is(PropertyKind::Invariant))
        C.refuse("hornbeam_old can name only parameters and globals");
  }
}

void prepare(Clause &C, const Options &Opts) {
  inlineCalls(C);
  requireNoLoop(C);
  findOwnVariables(C);
  dropScopes(C);
  cutOlds(C);
  for (const Region &Part : concat<const Region>(ArrayRef(C.Test), C.Olds)) {
    for (Instruction *I : instructionsOf(Part)) {
      requireHarmless(C, *I, Opts);
      C.RelatesPointers |=
          isa<PtrToIntInst>(I) ||
          (isa<ICmpInst>(I) && I->getOperand(0)->getType()->isPointerTy() &&
           none_of(I->operands(), IsaPred<ConstantPointerNull>));
      if (asMarker(*I, "result") &&
          (&Part != &C.Test || !C.is(PropertyKind::Ensures)))
        C.refuse("hornbeam_result has a meaning only in a postcondition, and "
                 "not in hornbeam_old");
    }
    readQuantifiers(C, Part);
  }
}

} // namespace hornbeam::lowering
