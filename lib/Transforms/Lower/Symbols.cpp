//===- Symbols.cpp - What the linker and the loader do --------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Library/Library.h"
#include "Lower/Builder.h"
#include "Lower/Leaves.h"
#include "Lower/Source.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/ReplaceConstant.h"

#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace hornbeam {

bool isInLibrary(StringRef Name) { return library::hasName(Name); }

bool isForeign(const Function &F) {
  StringRef Name = F.getName();
  return F.isDeclaration() && !F.use_empty() && !F.isIntrinsic() &&
         !Name.starts_with("core.") && !Name.starts_with("hornbeam.") &&
         !Name.starts_with("__hornbeam_") && !Name.starts_with("__VERIFIER_") &&
         !library::hasName(Name);
}

namespace lowering {

using core::Primitive;

/// On a wrapper whose function is a weak declaration, and so may be absent.
constexpr StringLiteral MayBeAbsent = "hornbeam-weak";

/// In the copy, the address of each label is a number that no object has. That
/// cannot wait: a cloned initialiser would name the labels of the original.
static std::unique_ptr<Module> cloneWithNumberedLabels(const Module &Original) {
  LLVMContext &Context = Original.getContext();
  IntegerType *Word = Original.getDataLayout().getIntPtrType(Context);
  DenseMap<const BasicBlock *, Constant *> Numbers;
  auto NumberOf = [&](const BasicBlock *Label) {
    Constant *Next =
        ConstantInt::get(Word, 2 * core::GuardBytes + Numbers.size());
    return Numbers.try_emplace(Label, Next).first->second;
  };
  ValueToValueMapTy Copies;
  SmallVector<const Instruction *> Jumps;
  for (const Function &F : Original)
    for (const BasicBlock &Block : F) {
      if (BlockAddress *Address = BlockAddress::lookup(&Block))
        Copies[Address] =
            ConstantExpr::getIntToPtr(NumberOf(&Block), Address->getType());
      if (isa<IndirectBrInst>(Block.getTerminator()))
        Jumps.push_back(Block.getTerminator());
    }
  std::unique_ptr<Module> Copy = CloneModule(Original, Copies);
  // The bodies have got addresses of the new labels instead.
  for (auto [Label, Number] : Numbers)
    if (BlockAddress *Address =
            BlockAddress::lookup(cast<BasicBlock>(Copies[Label])))
      Address->replaceAllUsesWith(
          ConstantExpr::getIntToPtr(Number, Address->getType()));
  for (const Instruction *Jump : Jumps) {
    SmallVector<Metadata *> Labels;
    for (const BasicBlock *Label : successors(Jump))
      Labels.push_back(ConstantAsMetadata::get(NumberOf(Label)));
    cast<Instruction>(Copies[Jump])
        ->setMetadata(LabelNumbers, MDNode::get(Context, Labels));
  }
  return Copy;
}

/// What may give \p G another meaning than the module does; empty if nothing.
static std::string findDispute(const GlobalValue &G, const Options &Opts) {
  const auto &Disputed = Opts.Around.Disputed;
  if (auto Found = Disputed.find(G.getName().str()); Found != Disputed.end())
    return Found->second;
  // A call of a weak function is split where it is translated.
  if (!Opts.WholeProgram && G.isInterposable() && !G.isDeclaration() &&
      !isa<Function>(G) && !G.hasCommonLinkage())
    return "another file's definition";
  return "";
}

Source::Source(const Module &Original, const Options &Opts)
    : IR(cloneWithNumberedLabels(Original)), Opts(Opts) {
  if (Opts.Unoptimised)
    markUnoptimised(*IR);
  undoFortifying(*IR);
  // No input can pose as a primitive.
  for (GlobalValue &G : IR->global_values())
    if (G.getName().starts_with("core.") ||
        G.getName().starts_with("hornbeam."))
      G.setName("_" + G.getName());
  // A disputed alias stays apart from what it names, as a declaration.
  for (GlobalAlias &Alias : make_early_inc_range(IR->aliases())) {
    std::string Dispute = findDispute(Alias, Opts);
    if (Dispute.empty()) {
      Alias.replaceAllUsesWith(Alias.getAliasee());
      continue;
    }
    auto *StandIn =
        new GlobalVariable(*IR, Type::getInt8Ty(IR->getContext()), false,
                           GlobalValue::ExternalLinkage, nullptr);
    StandIn->takeName(&Alias);
    Disputes[StandIn] = {Dispute, Alias.getAliasee()};
    Alias.replaceAllUsesWith(StandIn);
    Alias.eraseFromParent();
  }
  for (GlobalObject &G : IR->global_objects())
    if (std::string Dispute = findDispute(G, Opts); !Dispute.empty())
      Disputes.insert({&G, {Dispute, &G}});
}

const Function *calleeOf(const CallBase &Call) {
  return dyn_cast<Function>(Call.getCalledOperand());
}

static bool isAddress(const Use &U) {
  const auto *Call = dyn_cast<CallBase>(U.getUser());
  return (!Call || !Call->isCallee(&U)) && !isa<Function>(U.getUser());
}

static void wrap(Function &F) {
  FunctionType *Signature = F.getFunctionType();
  // Its arguments cannot be passed on, so give it a type that no call has.
  if (Signature->isVarArg())
    Signature = FunctionType::get(F.getReturnType(),
                                  Type::getIntNTy(F.getContext(), 3), false);
  Function *Wrapper = Function::Create(Signature, Function::InternalLinkage,
                                       F.getName() + ".pointer", F.getParent());
  if (F.hasExternalWeakLinkage() && isForeign(F))
    Wrapper->addFnAttr(MayBeAbsent);
  Builder B(BasicBlock::Create(F.getContext(), "", Wrapper));
  for (const Use &U : F.uses())
    if (const auto *I = dyn_cast<Instruction>(U.getUser()); I && isAddress(U))
      B.SetCurrentDebugLocation(I->getDebugLoc());
  F.replaceUsesWithIf(Wrapper, isAddress);
  CallInst *Call = B.CreateCall(
      Signature, &F, SmallVector<Value *>(make_pointer_range(Wrapper->args())));
  if (!F.isVarArg())
    Call->setAttributes(F.getAttributes());
  B.CreateRet(Call->getType()->isVoidTy() ? nullptr : Call);
}

void wrapDeclarations(Module &M) {
  for (Function *F : SmallVector<Function *>(make_pointer_range(M))) {
    F->removeDeadConstantUsers();
    if (F->isDeclaration() && !F->isIntrinsic() && any_of(F->uses(), isAddress))
      wrap(*F);
  }
}

void forEachNamedGlobal(StringRef Assembly, Module &M,
                        function_ref<void(GlobalValue &)> Visit) {
  auto IsLetter = [](char C) { return isAlnum(C) || C == '_'; };
  while (!(Assembly = Assembly.drop_until(IsLetter)).empty()) {
    StringRef Word = Assembly.take_while(IsLetter);
    Assembly = Assembly.drop_front(Word.size());
    if (GlobalValue *G = M.getNamedValue(Word); G && !G->isDeclaration())
      Visit(*G);
  }
}

/// Makes one object of the variables between `__start_NAME` and `__stop_NAME`.
static void mergeLinkerSet(Module &M, StringRef Section, core::Program &P) {
  SmallVector<GlobalVariable *> Members;
  for (GlobalVariable &G : M.globals())
    if (G.hasInitializer() && G.getSection() == Section)
      Members.push_back(&G);
  if (Members.empty())
    return;
  const DataLayout &DL = M.getDataLayout();
  Type *Byte = Type::getInt8Ty(M.getContext());
  SmallVector<Constant *> Parts;
  SmallVector<std::pair<GlobalValue *, uint64_t>> Places;
  uint64_t Size = 0;
  Align Widest;
  for (GlobalVariable *G : Members) {
    uint64_t Padding = offsetToAlignment(Size, DL.getPreferredAlign(G));
    Parts.push_back(Constant::getNullValue(ArrayType::get(Byte, Padding)));
    Parts.push_back(G->getInitializer());
    Places.emplace_back(G, Size + Padding);
    Size += Padding + DL.getTypeAllocSize(G->getValueType());
    Widest = std::max(Widest, DL.getPreferredAlign(G));
    G->setSection("");
  }
  Constant *Contents = ConstantStruct::getAnon(Parts, /*Packed=*/true);
  auto *Set =
      new GlobalVariable(M, Contents->getType(), false,
                         GlobalValue::InternalLinkage, Contents, Section);
  Set->setAlignment(Widest);
  Places.emplace_back(M.getNamedValue(("__start_" + Section).str()), 0);
  Places.emplace_back(M.getNamedValue(("__stop_" + Section).str()), Size);
  for (auto [G, Offset] : Places)
    if (G)
      G->replaceAllUsesWith(ConstantExpr::getGetElementPtr(
          Byte, Set,
          ConstantInt::get(DL.getIntPtrType(M.getContext()), Offset)));
  P.Assumptions.insert(("the section '" + Section +
                        "' holds its variables in the order of the source")
                           .str());
}

/// Whether its declaration leaves its size open, as in `extern char end[]`.
static bool isUnsized(Type *Ty) {
  if (!Ty->isSized())
    return true;
  if (Ty->isStructTy())
    return Ty->getStructNumElements() == 0 || isUnsized(Ty->subtypes().back());
  return Ty->isArrayTy() && Ty->getArrayNumElements() == 0;
}

static bool isResolvedLate(const GlobalValue &G) {
  if (const auto *F = dyn_cast<Function>(&G))
    return F->hasFnAttribute(MayBeAbsent);
  return isa<GlobalIFunc>(G) ||
         (G.isDeclaration() &&
          (G.hasExternalWeakLinkage() || isUnsized(G.getValueType())));
}

/// Stores the parts of \p G that are neither bytes nor the address of an
/// object.
static void initialiseLate(GlobalVariable &G, const Source &S, Builder &B) {
  forEachPart(*G.getInitializer(), S.IR->getDataLayout(),
              [&](const ConstantPart &Part) {
                if (!Part.Bytes.empty() ||
                    (Part.Target && !S.ResolvedLate.contains(Part.Target)))
                  return;
                G.setConstant(false);
                core::setTrait(G, core::Trait::DeclaredConst);
                B.CreateStore(const_cast<Constant *>(Part.Whole),
                              B.advance(&G, Part.Offset));
              });
}

static Value *findAddress(GlobalValue &G, const Source &S, Builder &B) {
  if (const auto *Found = S.Disputes.find(&G); Found != S.Disputes.end()) {
    return B.unmodelled(B.getPtrTy(), "what '" + G.getName() +
                                          "' means after " +
                                          Found->second.Cause);
  }
  if (auto *Indirect = dyn_cast<GlobalIFunc>(&G))
    return B.CreateCall(FunctionType::get(B.getPtrTy(), false),
                        Indirect->getResolver());
  std::string Construct = ("the address of '" + G.getName() + "'").str();
  if (isa<Function>(G) || !isUnsized(G.getValueType()))
    return B.CreateSelect(B.unmodelled(B.getInt1Ty(), Construct), &G,
                          ConstantPointerNull::get(B.getPtrTy()));
  Value *Address = B.unmodelled(B.getPtrTy(), Construct);
  if (!G.hasExternalWeakLinkage())
    B.primitive(Primitive::Constrain,
                B.primitive(Primitive::IsOutside, Address));
  return Address;
}

/// All code takes the address of \p G from a variable that the start sets.
static void resolveLate(GlobalValue &G, const Source &S, Builder &B) {
  convertUsersOfConstantsToInstructions(&G);
  auto *Slot = new GlobalVariable(
      *G.getParent(), G.getType(), false, GlobalValue::InternalLinkage,
      Constant::getNullValue(G.getType()), G.getName() + ".address");
  for (Use *U : SmallVector<Use *>(make_pointer_range(G.uses()))) {
    auto *User = dyn_cast<Instruction>(U->getUser());
    if (auto *Phi = dyn_cast_or_null<PHINode>(User))
      User = Phi->getIncomingBlock(*U)->getTerminator();
    if (User)
      U->set(Builder(User).CreateLoad(G.getType(), Slot));
  }
  B.CreateStore(findAddress(G, S, B), Slot);
}

/// Whether only a linker script could say what happens to its contents.
static bool hasOwnSection(const GlobalObject &G) {
  StringRef Name = G.getSection();
  if (isa<Function>(G))
    return Name == ".init" || Name == ".fini";
  return !Name.empty() && Name != "llvm.metadata" &&
         none_of(ArrayRef<StringRef>{".data", ".rodata", ".bss", ".text"},
                 [&](StringRef Plain) { return Name == Plain; });
}

static bool callsOtherFiles(const Module &M) {
  for (const Function &F : M)
    for (const Instruction &I : instructions(F))
      if (const auto *Call = dyn_cast<CallBase>(&I))
        if (!calleeOf(*Call) || isForeign(*calleeOf(*Call)))
          return true;
  return false;
}

/// Says what code outside the program can do with \p G.
static void share(GlobalObject &G, bool IsOpen, Builder &B) {
  if (G.getName().starts_with("llvm."))
    return;
  const auto *F = dyn_cast<Function>(&G);
  if (G.isDeclaration()) {
    if (F || G.use_empty() || library::hasModel(G.getName()))
      return;
    if (library::hasName(G.getName()))
      B.primitive(Primitive::Scramble, &G,
                  "the variable '" + G.getName() + "'");
    else
      B.primitive(Primitive::Supply, &G);
    B.primitive(Primitive::Expose, &G);
    return;
  }
  if (G.getSection().contains("noinit"))
    B.primitive(Primitive::Supply, &G);
  bool IsInterrupt = F && (F->hasFnAttribute("interrupt") ||
                           F->getCallingConv() == CallingConv::X86_INTR);
  if (IsInterrupt || hasOwnSection(G))
    B.primitive(Primitive::Escape, &G);
  // The C library uses its own variables and its allocator by name.
  bool IsUsedByLibrary =
      F ? is_contained({"malloc", "calloc", "realloc", "free"}, G.getName())
        : is_contained({"environ", "optarg", "optind", "opterr", "optopt",
                        "timezone", "daylight", "tzname", "signgam"},
                       G.getName());
  if (!G.hasLocalLinkage() && !G.hasAvailableExternallyLinkage() &&
      G.getName() != "main" && (IsOpen || IsUsedByLibrary))
    B.primitive(Primitive::Expose, &G);
}

void resolveSymbols(Source &S, core::Program &P, Builder &B) {
  Module &M = *S.IR;
  for (GlobalVariable &G : M.globals())
    if (StringRef Name = G.getName();
        S.Opts.WholeProgram && G.isDeclaration() &&
        (Name.consume_front("__start_") || Name.consume_front("__stop_")))
      mergeLinkerSet(M, Name, P);

  SmallVector<GlobalValue *> Late;
  for (GlobalValue &G : M.global_values())
    if (G.removeDeadConstantUsers();
        !G.use_empty() && (isResolvedLate(G) || S.Disputes.contains(&G)))
      Late.push_back(&G);
  S.ResolvedLate.insert(Late.begin(), Late.end());

  BasicBlock *Initialisers = B.newBlock();
  Builder Afterwards(Initialisers);
  for (GlobalVariable &G : M.globals())
    if (G.hasInitializer() && !G.getName().starts_with("llvm."))
      initialiseLate(G, S, Afterwards);
  bool IsOpen =
      !S.Opts.WholeProgram &&
      (callsOtherFiles(M) || S.Opts.Around.isActive() || !S.Disputes.empty());
  for (GlobalObject &G : M.global_objects())
    if (!isa<GlobalIFunc>(G) && !S.Disputes.contains(&G) &&
        G.getValueType()->isSized() == !isa<Function>(G))
      share(G, IsOpen || (S.Opts.HasStrictExternals && isa<GlobalVariable>(G)),
            S.ResolvedLate.contains(&G) ? Afterwards : B);
  forEachNamedGlobal(M.getModuleInlineAsm(), M, [&](GlobalValue &G) {
    Afterwards.primitive(Primitive::Escape, &G);
  });
  for (GlobalValue *G : Late)
    resolveLate(*G, S, B);
  for (const Source::Dispute &Each : make_second_range(S.Disputes))
    if (const auto *G = dyn_cast<GlobalValue>(Each.Original);
        !G || !G->isDeclaration())
      Afterwards.primitive(Primitive::Escape, Each.Original);
  B.CreateBr(Initialisers);
  B.SetInsertPoint(Initialisers);
}

} // namespace lowering
} // namespace hornbeam
