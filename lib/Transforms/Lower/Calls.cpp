//===- Calls.cpp - Calls of code that is known ----------------------------===//

#include "Core/Hints.h"
#include "Library/Library.h"
#include "Lower/Simplify.h"
#include "Lower/Threads/Threads.h"
#include "Lower/Translation.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

CallSite FunctionTranslation::here() const {
  if (Shared.isInLibrary(From))
    return {Site.Loc, Site.Caller ? Site.Caller : &From, InClause};
  const DILocation *Loc = B.getCurrentDebugLocation().get();
  return {Loc, Loc ? nullptr : &From, InClause};
}

Parts FunctionTranslation::translateCall(const CallBase &Call) {
  if (Call.isInlineAsm())
    return callAssembly(Call);
  if (std::optional<Primitive> Op = core::primitiveOf(Call))
    return callPrimitive(Call, *Op);
  const Function *Callee = calleeOf(Call);
  // The bytes of a struct are only copied, and have no such attribute.
  for (const Use &Arg : Call.args())
    if (Call.paramHasAttr(Arg.getOperandNo(), Attribute::NoUndef) &&
        !Shared.isInLibrary(From))
      requireWritten(value(Arg));
  if (returnsTwice(Call)) {
    // By its second return, anything may have changed.
    exposeAllState(Call);
    return unknown(Call, "a call that returns twice, as setjmp does", true);
  }
  if (Callee && Callee->isIntrinsic())
    return translateIntrinsic(Call);
  if (Call.hasOperandBundles() ||
      !isUnderstood(Call.getCalledOperand()->getType()))
    return unknown(Call, "a call of an unusual kind", false);

  if (!Callee) {
    Value *Target = scalar(Call.getCalledOperand());
    requireWritten(Target);
    require(PropertyKind::Null,
            B.CreateNot(B.primitive(Primitive::IsNull, Target)));
    return B.either(
        B.primitive(Primitive::IsOutside, Target),
        [&] { return callForeign(Call, OutsideFunction); },
        [&] {
          require(PropertyKind::Bounds, B.primitive(Primitive::IsCode, Target));
          return callCode(Call, Target, Call.getFunctionType());
        });
  }
  if (Callee->isDeclaration()) {
    Parts Result = callDeclared(Call, *Callee);
    requireWrittenInSubobject(Call, Callee->getName(), Result);
    return Result;
  }

  std::string Construct = ("a call of '" + Callee->getName() + "'").str();
  if (Callee->hasFnAttribute(Attribute::Naked) ||
      Callee->getCallingConv() != Call.getCallingConv() ||
      Call.hasFnAttr(OpenEndedCall)) {
    if (!Callee->hasFnAttribute(Attribute::Naked))
      B.primitive(Primitive::Escape, Shared.function(*Callee, here()));
    return unknown(Call, Construct, false);
  }
  auto RunBody = [&] {
    return callCode(Call, Shared.function(*Callee, here()),
                    Callee->getFunctionType());
  };
  // A program that also runs natively defines these two as it likes.
  if (Shared.P.HasThreads && library::hasThreadedModel(Callee->getName()) &&
      Callee->getName().starts_with("__VERIFIER_"))
    return callDeclared(Call, *Callee);
  if (Opts.WholeProgram || !Callee->isInterposable())
    return RunBody();
  return B.either(
      B.perhaps("another file's definition of '" + Callee->getName() + "'"),
      [&] { return callForeign(Call, Callee->getName()); }, RunBody);
}

Parts FunctionTranslation::callDeclared(const CallBase &Call,
                                        const Function &Callee) {
  StringRef Name = Callee.getName();
  if (Opts.Stubs.contains(Name.str()) && !Shared.isInLibrary(From))
    return callForeign(Call, Name);
  // The library allocates with the program's own functions, if it has any.
  if (const Function *Own = Shared.definition(Name);
      Own && is_contained({"malloc", "realloc", "free"}, Name))
    return callCode(Call, Shared.function(*Own, {}), Own->getFunctionType());
  if (startsThread(Name) && !Shared.P.HasThreads)
    for (PropertyKind Kind : {PropertyKind::Race, PropertyKind::Deadlock})
      requireUnknown(Kind, "a call of '" + Name + "'");
  for (auto Special :
       {&FunctionTranslation::callInContract,
        &FunctionTranslation::callThreadBuiltin,
        &FunctionTranslation::callBuiltin, &FunctionTranslation::callPrint,
        &FunctionTranslation::callScan})
    if (std::optional<Parts> Result = (this->*Special)(Call, Name))
      return *Result;
  if (const auto *Model = dyn_cast_or_null<Function>(Shared.model(Name)))
    return callCode(Call, Shared.function(*Model, here()),
                    Model->getFunctionType());
  if (library::hasName(Name) || Name.starts_with("__hornbeam_"))
    return callUnmodelled(Call, Callee);
  return Opts.IsCbmcHarness ? callInHarness(Call, Name)
                            : callForeign(Call, Name);
}

/// Old C calls functions by other types than their own. This is what survives
/// that in a register; \p V is null if there is no such value.
Value *FunctionTranslation::adapt(Value *V, Type *Ty) {
  if (V && V->getType() == Ty)
    return V;
  if (V && V->getType()->isPointerTy()) {
    B.primitive(Primitive::Expose, V);
    V = B.CreatePtrToInt(V, B.getWordTy());
  }
  Type *Bits = Ty->isPointerTy() ? B.getWordTy() : Ty;
  if (!V || !V->getType()->isIntegerTy() || !Bits->isIntegerTy() ||
      V->getType()->getIntegerBitWidth() < Bits->getIntegerBitWidth())
    return B.unmodelled(Ty, "a call that does not match its function");
  return B.CreateBitOrPointerCast(B.CreateTrunc(V, Bits), Ty);
}

