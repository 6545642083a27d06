//===- Ownership.cpp - Each thread's state, and the library's -------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Lower/Builder.h"
#include "Lower/Simplify.h"
#include "Lower/Threads/Steps.h"
#include "Lower/Threads/Threads.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;
using core::Trait;

/// The functions in which threads begin, the start first.
static SetVector<Function *> findRoots(core::Program &P) {
  SetVector<Function *> Roots;
  Roots.insert(P.Start);
  for (Function &F : *P.IR)
    for (Instruction &I : instructions(F))
      if (core::is(I, Primitive::Spawn))
        Roots.insert(cast<Function>(I.getOperand(core::Spawn::RootAt)));
  return Roots;
}

void bindRoutines(core::Program &P) {
  SetVector<Function *> Roots = findRoots(P);
  for (Function *Root : drop_begin(Roots)) {
    auto *Routine = dyn_cast<Function>(Root->user_back()->getOperand(0));
    auto Fits = [&](const User *U) {
      const auto *Call = dyn_cast<CallInst>(U);
      return !Call || !Call->isIndirectCall() ||
             Call->getFunctionType() == Routine->getFunctionType();
    };
    if (Routine && Root->hasOneUse() && all_of(Root->getArg(0)->users(), Fits))
      Root->getArg(0)->replaceAllUsesWith(Routine);
  }
}

/// Its address may go to another thread, so each copy is an object of its own.
static void instantiate(GlobalVariable &Template, ArrayRef<Function *> Roots) {
  Module &M = *Template.getParent();
  GlobalVariable *Slot = addVariable(M, Template.getName() + ".own",
                                     M.getDataLayout().getPointerSize());
  core::setTrait(*Slot, Trait::ThreadLocal);
  // What the loader does to the first copy, it may do to any other.
  bool IsTouchedByLoader = false;
  // A phi needs one value for all edges from a block.
  DenseMap<Instruction *, Value *> LoadedBefore;
  for (Use &U : make_early_inc_range(Template.uses())) {
    auto *User = cast<Instruction>(U.getUser());
    IsTouchedByLoader |= User->getFunction() == Roots.front();
    if (auto *Phi = dyn_cast<PHINode>(User))
      User = Phi->getIncomingBlock(U)->getTerminator();
    Value *&Own = LoadedBefore[User];
    if (!Own)
      Own = Builder(User).CreateLoad(Template.getType(), Slot);
    U.set(Own);
  }
  Template.setConstant(true);

  uint64_t Bytes = *core::sizeOf(Template);
  for (Function *Root : Roots) {
    Builder B(&Root->getEntryBlock().front());
    Type *Ty = core::declaredTypeOf(Template);
    AllocaInst *Own =
        B.CreateAlloca(Ty ? Ty : ArrayType::get(B.getInt8Ty(), Bytes), nullptr,
                       Template.getName());
    Own->setAlignment(Template.getAlign().valueOrOne());
    if (core::hasTrait(Template, Trait::Volatile))
      core::setTrait(*Own, Trait::Volatile);
    if (core::initialPieces(Template).empty())
      B.primitive(Primitive::Fill, {Own, B.getInt8(0), B.getWord(Bytes)});
    else
      B.primitive(Primitive::Copy, {Own, &Template, B.getWord(Bytes)});
    B.CreateStore(Own, Slot);
    if (IsTouchedByLoader && Root != Roots.front()) {
      B.primitive(Primitive::Scramble, Own,
                  "the thread-local variable '" + Template.getName() + "'");
      B.primitive(Primitive::Expose, Own);
    }
  }
}

void separateThreadLocals(core::Program &P) {
  SetVector<Function *> Roots = findRoots(P);
  for (GlobalVariable *G :
       SmallVector<GlobalVariable *>(make_pointer_range(P.IR->globals()))) {
    // Each state of the search would have its bytes.
    if (G->removeDeadConstantUsers(); G->use_empty()) {
      G->eraseFromParent();
    } else if (core::hasTrait(*G, Trait::Template)) {
      instantiate(*G, Roots.getArrayRef());
    } else if (core::hasTrait(*G, Trait::ThreadLocal)) {
      for (Function *Root : drop_begin(Roots)) {
        Builder B(&Root->getEntryBlock().front());
        B.primitive(Primitive::Fill,
                    {G, B.getInt8(0), B.getWord(*core::sizeOf(*G))});
      }
    }
  }
}

/// Whether \p Model uses the library's variables, and runs no code of the
/// program and no step.
static bool isStateful(const Function &Model) {
  auto IsState = [](const Value *V) {
    return isa<GlobalVariable>(V) && core::hasTrait(*V, Trait::Library) &&
           !core::isReadOnly(*V) && !core::hasTrait(*V, Trait::ThreadLocal);
  };
  bool HasState = false;
  SetVector<const Function *> Called;
  Called.insert(&Model);
  for (size_t Next = 0; Next < Called.size(); ++Next)
    for (const Instruction &I : instructions(*Called[Next])) {
      HasState |= any_of(I.operand_values(), IsState);
      const auto *Call = dyn_cast<CallInst>(&I);
      if (!Call)
        continue;
      const Function *Callee = Call->getCalledFunction();
      if (!Callee || core::primitiveOf(I) >= Primitive::Spawn) {
        if (!core::is(I, Primitive::Touch))
          return false;
      } else if (!Callee->empty()) {
        if (!Callee->hasMetadata(ModelMark))
          return false;
        Called.insert(Callee);
      }
    }
  return HasState;
}

void sealLibraryCalls(core::Program &P) {
  for (Function &F : *P.IR) {
    if (F.hasMetadata(ModelMark))
      continue;
    for (Instruction &I : make_early_inc_range(instructions(F))) {
      auto *Call = dyn_cast<CallInst>(&I);
      Function *Callee = Call ? Call->getCalledFunction() : nullptr;
      if (!Callee || !Callee->hasMetadata(ModelMark) || !isStateful(*Callee))
        continue;
      Builder B(Call);
      B.primitive(Primitive::BeginStep,
                  {ConstantPointerNull::get(B.getPtrTy()),
                   B.getInt32(static_cast<unsigned>(StepRole::Library))});
      B.SetInsertPoint(Call->getNextNode());
      B.SetCurrentDebugLocation(Call->getDebugLoc());
      B.primitive(Primitive::EndStep);
      P.Assumptions.insert("a call of the C library that uses the library's "
                           "own state is atomic");
    }
  }
}

} // namespace hornbeam::lowering
