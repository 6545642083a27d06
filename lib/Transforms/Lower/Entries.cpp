//===- Entries.cpp - Callers for code without main ------------------------===//
//
// docs/usage.md says what these callers assume of pointers and globals.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Lower/Builder.h"
#include "Lower/Contracts/Contracts.h"
#include "Lower/Leaves.h"
#include "Lower/Qualifiers.h"
#include "Lower/Source.h"
#include "Lower/Threads/Threads.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

using core::Primitive;

/// The variable that clang keeps \p Param in. Their positions need not agree:
/// the ABI may split a struct, or add a parameter for the result.
const DILocalVariable *variableOf(const Argument &Param) {
  const Value *Home = &Param;
  for (const User *U : Param.users())
    if (const auto *Store = dyn_cast<StoreInst>(U);
        Store && isa<AllocaInst>(Store->getPointerOperand()))
      Home = Store->getPointerOperand();
  for (const Instruction &I : Param.getParent()->getEntryBlock())
    for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
      if (Record.getVariable()->isParameter() &&
          Record.getVariable()->getScope() ==
              Param.getParent()->getSubprogram() &&
          is_contained(Record.location_ops(), Home))
        return Record.getVariable();
  return nullptr;
}

/// What the source says of a parameter.
struct Declaration {
  std::string Name;
  const DIType *Ty = nullptr;

  explicit Declaration(const Argument &Param) : Name(Param.getName()) {
    if (const DILocalVariable *Variable = variableOf(Param)) {
      Name = Variable->getName();
      Ty = withoutQualifiers(Variable->getType());
    }
    if (Name.empty())
      Name = "argument " + utostr(Param.getArgNo() + 1);
  }

  /// Null for `void`, and if it is not known.
  const DIType *pointee() const {
    const auto *Pointer = dyn_cast_or_null<DIDerivedType>(Ty);
    return Pointer ? withoutQualifiers(Pointer->getBaseType()) : nullptr;
  }
  std::optional<bool> isSigned() const {
    const auto *Basic = dyn_cast_or_null<DIBasicType>(Ty);
    if (!Ty)
      return std::nullopt;
    return !Basic ||
           Basic->getSignedness() != DIBasicType::Signedness::Unsigned;
  }
};

/// A lower bound, as the debug information has only the sizes of most types.
uint64_t alignmentOf(const DIType *Ty, const DataLayout &DL) {
  Ty = withoutQualifiers(Ty);
  if (!Ty || Ty->getAlignInBytes() != 0)
    return Ty ? Ty->getAlignInBytes() : 1;
  uint64_t Bytes = std::max<uint64_t>(Ty->getSizeInBits() / 8, 1);
  uint64_t Most = std::min<uint64_t>(Bytes & -Bytes, DL.getPointerSize());
  const auto *Composite = dyn_cast<DICompositeType>(Ty);
  if (!Composite)
    return Most;
  uint64_t Widest = alignmentOf(Composite->getBaseType(), DL);
  for (const DINode *Member : Composite->getElements())
    Widest = std::max(Widest, alignmentOf(dyn_cast<DIType>(Member), DL));
  return std::min(Widest, Most);
}

class Caller {
public:
  explicit Caller(Builder &B)
      : B(B), DL(B.GetInsertBlock()->getModule()->getDataLayout()) {}

  /// Calls one of \p Entries.
  void callAny(ArrayRef<Function *> Entries) {
    BasicBlock *After = B.newBlock();
    for (Function *F : Entries) {
      DISubprogram *Source = F->getSubprogram();
      B.SetCurrentDebugLocation(
          Source ? DILocation::get(B.getContext(), Source->getLine(), 0, Source)
                 : nullptr);
      BasicBlock *Next = B.newBlock(), *Chosen = B.newBlock();
      // With no choice, the interpreter's run can be the only one.
      core::EntryCall &Noted =
          Calls.emplace_back(core::EntryCall{F->getName().str()});
      B.fork(F == Entries.back() ? B.getTrue() : choose("", &Noted.IsChosen),
             Chosen, Next);
      B.SetInsertPoint(Chosen);
      call(*F);
      B.CreateBr(After);
      B.SetInsertPoint(Next);
    }
    B.CreateUnreachable();
    B.SetInsertPoint(After);
    B.SetCurrentDebugLocation({});
  }

  /// A flag. If it is true, a report shows \p Case.
  Value *choose(const Twine &Case, std::string *Name = nullptr) {
    CallInst *Flag = input(B.getInt1Ty(), {Case.str(), std::nullopt}, Name);
    core::setMark(*Flag, core::Mark::Case);
    return Flag;
  }

