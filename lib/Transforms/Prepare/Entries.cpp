//===- Entries.cpp - Callers for code without main ------------------------===//
//
// docs/usage.md says what these callers assume of pointers and globals.
//
//===----------------------------------------------------------------------===//

#include "Calls.h"
#include "Prepare.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam {
namespace {

const DIType *withoutQualifiers(const DIType *Ty) {
  while (const auto *Derived = dyn_cast_or_null<DIDerivedType>(Ty)) {
    if (Derived->getTag() == dwarf::DW_TAG_pointer_type)
      break;
    Ty = Derived->getBaseType();
  }
  return Ty;
}

/// What the source says of a parameter.
struct Declaration {
  std::string Name;
  const DIType *Ty = nullptr;

  explicit Declaration(const Argument &Param) : Name(Param.getName()) {
    const DISubprogram *Source = Param.getParent()->getSubprogram();
    // The ABI may split a struct, or add a parameter for the result.
    if (Source && Source->getType()->getTypeArray().size() ==
                      Param.getParent()->arg_size() + 1)
      for (const Instruction &I : Param.getParent()->getEntryBlock())
        for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
          if (Record.getVariable()->getArg() == Param.getArgNo() + 1 &&
              Record.getVariable()->getScope() == Source) {
            Name = Record.getVariable()->getName();
            Ty = withoutQualifiers(Record.getVariable()->getType());
          }
    if (Name.empty())
      Name = "argument " + utostr(Param.getArgNo() + 1);
  }

  /// Null for `void`, and if it is not known.
  const DIType *pointee() const {
    const auto *Pointer = dyn_cast_or_null<DIDerivedType>(Ty);
    return Pointer ? withoutQualifiers(Pointer->getBaseType()) : nullptr;
  }
  bool isUnsigned() const {
    const auto *Basic = dyn_cast_or_null<DIBasicType>(Ty);
    return Basic && Basic->getSignedness() == DIBasicType::Signedness::Unsigned;
  }
};

class Caller {
public:
  explicit Caller(IRBuilderBase &B)
      : B(B), M(*B.GetInsertBlock()->getModule()) {}

  /// Calls one of \p Entries.
  void callAny(ArrayRef<Function *> Entries, bool KeepsResults) {
    BasicBlock *After = newBlock();
    for (Function *F : Entries) {
      DISubprogram *Source = F->getSubprogram();
      B.SetCurrentDebugLocation(
          Source ? DILocation::get(M.getContext(), Source->getLine(), 0, Source)
                 : nullptr);
      BasicBlock *Chosen = newBlock(), *Next = newBlock();
      fork(Chosen, Next);
      B.SetInsertPoint(Chosen);
      call(*F, KeepsResults);
      B.CreateBr(After);
      B.SetInsertPoint(Next);
    }
    B.CreateUnreachable();
    B.SetInsertPoint(After);
    B.SetCurrentDebugLocation({});
  }

  void pass(StringRef Marker, Value *Pointer) {
    B.CreateCall(M.getOrInsertFunction(Marker, B.getVoidTy(), B.getPtrTy()),
                 Pointer);
  }

  Value *choose(const Twine &Case) {
    return input(B.getInt1Ty(), marker::ShownIfTrue, Case);
  }

  /// Goes either way, and no report says which.
  void fork(BasicBlock *First, BasicBlock *Second) {
    B.CreateCondBr(choose(""), First, Second)
        ->setMetadata(marker::Hidden, MDNode::get(M.getContext(), {}));
  }

  BasicBlock *newBlock() {
    return BasicBlock::Create(M.getContext(), "",
                              B.GetInsertBlock()->getParent());
  }

private:
  CallInst *input(Type *Ty, StringRef Attribute, const Twine &Text) {
    Function *Source = Function::Create(FunctionType::get(Ty, false),
                                        Function::ExternalLinkage,
                                        marker::LibraryInput + "argument", M);
    Source->addFnAttr(Attribute, Text.str());
    return B.CreateCall(Source);
  }

  Value *newObject(const Argument &Param, const Declaration &Declared) {
    const DataLayout &DL = M.getDataLayout();
    Type *SizeTy = DL.getIntPtrType(M.getContext()),
         *Whole = Param.getPointeeInMemoryValueType();
    const DIType *Pointee = Declared.pointee();
    Value *Size =
        ConstantInt::get(SizeTy, Whole     ? DL.getTypeAllocSize(Whole)
                                 : Pointee ? Pointee->getSizeInBits() / 8
                                           : 0);
    if (!Whole) {
      Value *Least =
          std::exchange(Size, input(SizeTy, marker::ShownAs,
                                    "the bytes at " + Declared.Name));
      B.CreateCall(
          M.getOrInsertFunction(marker::Assume, B.getVoidTy(), B.getInt32Ty()),
          B.CreateZExt(B.CreateICmpSGE(Size, Least), B.getInt32Ty()));
    }
    Value *Object = B.CreateCall(
        M.getOrInsertFunction(marker::Allocate, B.getPtrTy(), SizeTy), Size,
        Declared.Name);
    pass(marker::Overwrite, Object);
    return Object;
  }

