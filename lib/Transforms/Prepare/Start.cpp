//===- Start.cpp - What runs before and after main ------------------------===//

#include "Prepare/Calls.h"
#include "Prepare/Prepare.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace hornbeam {

/// The functions in llvm.global_ctors or llvm.global_dtors, by priority.
static SmallVector<Function *> takeHooks(Module &M, StringRef ListName) {
  GlobalVariable *List = M.getNamedGlobal(ListName);
  if (!List || !List->hasInitializer())
    return {};
  std::multimap<uint64_t, Function *> Hooks;
  for (const Use &Entry : List->getInitializer()->operands()) {
    auto *Fields = cast<Constant>(Entry.get());
    if (auto *F = dyn_cast<Function>(
            Fields->getAggregateElement(1)->stripPointerCastsAndAliases()))
      Hooks.emplace(
          Fields->getAggregateElement(0U)->getUniqueInteger().getZExtValue(),
          F);
  }
  List->eraseFromParent();
  for (Function *F : make_second_range(Hooks))
    F->removeDeadConstantUsers();
  return SmallVector<Function *>(make_second_range(Hooks));
}

static void callWithoutArguments(IRBuilder<> &B, Function *F) {
  B.CreateCall(FunctionType::get(F->getReturnType(), false), F);
}

static SmallVector<Value *> mainArguments(IRBuilder<> &B, Function &Main) {
  Module &M = *Main.getParent();
  SmallVector<Value *> Args;
  for (Argument &Param : Main.args()) {
    Type *Ty = Param.getType();
    if (Args.empty() && Ty->isIntegerTy(32)) {
      auto *Count = B.CreateCall(
          M.getOrInsertFunction((marker::LibraryInput + "argc").str(), Ty));
      if (DISubprogram *Source = Main.getSubprogram())
        Count->setDebugLoc(
            DILocation::get(M.getContext(), Source->getLine(), 0, Source));
      B.CreateCall(
          M.getOrInsertFunction(marker::Assume, B.getVoidTy(), B.getInt32Ty()),
          B.CreateZExt(B.CreateIsNotNeg(Count), Ty));
      Args.push_back(Count);
    } else if (Param.use_empty()) {
      Args.push_back(Constant::getNullValue(Ty));
    } else if (Args.size() == 1 && isa<CallInst>(Args[0]) &&
               Ty->isPointerTy()) {
      auto *Vector = B.CreateCall(
          M.getOrInsertFunction("__hornbeam_argv", Ty, B.getInt32Ty()),
          Args[0]);
      Vector->setDebugLoc(cast<CallInst>(Args[0])->getDebugLoc());
      Args.push_back(Vector);
    } else {
      Args.push_back(
          B.CreateLoad(Ty, M.getOrInsertGlobal("__environ", B.getPtrTy())));
    }
  }
  return Args;
}

/// Gives `exit` a body that runs the destructors, once.
static Function *defineExit(Module &M, ArrayRef<Function *> Destructors) {
  IRBuilder<> B(M.getContext());
  auto *Signature = FunctionType::get(B.getVoidTy(), B.getInt32Ty(), false);
  Function *Exit = Function::Create(Signature, Function::InternalLinkage,
                                    "hornbeam.exit", M);
  if (Function *Declared = M.getFunction("exit"); Declared && Declared->empty())
    Declared->replaceAllUsesWith(Exit);
  B.SetInsertPoint(BasicBlock::Create(M.getContext(), "", Exit));
  for (Function *Destructor : reverse(Destructors))
    callWithoutArguments(B, Destructor);
  B.CreateUnreachable();
  return Exit;
}

void prep::createStart(PreparedProgram &P, const Options &Opts) {
  Module &M = *P.IR;
  IRBuilder<> B(M.getContext());
  Function *Start = Function::Create(FunctionType::get(B.getVoidTy(), false),
                                     Function::InternalLinkage, "start", M);
  B.SetInsertPoint(BasicBlock::Create(M.getContext(), "", Start));
  for (Function *Constructor : takeHooks(M, "llvm.global_ctors"))
    callWithoutArguments(B, Constructor);

  Function *Main = M.getFunction("main");
  if (Main && !Main->isDeclaration() &&
      (Opts.Entries.empty() ||
       Opts.Entries == std::vector<std::string>{"main"})) {
    promoteLocals(*Main); // To see whether it uses argv.
    B.CreateCall(Main, mainArguments(B, *Main))
        ->setMetadata(marker::Hidden, MDNode::get(M.getContext(), {}));
  } else {
    callEntries(P, Opts.Entries, B);
  }
  SmallVector<Function *> Destructors = takeHooks(M, "llvm.global_dtors");
  if (!Destructors.empty())
    B.CreateCall(defineExit(M, Destructors), B.getInt32(0));
  B.CreateUnreachable();
  P.Start = Start;
}

} // namespace hornbeam