  /// Whether the caller goes on using what a function returns.
  bool KeepsResults = false;
  bool ChecksLeaks = false;
  std::vector<core::EntryCall> Calls;

private:
  core::EntryCall::Argument &current() { return Calls.back().Arguments.back(); }

  /// Leaves the name of the input in \p Name, unless that is null.
  CallInst *input(Type *Ty, core::Variable Shown, std::string *Name) {
    CallInst *Call = B.choose(Primitive::Input, Ty,
                              "__hornbeam_input_argument" + Twine(++Inputs));
    core::setVariable(*Call, Shown);
    if (Name)
      *Name = core::textOf(*Call);
    return Call;
  }

  Value *newObject(const Argument &Param, const Declaration &Declared) {
    Type *Whole = Param.getPointeeInMemoryValueType();
    const DIType *Pointee = Declared.pointee();
    uint64_t Least = Whole     ? DL.getTypeAllocSize(Whole)
                     : Pointee ? Pointee->getSizeInBits() / 8
                               : 0;
    core::EntryCall::Argument &Noted = current();
    Noted.Bytes = std::max(Least, Param.getDereferenceableBytes());
    Value *Size = B.getWord(Noted.Bytes);
    if (!Whole) {
      Value *Chosen =
          input(B.getWordTy(), {"the bytes at " + Declared.Name, std::nullopt},
                &Noted.Size);
      B.primitive(Primitive::Constrain, B.CreateICmpSGE(Chosen, Size));
      Size = Chosen;
    }
    Noted.Alignment = std::max(Param.getParamAlign().valueOrOne().value(),
                               alignmentOf(Pointee, DL));
    Value *Object =
        B.primitive(Primitive::Allocate, {Size, B.getWord(Noted.Alignment)});
    Object->setName(Declared.Name);
    Noted.Object = "object" + utostr(++Objects);
    B.primitive(Primitive::Supply, Object, Noted.Object);
    if (!Whole && !Param.hasNoAliasAttr())
      B.primitive(Primitive::Expose, Object);
    return Object;
  }

  using Passed = std::vector<std::pair<const Argument *, Value *>>;
  Value *pointerArgument(const Argument &Param, Passed &Earlier) {
    Declaration Declared(Param);
    const DIType *Own = Declared.pointee();
    // Code and streams are not objects with any contents.
    if (Own && (isa<DISubroutineType>(Own) || Own->getName() == "_IO_FILE"))
      return input(B.getPtrTy(), {Declared.Name, std::nullopt},
                   &current().Value);
    Value *Pointer = newObject(Param, Declared);
    if (Param.hasPointeeInMemoryValueAttr())
      return Pointer;
    // An earlier object may be too small for `[static N]`.
    uint64_t Needed = Param.getDereferenceableBytes();
    if (!Param.hasNoAliasAttr()) {
      for (auto [Previous, Object] : Earlier) {
        Declaration Other(*Previous);
        if (Own && Other.pointee() && Own != Other.pointee())
          continue;
        auto &Alias = current().Aliases.emplace_back("", Previous->getArgNo());
        Pointer = B.CreateSelect(
            choose(Declared.Name + " = " + Other.Name, &Alias.first), Object,
            Pointer);
      }
      Earlier.emplace_back(&Param, Pointer);
    }
    if (Needed > 0)
      B.primitive(
          Primitive::Constrain,
          B.primitive(Primitive::InBounds, {Pointer, B.getWord(Needed)}));
    if (Needed > 0 || Param.hasAttribute(Attribute::NonNull))
      return Pointer;
    return B.CreateSelect(choose(Declared.Name + " = NULL", &current().IsNull),
                          ConstantPointerNull::get(B.getPtrTy()), Pointer);
  }

  /// A block that an entry returns is not lost.
  void keep(CallInst &Result) {
    if (!ChecksLeaks || Result.getType()->isVoidTy())
      return;
    B.CreateStore(&Result,
                  new GlobalVariable(*Result.getModule(), Result.getType(),
                                     false, GlobalValue::InternalLinkage,
                                     Constant::getNullValue(Result.getType()),
                                     "result"));
  }

  void call(Function &F) {
    SmallVector<Value *> Args;
    Passed Pointers;
    for (const Argument &Param : F.args()) {
      Declaration Declared(Param);
      Calls.back().Arguments.emplace_back();
      Args.push_back(Param.getType() == B.getPtrTy()
                         ? pointerArgument(Param, Pointers)
                         : input(Param.getType(),
                                 {Declared.Name, Declared.isSigned()},
                                 &current().Value));
    }
    CallInst *Result = B.CreateCall(&entryFor(F), Args);
    Result->setCallingConv(F.getCallingConv());
    if (F.isVarArg())
      Result->addFnAttr(Attribute::get(B.getContext(), OpenEndedCall));
    if (!KeepsResults) {
      keep(*Result);
      return;
    }
    // What it has stored for the caller, or returned, is the caller's too.
    auto *Parts = dyn_cast<StructType>(Result->getType());
    for (unsigned I = 0; I < (Parts ? Parts->getNumElements() : 1); ++I)
      Args.push_back(Parts ? B.CreateExtractValue(Result, I) : Result);
    for (Value *Kept : Args)
      if (Kept->getType() == B.getPtrTy())
        B.primitive(Primitive::Expose, Kept);
  }

