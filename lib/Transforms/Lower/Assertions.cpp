//===- Assertions.cpp - Every form of assertion ---------------------------===//

#include "Lower/Builder.h"
#include "Lower/Source.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/Path.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

using core::Primitive;

enum class Form : uint8_t {
  None,
  /// The call is the failure: reach_error().
  Error,
  /// The same, after the branches of the `assert` macro.
  MacroFailure,
  /// The first argument must not be zero.
  Conditional
};

constexpr StringLiteral PerrorFailure = "__assert_perror_fail";

Form formOf(const Function *F) {
  StringRef Name = F ? F->getName() : "";
  if (Name == "reach_error" || Name == "__VERIFIER_error")
    return Form::Error;
  if (Name == "__assert_fail" || Name == PerrorFailure ||
      Name.split('.').first == "__hornbeam_fail" ||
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
Instruction *startOfMacro(CallBase &Failure, const DominatorTree &Tree) {
  Instruction *Start = &Failure;
  bool IsAloneInBlock = Failure.getParent()->size() <= 2 ||
                        calleeOf(Failure)->getName() == PerrorFailure;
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

void mark(CallBase &Call, const DominatorTree &Tree, PropertyTable &Table) {
  Form Shape = formOf(calleeOf(Call));
  PropertyId Id = Table.intern(describe(Call, Shape));
  Value *First = Call.arg_empty() ? nullptr : Call.getOperand(0);
  if (Shape == Form::Conditional &&
      !(First && (First->getType()->isIntOrPtrTy() ||
                  First->getType()->isFloatingPointTy())))
    Shape = Form::Error;
  if (Shape != Form::Error) {
    Table.addReach(Id);
    Builder B(Shape == Form::Conditional ? &Call : startOfMacro(Call, Tree));
    B.SetCurrentDebugLocation(Call.getDebugLoc());
    B.primitive(Primitive::Reach, B.getInt32(Id));
  }

  Builder B(&Call);
  Value *Holds = B.getFalse();
  if (Shape == Form::Conditional) {
    Value *Zero = Constant::getNullValue(First->getType());
    Holds = First->getType()->isFloatingPointTy() ? B.CreateFCmpUNE(First, Zero)
                                                  : B.CreateICmpNE(First, Zero);
  }
  B.primitive(Primitive::Check, {B.getInt32(Id), Holds});
  if (!Call.use_empty())
    Call.replaceAllUsesWith(Constant::getNullValue(Call.getType()));
  Call.eraseFromParent();
}

void markAll(Function &F, PropertyTable &Table) {
  SmallVector<CallBase *> Calls;
  for (Instruction &I : instructions(F))
    if (auto *Call = dyn_cast<CallBase>(&I);
        Call && formOf(calleeOf(*Call)) != Form::None)
      Calls.push_back(Call);
  if (Calls.empty())
    return;
  for (CallBase *&Call : Calls)
    if (auto *Invoke = dyn_cast<InvokeInst>(Call))
      Call = changeToCall(Invoke);
  DominatorTree Tree(F);
  for (CallBase *Call : Calls)
    mark(*Call, Tree, Table);
}

/// Erases the marks that NDEBUG left, and returns a warning for each file.
std::vector<std::string> takeRemovedAssertions(Module &M) {
  std::map<std::string, std::set<SourceLocation>> Removed;
  if (Function *Mark = M.getFunction("__hornbeam_removed_assertion"))
    for (User *U : make_early_inc_range(Mark->users())) {
      auto *Invoke = dyn_cast<InvokeInst>(U);
      if (auto *Call = Invoke ? changeToCall(Invoke) : dyn_cast<CallInst>(U)) {
        SourceLocation Where = locate(*Call);
        Removed[Where.File].insert(Where);
        Call->eraseFromParent();
      }
    }
  std::vector<std::string> Warnings;
  Warnings.reserve(Removed.size());
  for (const auto &[File, Places] : Removed)
    Warnings.push_back("NDEBUG has removed " + std::to_string(Places.size()) +
                       (Places.size() == 1 ? " assertion" : " assertions") +
                       " from '" + File + "'; -UNDEBUG would bring that back");
  return Warnings;
}

/// If clang could not emit the unused functions, assert.h has listed every
/// assertion as "hornbeam:LINE:FILE". Those without code cannot be reached.
void addListedAssertions(const Module &M, PropertyTable &Table) {
  const NamedMDNode *List = M.getNamedMetadata("llvm.dependent-libraries");
  if (!List)
    return;
  std::set<std::pair<std::string, unsigned>> Known;
  auto IsNew = [&](StringRef File, unsigned Line) {
    return Known.emplace(sys::path::filename(File), Line).second;
  };
  for (PropertyId Id = 0; Id < Table.size(); ++Id)
    IsNew(Table[Id].Where.File, Table[Id].Where.Line);
  for (const MDNode *Entry : List->operands()) {
    const auto *Name = dyn_cast<MDString>(Entry->getOperand(0));
    StringRef Text = Name ? Name->getString() : "";
    unsigned Line = 0;
    if (Text.consume_front("hornbeam:") && !Text.consumeInteger(10, Line) &&
        Text.consume_front(":") && IsNew(Text, Line))
      Table.addReach(Table.intern({{Text.str(), Line}}));
  }
}

} // namespace

void markAssertions(Module &M, core::Program &P) {
  append_range(P.Warnings, takeRemovedAssertions(M));
  for (Function &F : M)
    if (formOf(&F) != Form::None)
      F.deleteBody(); // Its call is the assertion, whatever the body does.
  wrapDeclarations(M);
  for (Function &F : M)
    markAll(F, P.Properties);
  addListedAssertions(M, P.Properties);
}

} // namespace hornbeam::lowering
