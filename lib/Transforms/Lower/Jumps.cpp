//===- Jumps.cpp - setjmp and longjmp as plain control flow ---------------===//
//
// A longjmp notes its target, and returns. After each call that may have
// jumped, the caller looks whether the target is one of its own calls of
// setjmp, and else returns too. Library/setjmp.c keeps the notes.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Library/Library.h"
#include "Lower/Builder.h"
#include "Lower/Source.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

using core::Primitive;

bool callsAny(const Instruction &I, ArrayRef<StringRef> Names) {
  const Function *Callee =
      isa<CallBase>(I) ? calleeOf(cast<CallBase>(I)) : nullptr;
  return Callee && Callee->isDeclaration() &&
         is_contained(Names, Callee->getName());
}

bool isSetjmp(const Instruction &I) {
  return callsAny(I, {"setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp",
                      "llvm.eh.sjlj.setjmp"});
}

bool isLongjmp(const Instruction &I) {
  return callsAny(
      I, {"longjmp", "_longjmp", "siglongjmp", "llvm.eh.sjlj.longjmp"});
}

/// Whether the call has the types that the library gives it.
bool isRegular(const CallBase &Call) {
  return isa<CallInst>(Call) && !Call.arg_empty() &&
         Call.getOperand(0)->getType()->isPointerTy() &&
         (Call.arg_size() == 1 ||
          Call.getOperand(1)->getType()->isIntegerTy(32)) &&
         (!isSetjmp(Call) || Call.getType()->isIntegerTy(32));
}

CallInst *callModel(Builder &B, StringRef Name, Type *Result,
                    ArrayRef<Value *> Args = {}) {
  auto Types =
      to_vector(map_range(Args, [](Value *V) { return V->getType(); }));
  return B.CreateCall(B.GetInsertBlock()->getModule()->getOrInsertFunction(
                          Name, FunctionType::get(Result, Types, false)),
                      Args);
}

/// Moves \p From and all after it to a new block. \p B goes on in their place.
BasicBlock *splitOff(Instruction &From, Builder &B) {
  BasicBlock *Head = From.getParent(), *Tail = Head->splitBasicBlock(&From);
  Head->getTerminator()->eraseFromParent();
  B.SetInsertPoint(Head);
  return Tail;
}

/// One call of setjmp.
struct Landing {
  AllocaInst *Target;
  /// What the call gives, at the start of the code that follows it.
  PHINode *Result;
  /// The variables that are written afterwards.
  SmallVector<AllocaInst *> Changed;
};

/// C leaves such a variable's value open after a jump, unless it is volatile.
SmallVector<AllocaInst *> findChangedLocals(Instruction &Setjmp) {
  DominatorTree Tree(*Setjmp.getFunction());
  SmallSetVector<AllocaInst *, 4> Changed, Later;
  for (Instruction &I : instructions(*Setjmp.getFunction())) {
    bool Writes = isa<StoreInst, MemIntrinsic>(I) && !I.isVolatile();
    if (!Writes && !I.isLifetimeStartOrEnd())
      continue;
    auto *Local = dyn_cast<AllocaInst>(getUnderlyingObject(
        isa<MemIntrinsic>(I) ? I.getOperand(0)
        : isa<StoreInst>(I)  ? I.getOperand(1)
                             : cast<CallInst>(I).args().end()[-1]));
    if (!Local || !Local->isStaticAlloca())
      continue;
    if (Writes && isPotentiallyReachable(&Setjmp, &I))
      Changed.insert(Local);
    else if (!Writes &&
             cast<IntrinsicInst>(I).getIntrinsicID() ==
                 Intrinsic::lifetime_start &&
             !Tree.dominates(&I, &Setjmp))
      Later.insert(Local);
  }
  Changed.set_subtract(Later);
  return to_vector(Changed);
}

/// Here `volatile` only keeps a variable out of registers.
void dropVolatile(AllocaInst &Local) {
  auto IsAccess = [&](const Use &U) {
    return isa<LoadInst>(U.getUser()) ||
           (isa<StoreInst>(U.getUser()) && U.getOperandNo() == 1);
  };
  if (!all_of(Local.uses(), [&](const Use &U) {
        return IsAccess(U) || isa<LifetimeIntrinsic>(U.getUser());
      }))
    return;
  for (User *U : Local.users()) {
    if (auto *Load = dyn_cast<LoadInst>(U))
      Load->setVolatile(false);
    else if (auto *Store = dyn_cast<StoreInst>(U))
      Store->setVolatile(false);
  }
}