  Builder &B;
  const DataLayout &DL;
  unsigned Inputs = 0, Objects = 0;
};

bool isExported(const GlobalValue &G) {
  return !G.isDeclarationForLinker() && !G.hasLocalLinkage() &&
         !G.getName().starts_with("llvm.");
}

/// What other files can name, and what they find in constant tables from there.
SetVector<GlobalObject *> findExports(Module &M) {
  SetVector<GlobalObject *> Found;
  auto Add = [&](const GlobalValue *G) {
    const GlobalObject *Object = G ? G->getAliaseeObject() : nullptr;
    if (Object && !Object->isDeclaration())
      Found.insert(const_cast<GlobalObject *>(Object));
  };
  for (GlobalValue &G : M.global_values())
    if (isExported(G))
      Add(&G);
  for (size_t Next = 0; Next < Found.size(); ++Next)
    if (auto *Table = dyn_cast<GlobalVariable>(Found[Next]))
      forEachPart(*Table->getInitializer(), M.getDataLayout(),
                  [&](const ConstantPart &Part) { Add(Part.Target); });
  return Found;
}

void callExports(Module &M, ArrayRef<GlobalObject *> Exports, Builder &B) {
  Caller Outside(B);
  Outside.KeepsResults = true;
  // Without variables or threads of its own, a call cannot see what earlier
  // ones did.
  bool HasState =
      startsThreads(M) || any_of(M.globals(), [&](GlobalVariable &G) {
        return !G.isConstant() && !G.isDeclaration() &&
               !G.getName().starts_with("llvm.") && !is_contained(Exports, &G);
      });
  BasicBlock *Head = B.newBlock();
  B.CreateBr(Head);
  B.SetInsertPoint(Head);
  B.primitive(Primitive::Foreign);
  SmallVector<Function *> Entries;
  for (GlobalObject *G : Exports) {
    auto *Variable = dyn_cast<GlobalVariable>(G);
    if (auto *F = dyn_cast<Function>(G)) {
      Entries.push_back(F);
    } else if (!Variable) {
      B.primitive(Primitive::Escape, G);
    } else if (!Variable->isConstant()) {
      B.primitive(Primitive::ExposeContents, G);
      B.primitive(Primitive::Supply, G);
    }
  }
  Outside.callAny(Entries);
  if (!HasState) {
    // The caller may still call a function that it has been handed.
    if (any_of(M, [](const Function &F) {
          return F.hasLocalLinkage() && F.hasAddressTaken();
        }))
      B.primitive(Primitive::Foreign);
    return;
  }
  BasicBlock *End = B.newBlock();
  B.fork(Outside.choose(""), Head, End);
  B.SetInsertPoint(End);
}

} // namespace

void callEntries(Source &S, core::Program &P, Builder &B) {
  ArrayRef<std::string> Names = S.Opts.Entries;
  SetVector<GlobalObject *> Exports;
  if (Names.empty())
    Exports = findExports(*S.IR);
  SmallVector<Function *> Entries;
  for (const std::string &Name : Names) {
    Entries.push_back(S.IR->getFunction(Name));
    Exports.insert(Entries.back());
  }
  P.HasEntries = true;
  if (any_of(Exports, [](const GlobalObject *G) {
        const auto *F = dyn_cast<Function>(G);
        return F && any_of(F->args(),
                           [](auto &A) { return A.getType()->isPointerTy(); });
      }))
    P.Assumptions.insert(
        "a pointer argument is null, equals an earlier one of its type, or "
        "points to the start of an object of its own with any contents");

  if (!Names.empty()) {
    P.Assumptions.insert("one call of '" + join(Names, "' or '") +
                         "' runs, with any arguments, and with globals at "
                         "their initial values");
    Caller Outside(B);
    Outside.ChecksLeaks = S.Opts.Checks.contains(PropertyKind::Leak);
    Outside.callAny(Entries);
    P.Entries = std::move(Outside.Calls);
    return;
  }
  P.Assumptions.insert(
      "there is no main: exported functions are called one at a time, in any "
      "order and with any arguments, and exported variables can change between "
      "the calls");
  callExports(*S.IR, Exports.getArrayRef(), B);
}

} // namespace hornbeam::lowering
