//===- Cbmc.cpp - CBMC's functions ----------------------------------------===//
//
// Their meanings are those of CBMC's manual; docs/cbmc.md lists them. The
// driver has already dealt with the syntax.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Lower/Translation.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

constexpr StringLiteral Prefix = "__CPROVER_";

/// The name by which other files reach a static function.
static std::string exportedName(const DISubprogram &Source) {
  std::string File;
  for (char C : sys::path::filename(Source.getFilename()))
    if (isAlnum(C) || !StringRef(File).ends_with("_"))
      File += isAlnum(C) ? C : '_';
  return (Prefix + "file_local_" + File + "_" + Source.getName()).str();
}

/// A function of that name stands for the static one, or else replaces it.
static void linkStaticFunctions(Module &M) {
  for (Function &F : M) {
    Function *Named = F.hasLocalLinkage() && F.getSubprogram()
                          ? M.getFunction(exportedName(*F.getSubprogram()))
                          : nullptr;
    if (Named && Named->isDeclaration())
      Named->replaceAllUsesWith(&F);
    else if (Named)
      F.replaceAllUsesWith(Named);
  }
}

/// Objects have no numbers, but two numbers that are only compared need none.
static void compareObjects(Module &M) {
  auto PointerOf = [](Value *V) {
    auto *Call = dyn_cast<CallInst>(V);
    bool IsNumber = Call && calleeOf(*Call) && Call->arg_size() == 1 &&
                    calleeOf(*Call)->getName() == "__CPROVER_POINTER_OBJECT";
    return IsNumber ? Call->getArgOperand(0) : nullptr;
  };
  for (Function &F : M)
    for (Instruction &I : make_early_inc_range(instructions(F))) {
      auto *Test = dyn_cast<ICmpInst>(&I);
      if (!Test || !Test->isEquality() || !all_of(I.operands(), PointerOf))
        continue;
      Builder B(&I);
      FunctionCallee Question = M.getOrInsertFunction(
          "__CPROVER_same_object", B.getInt1Ty(), B.getPtrTy(), B.getPtrTy());
      Value *Same = B.CreateCall(
          Question, {PointerOf(I.getOperand(0)), PointerOf(I.getOperand(1))});
      I.replaceAllUsesWith(
          B.CreateICmp(Test->getPredicate(), Same, B.getTrue()));
      I.eraseFromParent();
    }
}

void prepareCbmc(Source &S, core::Program &P) {
  if (S.Opts.IsCbmcHarness) {
    linkStaticFunctions(*S.IR);
    markNamedAccesses(*S.IR);
    return compareObjects(*S.IR);
  }
  for (const Function &F : *S.IR)
    for (const Instruction &I : instructions(F))
      if (const Function *Callee =
              isa<CallBase>(I) ? calleeOf(cast<CallBase>(I)) : nullptr;
          Callee && Callee->isDeclaration() &&
          Callee->getName().starts_with(Prefix))
        return P.Warnings.push_back(locate(I).str() + " uses '" +
                                    Callee->getName().str() +
                                    "', which needs --harness=cbmc");
}

Parts FunctionTranslation::anyResult(const CallBase &Call, StringRef Name) {
  if (Call.hasStructRetAttr())
    havoc(scalar(Call.getArgOperand(0)),
          B.getWord(DL.getTypeAllocSize(Call.getParamStructRetType(0))));
  Parts Result;
  for (Leaf L : leavesOf(Call.getType(), DL)) {
    // As in an uninitialised variable, a pointer need not be valid.
    bool IsValid = !L.Ty->isPointerTy();
    Result.push_back(B.choose(IsValid ? Primitive::Input : Primitive::Arbitrary,
                              L.Ty, Name));
    core::setVariable(*Result.back(), {"", resultSign(Call, Name)});
  }
  return Result;
}

void FunctionTranslation::havoc(Value *Start, Value *Bytes) {
  B.when(B.CreateIsNotNull(Bytes), [&] {
    requireAccess(Start, Bytes, /*Writes=*/true);
    Value *Any = B.CreateAlloca(B.getInt8Ty(), Bytes, "havoc");
    B.primitive(Primitive::Supply, Any);
    B.primitive(Primitive::Copy, {Start, Any, Bytes});
    B.primitive(Primitive::End, Any);
  });
}

