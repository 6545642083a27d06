//===- Properties.cpp - The things that get a verdict ---------------------===//

#include "Prepare/Properties.h"
#include "Prepare/Calls.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace hornbeam {

static std::string pathOf(const DIScope &Scope) {
  StringRef Folder = Scope.getDirectory(), File = Scope.getFilename();
  if (Folder.empty() || sys::path::is_absolute(File) ||
      sys::fs::equivalent(Folder, "."))
    return File.str();
  return (Folder + "/" + File).str();
}

SourceLocation locate(const Instruction &I) {
  if (const DILocation *Loc = I.getDebugLoc().get())
    return {pathOf(*Loc->getScope()), Loc->getLine(), Loc->getColumn(),
            Loc->getScope()->getSubprogram()->getName().str()};
  return locate(*I.getFunction());
}

SourceLocation locate(const Function &F) {
  if (const DISubprogram *Source = F.getSubprogram())
    return {pathOf(*Source), Source->getLine(), 0, Source->getName().str()};
  return {F.getParent()->getSourceFileName(), 0, 0, F.getName().str()};
}

PropertyId PropertyTable::intern(const Property &P) {
  // Without a column, nothing says that two assertions are the same.
  bool IsAmbiguous = P.Kind == PropertyKind::Assertion && P.Where.Column == 0;
  auto [It, IsNew] = Ids.try_emplace(P, All.size());
  if (!IsNew && !IsAmbiguous)
    return It->second;
  All.push_back(P);
  return All.size() - 1;
}

namespace {

enum class Form : uint8_t {
  None,
  /// The call is the failure: reach_error().
  Error,
  /// The same, after the branches of the `assert` macro.
  MacroFailure,
  /// The first argument must not be zero.
  Conditional
};

Form formOf(const Function *F) {
  StringRef Name = F ? F->getName() : "";
  if (Name == "reach_error" || Name == "__VERIFIER_error")
    return Form::Error;
  if (Name == "__assert_fail" || Name.split('.').first == "__hornbeam_fail" ||
      (Name == "__assert" && F->isDeclaration()))
    return Form::MacroFailure;
  if (is_contained(
          {"__hornbeam_assert", "__VERIFIER_assert", "sassert", "assert"},
          Name) &&
      F->isDeclaration())
    return Form::Conditional;
  return Form::None;
}

std::string stringArgument(const CallBase &Call, unsigned Position) {
  StringRef Text;
  if (Position < Call.arg_size() &&
      Call.getArgOperand(Position)->getType()->isPointerTy())
    getConstantStringInfo(Call.getArgOperand(Position), Text);
  return Text.str();
}

Property describe(const CallBase &Call, Form Shape) {
  Property P{locate(Call), PropertyKind::Assertion, ""};
  if (Shape == Form::Conditional)
    P.Condition = stringArgument(Call, 1);
  if (Shape != Form::MacroFailure)
    return P;
  P.Condition = stringArgument(Call, 0);
  const auto *Line = Call.arg_size() > 2
                         ? dyn_cast<ConstantInt>(Call.getArgOperand(2))
                         : nullptr;
  if (!Call.getDebugLoc() && Line) {
    P.Where.File = stringArgument(Call, 1);
    P.Where.Line = Line->getLimitedValue(~0U);
  }
  return P;
}

/// Where the macro starts to test its condition: all of its branches have the
/// location of its failure. Without locations, it is the function's start.
Instruction *startOfMacro(CallBase &Failure) {
  DominatorTree Tree(*Failure.getFunction());
  Instruction *Start = &Failure;
  bool IsAloneInBlock = Failure.getParent()->size() <= 2;
  for (DomTreeNode *Node = Tree.getNode(Failure.getParent());
       Node && (Node = Node->getIDom());) {
    Instruction *Branch = Node->getBlock()->getTerminator();
    const DILocation *At = Branch->getDebugLoc().get();
    const DILocation *Own = Failure.getDebugLoc().get();
    bool IsOwn = !At || !Own || At->getLine() == Own->getLine();
    if (!IsOwn || !IsAloneInBlock)
      break;
    Start = Branch;
  }
  return Start;
}

void callMarker(StringRef Name, PropertyId Id, Instruction *Before,
                const DebugLoc &Loc) {
  IRBuilder<> B(Before);
  B.SetCurrentDebugLocation(Loc);
  B.CreateCall(Before->getModule()->getOrInsertFunction(Name, B.getVoidTy(),
                                                        B.getInt32Ty()),
               B.getInt32(Id));
}

void mark(CallBase &Call, Form Shape, PropertyId Id) {
  Instruction *Failure = &Call;
  if (Shape == Form::MacroFailure)
    callMarker(marker::Reach, Id, startOfMacro(Call), Call.getDebugLoc());
  if (Shape == Form::Conditional) {
    callMarker(marker::Reach, Id, &Call, Call.getDebugLoc());
    IRBuilder<> B(&Call);
    Value *Condition = Call.getArgOperand(0);
    Value *Zero = Constant::getNullValue(Condition->getType());
    Failure =
        SplitBlockAndInsertIfThen(Condition->getType()->isFloatingPointTy()
                                      ? B.CreateFCmpOEQ(Condition, Zero)
                                      : B.CreateICmpEQ(Condition, Zero),
                                  Call.getIterator(), /*Unreachable=*/true);
  }
  callMarker(marker::Fail, Id, Failure, Call.getDebugLoc());
  if (!Call.use_empty())
    Call.replaceAllUsesWith(Constant::getNullValue(Call.getType()));
  Call.eraseFromParent();
}

/// A call through a pointer would miss the assertion, so it gets a wrapper.
void wrapIfAddressTaken(Function &F) {
  auto IsAddress = [](Use &U) {
    const auto *Call = dyn_cast<CallBase>(U.getUser());
    return !Call || !Call->isCallee(&U);
  };
  if (none_of(F.uses(), IsAddress))
    return;
  IRBuilder<> B(F.getContext());
  FunctionType *Signature = F.getFunctionType();
  if (Signature->isVarArg()) // Declared without a prototype.
    Signature = FunctionType::get(
        F.getReturnType(),
        SmallVector<Type *>(formOf(&F) == Form::Conditional, B.getInt32Ty()),
        false);
  Function *Wrapper = Function::Create(Signature, Function::InternalLinkage,
                                       F.getName() + ".pointer", F.getParent());
  F.replaceUsesWithIf(Wrapper, IsAddress);
  B.SetInsertPoint(BasicBlock::Create(F.getContext(), "", Wrapper));
  Value *Result = B.CreateCall(
      Signature, &F, SmallVector<Value *>(make_pointer_range(Wrapper->args())));
  B.CreateRet(Result->getType()->isVoidTy() ? nullptr : Result);
}

} // namespace