  void call(Function &F, bool KeepsResults) {
    SmallVector<Value *> Args;
    std::vector<std::pair<Declaration, Value *>> Pointers;
    for (const Argument &Param : F.args()) {
      Declaration Declared(Param);
      if (!Param.getType()->isPointerTy()) {
        CallInst *Number =
            input(Param.getType(), marker::ShownAs, Declared.Name);
        if (Declared.Ty && Number->getType()->isIntegerTy())
          Number->addRetAttr(Declared.isUnsigned() ? Attribute::ZExt
                                                   : Attribute::SExt);
        Args.push_back(Number);
        continue;
      }
      Value *Pointer = newObject(Param, Declared);
      if (KeepsResults)
        pass(marker::Escape, Pointer);
      if (!Param.hasPointeeInMemoryValueAttr()) {
        const DIType *Own = Declared.pointee();
        for (const auto &[Other, Earlier] : Pointers)
          if (!Own || !Other.pointee() || Own == Other.pointee())
            Pointer = B.CreateSelect(choose(Declared.Name + " = " + Other.Name),
                                     Earlier, Pointer);
        Pointers.emplace_back(Declared, Pointer);
        Pointer =
            B.CreateSelect(choose(Declared.Name + " = NULL"),
                           ConstantPointerNull::get(B.getPtrTy()), Pointer);
      }
      Args.push_back(Pointer);
    }
    Value *Result = B.CreateCall(&F, Args);
    auto *Parts = dyn_cast<StructType>(Result->getType());
    for (unsigned I = 0;
         KeepsResults && I < (Parts ? Parts->getNumElements() : 1); ++I)
      if (Value *Part = Parts ? B.CreateExtractValue(Result, I) : Result;
          Part->getType()->isPointerTy())
        pass(marker::Escape, Part);
  }

  IRBuilderBase &B;
  Module &M;
};

bool isExported(const GlobalObject &G) {
  return !G.isDeclarationForLinker() && !G.hasLocalLinkage() &&
         !G.getName().starts_with("llvm.");
}

} // namespace

void prep::callEntries(PreparedProgram &P, ArrayRef<std::string> Names,
                       IRBuilderBase &B) {
  Module &M = *P.IR;
  SmallVector<Function *> Entries;
  for (const std::string &Name : Names)
    Entries.push_back(M.getFunction(Name));
  for (Function &F : M)
    if (Names.empty() && isExported(F))
      Entries.push_back(&F);
  P.HasEntries = true;
  if (any_of(Entries, [](const Function *F) {
        return any_of(F->args(),
                      [](auto &A) { return A.getType()->isPointerTy(); });
      }))
    P.Assumptions.insert(
        "a pointer argument is null, equals an earlier one of its type, or "
        "points to the start of an object of its own with any contents");

  Caller Outside(B);
  if (!Names.empty()) {
    P.Assumptions.insert("one call of '" + join(Names, "' or '") +
                         "' runs, with any arguments, and with globals at "
                         "their initial values");
    return Outside.callAny(Entries, /*KeepsResults=*/false);
  }
  P.Assumptions.insert(
      "there is no main: exported functions are called one at a time, in any "
      "order and with any arguments, and exported variables can change between "
      "the calls");
  // Without variables of its own, a call cannot see what earlier ones did.
  bool HasState = any_of(M.globals(), [](const GlobalVariable &G) {
    return G.hasLocalLinkage() && !G.isConstant();
  });
  BasicBlock *Head = Outside.newBlock();
  B.CreateBr(Head);
  B.SetInsertPoint(Head);
  for (GlobalVariable &G : M.globals()) {
    if (isExported(G) && !G.isConstant())
      Outside.pass(marker::Overwrite, &G);
    else if (isExported(G) && HasState)
      Outside.pass(marker::Escape, &G);
  }
  Outside.callAny(Entries, HasState);
  if (!HasState)
    return;
  BasicBlock *End = Outside.newBlock();
  Outside.fork(Head, End);
  B.SetInsertPoint(End);
}

} // namespace hornbeam