/// Each call takes an input, which must agree with those for the same
/// arguments.
Parts FunctionTranslation::callUninterpreted(const CallBase &Call,
                                             StringRef Name) {
  if (Call.hasStructRetAttr() || Call.hasByValArgument())
    return unknown(Call, "an uninterpreted function of large structs", true);
  auto BitsOf = [&](Value *V) {
    return B.CreateBitOrPointerCast(
        V, B.getIntNTy(DL.getTypeSizeInBits(V->getType())));
  };
  auto Pack = [&](ArrayRef<Value *> All, Type *Ty) {
    Value *Bits = ConstantInt::get(Ty, 0);
    for (Value *Next : All)
      Bits =
          B.CreateOr(B.CreateShl(Bits, DL.getTypeSizeInBits(Next->getType())),
                     B.CreateZExt(BitsOf(Next), Ty));
    return Bits;
  };
  Parts Arguments, Result;
  for (const Value *Each : Call.args())
    append_range(Arguments, value(Each));
  for (Leaf L : leavesOf(Call.getType(), DL)) {
    Result.push_back(B.choose(Primitive::Input,
                              B.getIntNTy(DL.getTypeSizeInBits(L.Ty)), Name));
    core::setVariable(*Result.back(), {"", resultSign(Call, Name)});
  }
  auto WidthOf = [&](ArrayRef<Value *> All) {
    unsigned Width = 1; // No shift may take the whole width.
    for (const Value *Each : All)
      Width += DL.getTypeSizeInBits(Each->getType());
    return Width;
  };
  Type *Ty = B.getIntNTy(std::max(WidthOf(Arguments), WidthOf(Result)));
  Value *Key = Pack(Arguments, Ty), *Own = Pack(Result, Ty);
  B.primitive(
      Primitive::Constrain,
      B.CreateICmpEQ(B.primitive(Primitive::Recall, {Key, Own}, Name), Own));
  for (auto [Part, L] : zip_equal(Result, leavesOf(Call.getType(), DL)))
    Part = B.CreateBitOrPointerCast(Part, L.Ty);
  return Result;
}

/// Null counts as an object of no size.
Value *FunctionTranslation::askAboutPointer(StringRef Name,
                                            ArrayRef<Value *> Args) {
  Value *Pointer = Args.front();
  auto UnlessNull = [&](Value *ForNull, function_ref<Value *()> Otherwise) {
    return B
        .either(
            B.primitive(Primitive::IsNull, Pointer),
            [&] { return Parts{ForNull}; }, [&] { return Parts{Otherwise()}; })
        .front();
  };
  auto Offset = [&] { return B.primitive(Primitive::Offset, Pointer); };
  auto Address = [&] { return B.CreatePtrToInt(Pointer, B.getWordTy()); };
  if (Args.size() == 2 && Name == "r_ok" && Args[1]->getType() == B.getWordTy())
    return UnlessNull(B.getFalse(), [&] {
      Value *IsLive = B.primitive(Primitive::IsLive, Pointer);
      return B.CreateAnd(IsLive, B.primitive(Primitive::InBounds, Args));
    });
  if (Args.size() == 2 && Name == "same_object" &&
      Args[1]->getType()->isPointerTy())
    return UnlessNull(B.primitive(Primitive::IsNull, Args[1]), [&] {
      return B.primitive(Primitive::IsSameObject, Args);
    });
  if (Name == "OBJECT_SIZE")
    return UnlessNull(B.getWord(0),
                      [&] { return B.primitive(Primitive::Size, Pointer); });
  if (Name == "POINTER_OFFSET")
    return B
        .either(
            B.primitive(Primitive::IsNull, Pointer),
            [&] { return Parts{Address()}; }, [&] { return Parts{Offset()}; })
        .front();
  if (Name != "POINTER_OBJECT")
    return nullptr;
  return UnlessNull(B.getWord(0), [&] {
    Value *Whole = Address();
    return B.CreateSub(Whole, Offset());
  });
}

Parts FunctionTranslation::callInHarness(const CallBase &Call,
                                         StringRef FullName) {
  StringRef Name = FullName;
  if (!Name.consume_front(Prefix)) {
    if (!Name.starts_with("nondet_") && !Name.starts_with("__VERIFIER_nondet_"))
      Shared.P.Assumptions.insert(
          "'" + Name.str() +
          "' has no body: as in CBMC, it returns any value "
          "and changes nothing");
    return anyResult(Call, Name);
  }
  if (Name.starts_with("uninterpreted_"))
    return callUninterpreted(Call, FullName);

  Parts Args;
  for (const Value *Each : Call.args())
    append_range(Args, value(Each));
  bool HasPointer = !Args.empty() && Args[0]->getType()->isPointerTy();
  if (Name == "assume" && Args.size() == 1 && Call.use_empty())
    return *callBuiltin(Call, "__VERIFIER_assume");
  if (Name == "havoc_slice" && HasPointer && Args.size() == 2 &&
      Call.use_empty()) {
    havoc(Args[0], adapt(Args[1], B.getWordTy()));
    return {};
  }
  if (Name == "havoc_object" && HasPointer && Call.use_empty()) {
    requireAccess(Args[0], B.getWord(0), /*Writes=*/true);
    B.primitive(Primitive::Supply, Args[0]);
    return {};
  }
  if (Value *Answer = HasPointer ? askAboutPointer(Name, Args) : nullptr;
      Answer && Answer->getType() == Call.getType())
    return {Answer};
  return unknown(Call,
                 "a call of '" + FullName +
                     (Name.starts_with("file_local_")
                          ? "' without its static function"
                          : "'"),
                 false);
}

} // namespace hornbeam::lowering
