//===- Outside.cpp - Code that is not known -------------------------------===//
//
// A function without a body is the user's to vouch for: the report lists what
// is assumed of it, and a violation may rest on that. Anything else that is not
// understood is an unknown step, on which no verdict may rest.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Lower/Translation.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

/// Code outside may call `exit`, which matters if the program has code for it.
void FunctionTranslation::perhapsExit(const Twine &Construct) {
  // After any other call, the real exit finds what was lost before it.
  bool IsLastChance = isChecked(PropertyKind::Leak) && isa<CallBase>(At) &&
                      cast<CallBase>(At)->doesNotReturn();
  if (Shared.Input.Finish || Shared.hasExitHandlers() || IsLastChance)
    B.when(B.perhaps("an exit in " + Construct), [&] { exit(); });
}

std::optional<bool> resultSign(const CallBase &Call, StringRef Name) {
  if (Call.hasRetAttr(Attribute::ZExt) || Call.hasRetAttr(Attribute::SExt))
    return Call.hasRetAttr(Attribute::SExt);
  Name.consume_front("__VERIFIER_");
  if (!Name.consume_front("nondet_"))
    return std::nullopt;
  return !Name.starts_with("u") && Name != "size_t";
}

Parts FunctionTranslation::callForeign(const CallBase &Call, StringRef Name) {
  bool IsInput = Name.starts_with("__VERIFIER_nondet_") ||
                 Name.starts_with("__hornbeam_input_");
  if (!IsInput)
    Shared.P.Assumptions.insert(
        (calleeOf(Call) ? "'" + Name.str() + "'" : Name.str()) +
        " has no body: it returns any value, frees nothing, and writes only "
        "to " +
        (Opts.HasStrictExternals ? "external variables and " : "") +
        "memory whose address such a function was given");
  if (!IsInput)
    tryCallbacks(Call, Name);
  if (!IsInput || Call.hasStructRetAttr()) {
    CallInst *Step = B.primitive(Primitive::Foreign, {}, Name);
    if (Opts.HasStrictExternals)
      core::setMark(*Step, core::Mark::Overwrites);
  }
  for (auto [Position, Arg] : enumerate(Call.args())) {
    bool IsResult = Call.paramHasAttr(Position, Attribute::StructRet);
    for (Value *Part : IsInput && !IsResult ? Parts() : value(Arg)) {
      if (!Part->getType()->isPointerTy())
        continue;
      if (Call.isByValArgument(Position)) { // It gets only a copy.
        uint64_t Bytes = DL.getTypeAllocSize(Call.getParamByValType(Position));
        requireAccess(Part, B.getWord(Bytes), /*Writes=*/false);
        Value *Copy = temporary(Bytes, Align(), "argument");
        B.primitive(Primitive::Copy, {Copy, Part, B.getWord(Bytes)});
        B.primitive(Primitive::Escape, Copy);
        B.primitive(Primitive::Overwrite, {Copy, B.getInt32(Position)});
        B.primitive(Primitive::End, Copy);
        continue;
      }
      if (!IsResult)
        B.primitive(Primitive::Escape, Part);
      if (!Call.onlyReadsMemory())
        B.primitive(Primitive::Overwrite, {Part, B.getInt32(Position)}, Name);
    }
  }
  if (!IsInput)
    perhapsExit("'" + Name + "'");
  // Two of its calls may have to agree.
  if (!IsInput && Call.onlyReadsMemory())
    return unmodelled(Call.getType(), "the pure function '" + Name + "'");
  Parts Result;
  for (Leaf L : leavesOf(Call.getType(), DL)) {
    Result.push_back(B.choose(Primitive::Input, L.Ty, Name));
    if (Call.hasRetAttr(Attribute::NonNull))
      B.primitive(Primitive::Constrain, B.CreateIsNotNull(Result.back()));
    core::setVariable(*Result.back(), {"", resultSign(Call, Name)});
    core::setSpelling(*cast<Instruction>(Result.back()),
                      core::spellingOf(Call));
  }
  return Result;
}

Parts FunctionTranslation::unknown(const Instruction &I, const Twine &Construct,
                                   bool Returns) {
  bool HasPointers = false;
  const auto *Call = dyn_cast<CallBase>(&I);
  for (const Use &Operand : I.operands()) {
    if ((Call && Call->isCallee(&Operand) &&
         (calleeOf(*Call) || Call->isInlineAsm())) ||
        isa<BasicBlock, MetadataAsValue>(Operand))
      continue;
    for (Value *Part : value(Operand))
      if (Part->getType()->isPointerTy()) {
        B.primitive(Primitive::Escape, Part);
        HasPointers = true;
      }
  }
  if (HasPointers)
    for (PropertyKind Kind :
         {PropertyKind::Null, PropertyKind::Lifetime, PropertyKind::Bounds,
          PropertyKind::Uninit, PropertyKind::ReadOnly, PropertyKind::Overlap})
      requireUnknown(Kind, Construct);
  if (!Returns || Shared.isInLibrary(From))
    requireUnknown(PropertyKind::Deadlock, Construct);
  B.primitive(Primitive::Unknown, B.getInt1(Returns), Construct);
  if (!Returns)
    perhapsExit(Construct);
  return unmodelled(I.getType(), Construct);
}