class JumpLowering {
public:
  JumpLowering(Module &M, const Options &Opts) : M(M) {
    findJumpers();
    // Code that is not known could jump too, or call a function that does.
    MayJumpUnseen = !Opts.WholeProgram || JumpsThroughPointer ||
                    !M.getModuleInlineAsm().empty() || any_of(M, isUnseen);
  }

  void run(Function &F) const {
    SmallVector<CallInst *> Setjmps, Jumps;
    for (Instruction &I : instructions(F))
      if (isSetjmp(I))
        Setjmps.push_back(cast<CallInst>(&I));
      else if (mayJump(I))
        Jumps.push_back(cast<CallInst>(&I));
    // Before any jump is added.
    auto Changed = to_vector(map_range(
        Setjmps, [](auto *Call) { return findChangedLocals(*Call); }));
    SmallVector<Landing> Landings;
    for (auto [Call, Locals] : zip_equal(Setjmps, Changed))
      Landings.push_back(replaceSetjmp(*Call, Locals));
    for (CallInst *Call : Jumps)
      addWayOut(*Call, Landings);
    if (!Landings.empty())
      repair(F);
  }

  bool mayJump(const Instruction &I) const {
    const auto *Call = dyn_cast<CallBase>(&I);
    if (!Call || Call->isInlineAsm())
      return false;
    if (isLongjmp(I) || Jumpers.contains(calleeOf(*Call)))
      return true;
    return JumpsThroughPointer &&
           (!calleeOf(*Call) ||
            callsAny(I, {"qsort", "qsort_r", "bsearch", "raise", "kill",
                         "sigprocmask", "pthread_sigmask", "pthread_once",
                         "llvm.debugtrap"}));
  }

private:
  static bool isUnseen(const Function &F) {
    if (!F.isDeclaration())
      return any_of(instructions(F), [](auto &I) {
        return isa<CallBase>(I) && cast<CallBase>(I).isInlineAsm();
      });
    StringRef Name = F.getName();
    bool IsBuiltIn =
        Name.ends_with("jmp") || Name.ends_with("scanf") ||
        is_contained({"malloc", "realloc", "free", "abort", "_exit", "_Exit"},
                     Name);
    return isForeign(F) || (!F.use_empty() && library::hasName(Name) &&
                            !library::hasModel(Name) && !IsBuiltIn);
  }

  void findJumpers() {
    for (bool Grows = true; std::exchange(Grows, false);)
      for (const Function &F : M)
        if (any_of(instructions(F), [&](auto &I) { return mayJump(I); }) &&
            Jumpers.insert(&F).second) {
          Grows = true;
          JumpsThroughPointer |=
              F.hasAddressTaken(nullptr, false, true, /*IngoreLLVMUsed=*/true);
        }
  }

  Landing replaceSetjmp(CallInst &Call, ArrayRef<AllocaInst *> Changed) const {
    Function &F = *Call.getFunction();
    // __builtin_setjmp has saved the frame itself.
    for (Instruction &I : make_early_inc_range(*Call.getParent()))
      if (auto *Saved = isa<StoreInst>(I)
                            ? dyn_cast<IntrinsicInst>(I.getOperand(0))
                            : nullptr;
          Saved && Saved->getIntrinsicID() == Intrinsic::frameaddress &&
          Saved->hasOneUse()) {
        I.eraseFromParent();
        Saved->eraseFromParent();
      }
    Builder B(&F.getEntryBlock().front());
    AllocaInst *Target = B.CreateAlloca(B.getInt8Ty(), nullptr, "setjmp");
    B.SetInsertPoint(&Call);
    Value *SavesSignals =
        Call.arg_size() > 1 ? Call.getArgOperand(1)
                            : B.getInt32(calleeOf(Call)->getName() == "setjmp");
    callModel(B, "__hornbeam_set_jump", B.getVoidTy(),
              {Call.getArgOperand(0), Target, SavesSignals});

    BasicBlock *After = splitOff(Call, B);
    PHINode *Result = PHINode::Create(B.getInt32Ty(), 2, "", After->begin());
    Call.replaceAllUsesWith(Result);
    if (MayJumpUnseen) {
      // The call stays, as a step that is not understood.
      BasicBlock *Known = B.newBlock(), *Unseen = B.newBlock();
      B.fork(B.perhaps("a longjmp from code that is not known"), Unseen, Known);
      B.SetInsertPoint(Unseen);
      Call.moveBefore(*Unseen, B.CreateBr(After)->getIterator());
      Result->addIncoming(&Call, Unseen);
      B.SetInsertPoint(Known);
    } else {
      Call.eraseFromParent();
    }
    core::setMark(*B.CreateBr(After), core::Mark::Hidden);
    Result->addIncoming(B.getInt32(0), B.GetInsertBlock());
    return {Target, Result, to_vector(Changed)};
  }