Parts FunctionTranslation::callCode(const CallBase &Call, Value *Callee,
                                    FunctionType *Ty) {
  SmallVector<Value *> Args, Temporaries;
  auto PassTemporary = [&](Value *Object) {
    Args.push_back(Object);
    Temporaries.push_back(Object);
  };
  SmallVector<Leaf, 1> Returned = leavesOf(Ty->getReturnType(), DL);
  if (Returned.size() > 1)
    PassTemporary(temporary(DL.getTypeAllocSize(Ty->getReturnType()),
                            DL.getABITypeAlign(Ty->getReturnType()), "result"));
  for (auto [Position, Param] : enumerate(Ty->params())) {
    Parts Passed = Position < Call.arg_size()
                       ? value(Call.getArgOperand(Position))
                       : Parts();
    if (!Passed.empty() && Param->isPointerTy() &&
        Call.isByValArgument(Position)) {
      Type *Whole = Call.getParamByValType(Position);
      Value *Bytes = B.getWord(DL.getTypeAllocSize(Whole));
      requireAccess(Passed[0], Bytes, /*Writes=*/false);
      PassTemporary(
          temporary(DL.getTypeAllocSize(Whole),
                    std::max(DL.getABITypeAlign(Whole),
                             Call.getParamAlign(Position).valueOrOne()),
                    "argument"));
      B.primitive(Primitive::Copy, {Args.back(), Passed[0], Bytes});
      continue;
    }
    SmallVector<Leaf, 1> Wanted = leavesOf(Param, DL);
    Passed.resize(Wanted.size());
    for (auto [Part, L] : zip_equal(Passed, Wanted))
      Args.push_back(adapt(Part, L.Ty));
  }
  if (Ty->isVarArg())
    PassTemporary(packArguments(Call, Ty->getNumParams()));

  CallInst *New = B.CreateCall(Shared.signatureOf(Ty), Callee, Args);
  if (core::hasMark(Call, core::Mark::Hidden) ||
      (calleeOf(Call) && calleeOf(Call)->isDeclaration()))
    core::setMark(*New, core::Mark::Hidden);
  Parts Result = Returned.size() > 1 ? load(Args.front(), Ty->getReturnType())
                                     : Parts(Returned.size(), New);
  for (Value *Object : Temporaries)
    B.primitive(Primitive::End, Object);
  SmallVector<Leaf, 1> Expected = leavesOf(Call.getType(), DL);
  Result.resize(Expected.size());
  for (auto [Part, L] : zip_equal(Result, Expected))
    Part = adapt(Part, L.Ty);
  return Result;
}

/// A step of Source.h has put it there, perhaps for a struct or a vector.
Parts FunctionTranslation::callPrimitive(const CallBase &Call, Primitive Op) {
  StringRef Text = core::textOf(Call);
  Parts Result;
  if (Call.arg_empty() && !Call.getType()->isVoidTy()) {
    for (Leaf L : leavesOf(Call.getType(), DL)) {
      CallInst *Part = B.choose(Op, L.Ty, Text);
      core::setVariable(*Part, core::variableOf(Call));
      if (core::hasMark(Call, core::Mark::Case))
        core::setMark(*Part, core::Mark::Case);
      Result.push_back(Part);
    }
    return Result;
  }
  SmallVector<Value *, 3> Args;
  for (const Value *Arg : Call.args())
    Args.push_back(scalar(Arg));
  if (Op == Primitive::Check)
    requireWritten(Args.back());
  return Parts(!Call.getType()->isVoidTy(), B.primitive(Op, Args, Text));
}

Value *FunctionTranslation::callWith(const Function &Callee,
                                     ArrayRef<Value *> Args) {
  Function *Code = Shared.function(Callee, here());
  SmallVector<Value *, 3> Adapted;
  for (const Argument &Param : Code->args())
    Adapted.push_back(
        adapt(Param.getArgNo() < Args.size() ? Args[Param.getArgNo()] : nullptr,
              Param.getType()));
  CallInst *Call = B.CreateCall(Code, Adapted);
  core::setMark(*Call, core::Mark::Hidden);
  return Call;
}

Value *FunctionTranslation::callModel(StringRef Name, ArrayRef<Value *> Args) {
  if (const auto *Model = dyn_cast_or_null<Function>(Shared.model(Name)))
    return callWith(*Model, Args);
  unknown(*At, "a call of '" + Name + "'", false);
  return nullptr;
}

void FunctionTranslation::exit() {
  bool ChecksBuffers =
      checksAccesses() && Shared.usesAny({"setvbuf", "setbuf", "setbuffer"});
  // The exit after main has no line of its own.
  if (const Function *Main = Shared.definition("main");
      ChecksBuffers && Main && !B.getCurrentDebugLocation())
    if (DISubprogram *Declared = Main->getSubprogram())
      B.SetCurrentDebugLocation(DILocation::get(
          Main->getContext(), Declared->getLine(), 0, Declared));
  if (Shared.hasExitHandlers())
    callModel("exit", B.getInt32(0));
  else if (Shared.Input.Finish)
    callWith(*Shared.Input.Finish, {});
  if (ChecksBuffers)
    callModel("__hornbeam_flush_at_exit", {});
  audit(/*IsLast=*/true);
  B.halt();
}

void FunctionTranslation::audit(bool IsLast) {
  if (!isChecked(PropertyKind::Leak))
    return;
  Shared.P.Assumptions.insert("a block that is lost counts once the program "
                              "exits, or is in a loop that has no way out");
  B.primitive(Primitive::Audit, B.getInt1(IsLast));
}

} // namespace hornbeam::lowering