std::vector<std::string> takeRemovedAssertions(Module &M) {
  std::map<std::string, std::set<SourceLocation>> Removed;
  if (Function *Mark = M.getFunction("__hornbeam_removed_assertion"))
    for (User *U : make_early_inc_range(Mark->users()))
      if (auto *Call = dyn_cast<CallInst>(U)) {
        SourceLocation Where = locate(*Call);
        Removed[Where.File].insert(Where);
        Call->eraseFromParent();
      }
  std::vector<std::string> Warnings;
  Warnings.reserve(Removed.size());
  for (const auto &[File, Places] : Removed)
    Warnings.push_back("NDEBUG has removed " + std::to_string(Places.size()) +
                       (Places.size() == 1 ? " assertion" : " assertions") +
                       " from '" + File + "'; -UNDEBUG would bring that back");
  return Warnings;
}

void markAssertions(Module &M, PropertyTable &Properties) {
  for (Function *F : SmallVector<Function *>(make_pointer_range(M))) {
    if (formOf(F) == Form::None)
      continue;
    F->deleteBody(); // Its call is the assertion, whatever the body does.
    wrapIfAddressTaken(*F);
  }

  SmallVector<CallBase *> Calls;
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      if (auto *Call = dyn_cast<CallBase>(&I);
          Call && formOf(calleeOf(*Call)) != Form::None)
        Calls.push_back(Call);
  for (CallBase *Call : Calls) {
    Form Shape = formOf(calleeOf(*Call));
    PropertyId Id = Properties.intern(describe(*Call, Shape));
    Type *First = Call->arg_empty() ? nullptr : Call->getOperand(0)->getType();
    if (Shape == Form::Conditional &&
        !(First && (First->isIntOrPtrTy() || First->isFloatingPointTy())))
      Shape = Form::Error;
    if (Shape != Form::Error)
      Properties.addReach(Id);
    mark(*Call, Shape, Id);
  }
}

} // namespace hornbeam
