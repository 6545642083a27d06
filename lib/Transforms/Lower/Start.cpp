//===- Start.cpp - What runs before and after main ------------------------===//

#include "Core/Hints.h"
#include "Lower/Builder.h"
#include "Lower/Contracts/Contracts.h"
#include "Lower/Leaves.h"
#include "Lower/Source.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

/// Functions in the order of their priorities.
using Hooks = std::multimap<uint64_t, Constant *>;

/// The functions that the user has put in a section by hand. \p Old is the
/// section's older name, whose priorities count down.
static void takeSectionHooks(Module &M, StringRef Section, StringRef Old,
                             Hooks &Found) {
  constexpr uint64_t LastPriority = 65535;
  for (GlobalVariable &G : M.globals()) {
    StringRef Name = G.getSection();
    bool IsOld = !Old.empty() && Name.consume_front(Old);
    if (!G.hasInitializer() || !(IsOld || Name.consume_front(Section)))
      continue;
    uint64_t Priority = LastPriority;
    if (Name.consume_front(".") && to_integer(Name, Priority, 10) && IsOld)
      Priority = LastPriority - Priority;
    forEachPart(
        *G.getInitializer(), M.getDataLayout(), [&](const ConstantPart &Part) {
          if (Part.Target)
            Found.emplace(Priority, const_cast<GlobalValue *>(Part.Target));
        });
    G.setSection("");
  }
}

static void takeListedHooks(Module &M, StringRef ListName, Hooks &Found) {
  GlobalVariable *List = M.getNamedGlobal(ListName);
  if (!List || !List->hasInitializer())
    return;
  for (const Use &Entry : List->getInitializer()->operands()) {
    auto *Fields = cast<Constant>(Entry.get());
    if (!Fields->getAggregateElement(1)->isNullValue())
      Found.emplace(
          Fields->getAggregateElement(0U)->getUniqueInteger().getZExtValue(),
          Fields->getAggregateElement(1));
  }
}

/// \p Foreign names hooks that are not known, which may run between any two.
template <typename Range>
static void callHooks(Builder &B, const Range &List, StringRef Foreign) {
  auto CallForeign = [&] {
    if (!Foreign.empty())
      B.primitive(Primitive::Unknown, B.getTrue(), Foreign);
  };
  CallForeign();
  for (Constant *Hook : make_second_range(List)) {
    B.CreateCall(FunctionType::get(B.getVoidTy(), false), Hook);
    CallForeign();
  }
}

static SmallVector<Value *> mainArguments(Builder &B, Function &Main) {
  Module &M = *Main.getParent();
  if (DISubprogram *Declared = Main.getSubprogram())
    B.SetCurrentDebugLocation(
        DILocation::get(M.getContext(), Declared->getLine(), 0, Declared));
  // At -O0, even an unused parameter is stored in a variable.
  auto IsUsed = [](const User *U) {
    const auto *Store = dyn_cast<StoreInst>(U);
    return !Store || !isa<AllocaInst>(Store->getPointerOperand()) ||
           !Store->getPointerOperand()->hasOneUse();
  };
  SmallVector<Value *> Args;
  for (Argument &Param : Main.args()) {
    Type *Ty = Param.getType();
    if (Args.empty() && Ty->isIntegerTy(32)) {
      Args.push_back(B.choose(Primitive::Input, Ty, "__hornbeam_input_argc"));
      B.primitive(Primitive::Constrain, B.CreateIsNotNeg(Args.back()));
    } else if (none_of(Param.users(), IsUsed)) {
      Args.push_back(Constant::getNullValue(Ty));
    } else if (Args.size() == 1 && core::is(*Args[0], Primitive::Input) &&
               Ty->isPointerTy()) {
      Args.push_back(B.CreateCall(
          M.getOrInsertFunction("__hornbeam_argv", Ty, B.getInt32Ty()),
          Args[0]));
    } else {
      Args.push_back(B.unmodelled(Ty, "the environment of main"));
    }
  }
  B.SetCurrentDebugLocation({});
  return Args;
}

static void enableInterrupts(Source &S, Builder &B) {
  for (const std::string &Name : S.Opts.Interrupts) {
    Function *Handler = S.IR->getFunction(Name);
    if (DISubprogram *Declared = Handler->getSubprogram())
      B.SetCurrentDebugLocation(
          DILocation::get(B.getContext(), Declared->getLine(), 0, Declared));
    B.CreateCall(S.IR->getOrInsertFunction("__hornbeam_enable_interrupt",
                                           B.getVoidTy(), B.getPtrTy()),
                 Handler);
    B.SetCurrentDebugLocation({});
    Handler->removeFnAttr("interrupt");
  }
}

static BasicBlock *createRoot(Module &M, StringRef Name) {
  auto *Ty = FunctionType::get(Type::getVoidTy(M.getContext()), false);
  return BasicBlock::Create(
      M.getContext(), "",
      Function::Create(Ty, Function::InternalLinkage, Name, M));
}

void createStart(Source &S, core::Program &P) {
  Module &M = *S.IR;
  Hooks First, Constructors, Destructors;
  takeSectionHooks(M, ".preinit_array", "", First);
  takeSectionHooks(M, ".init_array", ".ctors", Constructors);
  takeSectionHooks(M, ".fini_array", ".dtors", Destructors);
  takeListedHooks(M, "llvm.global_ctors", Constructors);
  takeListedHooks(M, "llvm.global_dtors", Destructors);
  const Surroundings &Around = S.Opts.Around;
  if (!Destructors.empty() || !Around.Hooks.empty()) {
    Builder B(createRoot(M, "finish.program"));
    callHooks(B, reverse(Destructors), Around.Hooks);
    S.Finish = B.CreateRetVoid()->getFunction();
  }

  Builder Loader(createRoot(M, "start.program"));
  BasicBlock *Loaded = Loader.newBlock();
  Builder B(Loaded);
  callHooks(B, First, First.empty() ? "" : Around.Hooks);
  callHooks(B, Constructors, Around.Hooks);
  if (!Around.Start.empty())
    B.primitive(Primitive::Unknown, B.getFalse(), Around.Start);
  enableInterrupts(S, B);
  GlobalValue *Named = M.getNamedValue("main");
  auto *Main =
      Named ? dyn_cast_or_null<Function>(Named->getAliaseeObject()) : nullptr;
  if (Main && !Main->isDeclaration() &&
      (S.Opts.Entries.empty() ||
       S.Opts.Entries == std::vector<std::string>{"main"}))
    core::setMark(*B.CreateCall(&entryFor(*Main), mainArguments(B, *Main)),
                  core::Mark::Hidden);
  else
    callEntries(S, P, B);
  B.CreateCall(M.getOrInsertFunction(ExitName, B.getVoidTy()));
  S.Start = B.CreateUnreachable()->getFunction();

  // Last, so that it sees every use of a symbol.
  resolveSymbols(S, P, Loader);
  Loader.CreateBr(Loaded);
}

} // namespace hornbeam::lowering
