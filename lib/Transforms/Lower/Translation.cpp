//===- Translation.cpp - Writing Core for a module ------------------------===//

#include "Lower/Translation.h"
#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Library/Library.h"
#include "Lower/Qualifiers.h"
#include "Lower/Simplify.h"
#include "Lower/Threads/Threads.h"
#include "hornbeam/Transforms/Verifier.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;
using core::Trait;

static bool setsRounding(const Module &M) {
  return any_of(M, [](const Function &F) {
    return !F.use_empty() &&
           is_contained({"fesetround", "fesetenv", "feupdateenv", "fesetmode",
                         "llvm.set.rounding", "llvm.x86.sse.ldmxcsr"},
                        F.getName());
  });
}

Translation::Translation(Source &Input, core::Program &P)
    : Input(Input), P(P), Opts(Input.Opts), DL(P.IR->getDataLayout()),
      KnownFunctions(Triple(P.IR->getTargetTriple())),
      HasFunctionPointers(any_of(*Input.IR,
                                 [](const Function &F) {
                                   return !F.isDeclaration() &&
                                          F.hasAddressTaken();
                                 })),
      SetsRounding(setsRounding(*Input.IR)),
      NeedsRegisterArea(alignsVariadicArguments(*Input.IR)),
      ComparesPurely(comparesPurely(*Input.IR)) {}

bool Translation::uses(StringRef Name) const {
  if (const GlobalVariable *G = Input.IR->getGlobalVariable(Name))
    return !G->use_empty();
  const Function *F = Input.IR->getFunction(Name);
  return F && F->isDeclaration() && !F->use_empty();
}

bool Translation::usesAny(ArrayRef<StringRef> Names) const {
  return any_of(Names, [&](StringRef Name) { return uses(Name); });
}

const Function *Translation::definition(StringRef Name) const {
  const Function *F = Input.IR->getFunction(Name);
  return F && !F->isDeclarationForLinker() && !F->hasLocalLinkage() ? F
                                                                    : nullptr;
}

const GlobalObject *Translation::model(StringRef Name) {
  bool IsThreaded = P.HasThreads && library::hasThreadedModel(Name);
  if (!IsThreaded && !library::hasModel(Name))
    return nullptr;
  if (!std::exchange(HasTriedModels, true)) {
    if (Error E = library::compileModels(*P.IR).moveInto(Models)) {
      P.Assumptions.insert("the C library has no models, because " +
                           toString(std::move(E)));
      return nullptr;
    }
    markUnoptimised(*Models);
    wrapDeclarations(*Models);
    P.Assumptions.insert(
        "the C library behaves as its models do, in the C locale");
  }
  return Models
             ? dyn_cast_or_null<GlobalObject>(Models->getNamedValue(
                   ((IsThreaded ? library::ThreadedPrefix : "") + Name).str()))
             : nullptr;
}

FunctionType *Translation::signatureOf(FunctionType *Ty) const {
  Type *Pointer = PointerType::getUnqual(Ty->getContext());
  SmallVector<Leaf, 1> Results = leavesOf(Ty->getReturnType(), DL);
  SmallVector<Type *> Params(Results.size() > 1, Pointer);
  for (Type *Param : Ty->params())
    for (Leaf L : leavesOf(Param, DL))
      Params.push_back(L.Ty);
  if (Ty->isVarArg())
    Params.push_back(Pointer);
  return FunctionType::get(Results.size() == 1
                               ? Results.front().Ty
                               : Type::getVoidTy(Ty->getContext()),
                           Params, false);
}

Function *Translation::function(const Function &F, CallSite Site) {
  if (!isInLibrary(F))
    Site = {};
  Function *&Known = Functions[{&F, Site}];
  if (Known)
    return Known;
  Known = Function::Create(signatureOf(F.getFunctionType()),
                           Function::InternalLinkage, F.getName(), *P.IR);
  setSource(*Known, F.getSubprogram());
  if (!F.hasLocalLinkage() && !isInLibrary(F))
    core::setTrait(*Known, Trait::Exported);
  if (isInLibrary(F))
    Known->setMetadata(ModelMark, MDNode::get(F.getContext(), {}));
  if (core::hasTrait(F, Trait::Contracted))
    core::setTrait(*Known, Trait::Contracted);
  Known->setMetadata(InlinedShell, F.getMetadata(InlinedShell));
  Jobs.push_back({&F, Known, Site});
  return Known;
}