  static void land(const Landing &At, Builder &B) {
    Value *Returned =
        callModel(B, "__hornbeam_land", B.getInt32Ty(), At.Target);
    BasicBlock *Elsewhere = B.newBlock(), *Here = B.newBlock();
    B.fork(B.CreateIsNotNull(Returned), Here, Elsewhere);
    B.SetInsertPoint(Here);
    for (AllocaInst *Local : At.Changed) {
      std::string Cause =
          ("the value of '" + Local->getName() + "' after a longjmp").str();
      // Without optimisation, it has its latest value.
      B.when(B.perhaps(Cause), [&] {
        if (Local->getAllocatedType()->isSingleValueType())
          B.CreateStore(B.unmodelled(Local->getAllocatedType(), Cause), Local);
        else
          B.primitive(Primitive::Scramble, Local, Cause);
      });
    }
    core::setMark(*B.CreateBr(At.Result->getParent()), core::Mark::Hidden);
    At.Result->addIncoming(Returned, B.GetInsertBlock());
    B.SetInsertPoint(Elsewhere);
  }

  static void addWayOut(CallInst &Call, ArrayRef<Landing> Landings) {
    SmallVector<const Landing *> Earlier;
    for (const Landing &Each : Landings)
      if (isPotentiallyReachable(Each.Result, &Call))
        Earlier.push_back(&Each);
    Builder B(&Call);
    Type *Result = Call.getFunction()->getReturnType();
    BasicBlock *After = splitOff(*Call.getNextNode(), B);
    if (isLongjmp(Call)) {
      callModel(B, "__hornbeam_jump", B.getVoidTy(),
                {Call.getArgOperand(0),
                 Call.arg_size() > 1 ? Call.getArgOperand(1) : B.getInt32(1)});
    }
    BasicBlock *Out = B.newBlock();
    B.fork(isLongjmp(Call) ? B.getTrue()
                           : B.CreateIsNotNull(callModel(
                                 B, "__hornbeam_is_jumping", B.getInt32Ty())),
           Out, After);
    // What follows a call that does not return is no fault of the program.
    if (Call.doesNotReturn() && isa<UnreachableInst>(After->front()))
      After->front().setDebugLoc({});
    if (isLongjmp(Call))
      Call.eraseFromParent();
    B.SetInsertPoint(Out);
    for (const Landing *Each : Earlier)
      land(*Each, B);
    B.CreateRet(Result->isVoidTy() ? nullptr : Constant::getNullValue(Result))
        ->setMetadata(JumpingReturn, MDNode::get(B.getContext(), {}));
  }

  /// A jump can lead around the definition of a value.
  static void repair(Function &F) {
    DominatorTree Tree(F);
    SmallVector<Instruction *> Bypassed;
    for (Instruction &I : instructions(F)) {
      if (auto *Local = dyn_cast<AllocaInst>(&I))
        dropVolatile(*Local);
      if (any_of(I.uses(),
                 [&](const Use &U) { return !Tree.dominates(&I, U); }))
        Bypassed.push_back(&I);
    }
    for (Instruction *I : Bypassed)
      DemoteRegToStack(*I);
  }

  Module &M;
  DenseSet<const Function *> Jumpers;
  bool JumpsThroughPointer = false, MayJumpUnseen = false;
};

} // namespace

void lowerJumps(Module &M, const Options &Opts) {
  auto AnyInstruction = [&](auto Test) {
    return any_of(
        M, [&](const Function &F) { return any_of(instructions(F), Test); });
  };
  if (!AnyInstruction(isSetjmp))
    return;
  JumpLowering Jumps(M, Opts);
  // Otherwise they stay what they were: steps that are not understood.
  if (AnyInstruction([&](const Instruction &I) {
        if (isSetjmp(I) || isLongjmp(I))
          return !isRegular(cast<CallBase>(I)) ||
                 (isLongjmp(I) && !I.use_empty());
        return Jumps.mayJump(I) &&
               (!isa<CallInst>(I) || cast<CallInst>(I).isMustTailCall());
      }))
    return;
  for (Function *F : SmallVector<Function *>(make_pointer_range(M)))
    if (!F->isDeclaration())
      Jumps.run(*F);
}

} // namespace hornbeam::lowering