Parts FunctionTranslation::callUnmodelled(const CallBase &Call,
                                          const Function &Callee) {
  StringRef Name = Callee.getName();
  std::string Construct = ("a call of '" + Name + "'").str();
  bool HasPointers = any_of(
      Call.args(), [](const Value *V) { return V->getType()->isPointerTy(); });
  if (Call.doesNotAccessMemory() && Call.willReturn() && !HasPointers)
    return unmodelled(Call.getType(), Construct);
  Shared.LibraryMayKeepMemory |= HasPointers;
  if (HasPointers || Call.getType()->isPointerTy()) // It may allocate.
    requireUnknown(PropertyKind::Leak, Construct);
  // LLVM knows the common functions. Of those, only these may not come back.
  LibFunc Known{};
  bool Returns = Shared.KnownFunctions.getLibFunc(Name, Known) &&
                 !Call.doesNotReturn() && !Name.starts_with("exec") &&
                 !Name.ends_with("_chk") &&
                 !Name.contains_insensitive("exit") &&
                 !is_contained({"abort", "system", "popen", "fork"}, Name);
  return unknown(Call, Construct, Returns);
}

/// Whether the instructions change no value that C can see.
static bool isHarmless(StringRef Assembly) {
  return is_contained({"", "nop", "pause", "rep; nop", "rep nop", "yield",
                       "mfence", "lfence", "sfence"},
                      Assembly.trim());
}

Parts FunctionTranslation::callAssembly(const CallBase &Call) {
  const auto &Code = *cast<InlineAsm>(Call.getCalledOperand());
  // An output keeps the value of the input that is tied to it.
  Parts Kept;
  InlineAsm::ConstraintInfoVector Constraints = Code.ParseConstraints();
  SmallVector<const Value *> ArgumentOf;
  const Use *Next = Call.arg_begin();
  for (const InlineAsm::ConstraintInfo &Each : Constraints)
    ArgumentOf.push_back(Each.hasArg() ? Next++->get() : nullptr);
  bool CopiesToMemory = false;
  for (const InlineAsm::ConstraintInfo &Each : Constraints)
    if (Each.Type == InlineAsm::isOutput && Each.hasMatchingInput()) {
      CopiesToMemory |= Each.isIndirect;
      append_range(Kept, value(ArgumentOf[Each.MatchingInput]));
    }
  if (isHarmless(Code.getAsmString()) && !CopiesToMemory &&
      !isa<CallBrInst>(Call) &&
      equal(Kept, leavesOf(Call.getType(), DL),
            [](const Value *V, Leaf L) { return V->getType() == L.Ty; }))
    return Kept;

  forEachNamedGlobal(
      Code.getAsmString(), *Shared.Input.IR,
      [&](GlobalValue &G) { B.primitive(Primitive::Escape, scalar(&G)); });
  // Only a statement that is volatile can do more than compute its outputs.
  return unknown(Call, "inline assembly", !Code.hasSideEffects());
}

/// Exposes all that the code which runs after \p Point could change.
void FunctionTranslation::exposeAllState(const Instruction &Point) {
  for (const GlobalVariable &G : Shared.Input.IR->globals())
    if (!G.isConstant() && !G.use_empty() && G.hasInitializer() &&
        !G.getName().starts_with("llvm."))
      B.primitive(Primitive::Expose, scalar(&G));
  for (Argument &Param : To.args())
    if (Param.getType()->isPointerTy())
      B.primitive(Primitive::Expose, &Param);
  for (const Instruction &I : Point.getFunction()->getEntryBlock())
    if (isa<AllocaInst>(I) && Values.contains(&I))
      B.primitive(Primitive::Expose, scalar(&I));
}

/// Whether \p Call can lead to code that is not known, and that may throw.
static bool mayThrow(const CallBase &Call) {
  SetVector<const CallBase *> Calls;
  Calls.insert(&Call);
  for (size_t Next = 0; Next < Calls.size(); ++Next) {
    const Function *Callee = calleeOf(*Calls[Next]);
    if (Calls[Next]->doesNotThrow() || core::primitiveOf(*Calls[Next]))
      continue;
    if (!Callee || Callee->isDeclaration()) {
      if (!Callee || !Callee->getName().starts_with("__VERIFIER_"))
        return true;
      continue;
    }
    for (const Instruction &I : instructions(*Callee))
      if (const auto *Inner = dyn_cast<CallBase>(&I))
        Calls.insert(Inner);
  }
  return false;
}

/// The cleanup may run once the callee has done any part of its work.
void FunctionTranslation::perhapsUnwind(const InvokeInst &Invoke) {
  if (!mayThrow(Invoke))
    return;
  StringRef Construct = "an exception or a cancellation";
  BasicBlock *Calls = B.newBlock(), *Unwinds = B.newBlock();
  B.fork(B.perhaps(Construct), Unwinds, Calls);
  B.SetInsertPoint(Unwinds);
  if (!calleeOf(Invoke) || !calleeOf(Invoke)->isDeclaration())
    exposeAllState(Invoke);
  for (const Value *Arg : Invoke.args())
    for (Value *Part : value(Arg))
      if (Part->getType()->isPointerTy())
        B.primitive(Primitive::Expose, Part);
  B.primitive(Primitive::Unknown, B.getFalse(), Construct);
  B.CreateBr(Blocks[Invoke.getUnwindDest()]);
  B.SetInsertPoint(Calls);
}

void FunctionTranslation::useKeptMemory() {
  Shared.UsesOfKeptMemory.push_back(
      B.primitive(Primitive::Unknown, B.getTrue(),
                  "what the C library does with memory "
                  "that it was given earlier"));
}

void FunctionTranslation::clobberErrno() {
  if (!Shared.uses("__errno_location") || !Shared.model("__errno_location"))
    return;
  const auto &Locate = cast<Function>(*Shared.model("__errno_location"));
  Value *Errno = B.CreateCall(Shared.function(Locate, here()));
  core::setMark(*cast<Instruction>(Errno), core::Mark::Hidden);
  B.CreateStore(B.unmodelled(B.getInt32Ty(), "the value of errno"), Errno);
}

} // namespace hornbeam::lowering