/// With \p HasHandlers, the program's own handlers are what changes a flag.
static void describe(const GlobalVariable &From, GlobalVariable &To,
                     bool HasHandlers) {
  const DIType *Ty = declaredTypeOf(From);
  // Only its definition could say whether a variable from outside is volatile.
  if (From.isDeclaration() ||
      (isDeclaredVolatile(From, Ty) && !(HasHandlers && isSignalFlag(Ty))))
    core::setTrait(To, Trait::Volatile);
  if (From.isConstant() || core::hasTrait(From, Trait::DeclaredConst))
    core::setTrait(To, Trait::DeclaredConst);
  if (From.isConstant() && From.hasAtLeastLocalUnnamedAddr())
    core::setTrait(To, Trait::Mergeable);
  if (!From.hasLocalLinkage() && !From.getName().starts_with("__hornbeam_"))
    core::setTrait(To, Trait::Exported);
  core::setDeclaredType(To, From.getValueType());
}

/// Whether the program may write through \p Address.
static bool mayBeWritten(const Value &Address) {
  return any_of(Address.users(), [](const User *U) {
    return isa<GEPOperator>(U) ? mayBeWritten(*U) : !isa<LoadInst>(U);
  });
}

/// Whether more is done with the address of errno than to read and write there.
static bool keepsErrnoAddress(const Module &M) {
  auto Keeps = [](const User *Call) {
    return !isa<CallInst>(Call) || any_of(Call->users(), [&](const User *Next) {
      return getLoadStorePointerOperand(Next) != Call;
    });
  };
  return any_of(M, [&](const Function &F) {
    return is_contained({"__errno_location", "__h_errno_location"},
                        F.getName()) &&
           any_of(F.users(), Keeps);
  });
}

void Translation::describeForThreads(const GlobalVariable &From,
                                     GlobalVariable &To) const {
  if (isInLibrary(From))
    core::setTrait(To, Trait::Library);
  // A handler has the variables of the code that it interrupts. Only the state
  // of a longjmp is like a register.
  bool IsVisible =
      !isInLibrary(From) || From.getName().starts_with("__hornbeam_");
  if (From.isThreadLocal() && !(IsVisible && !startsThreads(*Input.IR)))
    core::setTrait(To, !isInLibrary(From) ||
                               (IsVisible && keepsErrnoAddress(*Input.IR))
                           ? Trait::Template
                           : Trait::ThreadLocal);
  if (core::hasTrait(To, Trait::Volatile) && !From.isDeclaration() &&
      !From.hasSection() && mayBeWritten(From)) {
    core::clearTrait(To, Trait::Volatile);
    P.Assumptions.insert("only the program's threads and handlers change the "
                         "volatile variables that they write");
  }
}

GlobalVariable *Translation::variable(const GlobalVariable &G) {
  if (G.isDeclaration() && !isInLibrary(G))
    if (const auto *Modelled =
            dyn_cast_or_null<GlobalVariable>(model(G.getName())))
      return variable(*Modelled);
  // A program that defines optind, say, shares it with the library.
  if (isInLibrary(G) && library::hasModel(G.getName()))
    if (const GlobalVariable *Own = Input.IR->getGlobalVariable(G.getName());
        Own && !Own->isDeclarationForLinker())
      return variable(*Own);
  GlobalVariable *&Known = Variables[&G];
  if (Known)
    return Known;
  // Its pointers may name variables that do not exist yet, so it only
  // stands in until run() has made the real one.
  Known =
      new GlobalVariable(*P.IR, Type::getInt8Ty(G.getContext()),
                         G.isConstant() && G.hasInitializer(),
                         GlobalValue::InternalLinkage, nullptr, G.getName());
  if (G.getValueType()->isSized()) {
    Known->setAlignment(G.getPointerAlignment(DL));
    describe(G, *Known,
             Opts.WholeProgram &&
                 usesAny({"signal", "__sysv_signal", "sigaction"}));
    if (core::hasTrait(*Known, Trait::DeclaredConst) &&
        Opts.Checks.contains(PropertyKind::ReadOnly))
      core::setTrait(*Known, Trait::ReadOnly);
  }
  if (P.HasThreads)
    describeForThreads(G, *Known);
  return Known;
}

/// A variable like \p StandIn, with the first value of \p From.
GlobalVariable *Translation::initialise(const GlobalVariable &From,
                                        GlobalVariable &StandIn) {
  std::deque<std::string> Texts;
  std::vector<core::InitialPiece> Pieces;
  auto Add = [&](const ConstantPart &Part) {
    const auto *Callee = dyn_cast_or_null<Function>(Part.Target);
    if (!Part.Bytes.empty())
      Pieces.push_back({Part.Offset, Texts.emplace_back(Part.Bytes)});
    else if (!Part.Target || Input.ResolvedLate.contains(Part.Target))
      return; // The start stores it.
    else if (Callee)
      Pieces.push_back(
          {Part.Offset, "", function(*Callee, {}), Part.TargetOffset});
    else
      Pieces.push_back({Part.Offset, "",
                        variable(*cast<GlobalVariable>(Part.Target)),
                        Part.TargetOffset});
  };
  if (From.hasInitializer())
    forEachPart(*From.getInitializer(), DL, Add);
  Type *Ty = From.getValueType();
  Constant *First = core::makeInitialiser(
      Pieces, Ty->isSized() ? DL.getTypeAllocSize(Ty).getFixedValue() : 0,
      *P.IR);
  auto *Final =
      new GlobalVariable(*P.IR, First->getType(), StandIn.isConstant(),
                         GlobalValue::InternalLinkage, First);
  Final->setAlignment(StandIn.getAlign());
  Final->copyMetadata(&StandIn, 0);
  return Final;
}

/// Functions without a model can change the variables that the models export,
/// such as errno. What the models only declare has unmodelled contents.
void Translation::shareLibraryState() {
  Builder B(&P.Start->getEntryBlock().front());
  for (auto [From, To] : Variables) {
    if (!isInLibrary(*From))
      continue;
    if (From->isDeclaration())
      B.primitive(Primitive::Scramble, To, "the contents of a FILE");
    else if (From->getName().starts_with("__hornbeam_"))
      B.primitive(Primitive::Expose, To);
  }
}

static void noteUsed(const Function &F, core::Program &P) {
  for (const Instruction &I : instructions(F))
    if (core::is(I, Primitive::Reach) || core::is(I, Primitive::Check))
      P.InUsedFunctions.insert(core::propertyOf(cast<CallInst>(I)));
}

void Translation::run() {
  P.Start = function(*Input.Start, {});
  P.Start->setLinkage(Function::ExternalLinkage);
  std::vector<GlobalVariable *> Finals;
  while (!Jobs.empty() || Finals.size() < Variables.size()) {
    if (Jobs.empty()) {
      auto [From, StandIn] = Variables.begin()[Finals.size()];
      Finals.push_back(initialise(*From, *StandIn));
      continue;
    }
    Job Next = Jobs.front();
    Jobs.pop_front();
    if (Normalised.insert(Next.From).second) {
      noteUsed(*Next.From, P);
      normalise(const_cast<Function &>(*Next.From), Opts,
                isInLibrary(*Next.From));
    }
    FunctionTranslation(*this, *Next.From, *Next.To, Next.Site).run();
  }
  shareLibraryState();
  for (auto [StandIn, Final] :
       zip_equal(make_second_range(Variables), Finals)) {
    Final->takeName(StandIn);
    StandIn->replaceAllUsesWith(Final);
    StandIn->eraseFromParent();
  }
  if (!LibraryMayKeepMemory)
    for (Instruction *Step : UsesOfKeptMemory)
      Step->eraseFromParent();
}

} // namespace hornbeam::lowering
