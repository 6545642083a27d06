//===- Callbacks.cpp - Functions that code outside is given ---------------===//
//
// A function without a body may call what it is given, with any arguments. For
// proofs, `escape` says so. A violation needs a call that the interpreter can
// make, so each such function is also called here, in an execution that then
// ends. When the real call comes is not known, so no violation may rest on what
// the program's variables hold.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Lower/Translation.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

/// The functions with a body that \p Argument is, or that its table holds.
static void findCallbacks(const Value &Argument, const DataLayout &DL,
                          SetVector<const Function *> &Found) {
  auto Add = [&](const Value *V) {
    if (const auto *F = dyn_cast_or_null<Function>(V);
        F && !F->isDeclaration() && !F->isVarArg() && F->getSubprogram())
      Found.insert(F);
  };
  Add(&Argument);
  if (const auto *Table = dyn_cast<GlobalVariable>(&Argument);
      Table && Table->isConstant() && Table->hasInitializer())
    forEachPart(*Table->getInitializer(), DL,
                [&](const ConstantPart &Part) { Add(Part.Target); });
}

/// The variables that \p Callback names, or can find from those that it does.
static SmallVector<const GlobalVariable *> findState(const Function &Callback) {
  SetVector<const Constant *> Named;
  Named.insert(&Callback);
  auto AddOperands = [&](const User &U) {
    for (const Value *Operand : U.operand_values())
      if (const auto *C = dyn_cast<Constant>(Operand);
          C && !isa<ConstantData>(C))
        Named.insert(C);
  };
  SmallVector<const GlobalVariable *> State;
  for (size_t Next = 0; Next < Named.size(); ++Next) {
    AddOperands(*Named[Next]);
    if (const auto *F = dyn_cast<Function>(Named[Next]))
      for_each(instructions(*F), AddOperands);
    else if (const auto *G = dyn_cast<GlobalVariable>(Named[Next]);
             G && !G->isConstant() && G->hasInitializer())
      State.push_back(G);
  }
  return State;
}

void FunctionTranslation::tryCallbacks(const CallBase &Call, StringRef Name) {
  SetVector<const Function *> Callbacks;
  for (const Value *Argument : Call.args())
    findCallbacks(*Argument, DL, Callbacks);
  for (const Function *Callback : Callbacks) {
    std::string Own = locate(*Callback).Function;
    CallInst *IsCalled =
        B.choose(Primitive::Volatile, B.getInt1Ty(), "a callback");
    std::string Case = ("a call of '" + Own + "' from '" + Name + "'").str();
    core::setVariable(*IsCalled, {Case, std::nullopt});
    core::setMark(*IsCalled, core::Mark::Case);
    B.when(IsCalled, [&] {
      for (const GlobalVariable *G : findState(*Callback))
        B.primitive(Primitive::Scramble, scalar(G),
                    "what '" + G->getName() + "' holds when '" + Own +
                        "' is called");
      SmallVector<Value *> Args;
      for (const Argument &Param : Shared.function(*Callback, {})->args()) {
        CallInst *Any = B.choose(Primitive::Volatile, Param.getType(),
                                 "passed to '" + Own + "'");
        if (Param.getParent()->arg_size() == Callback->arg_size())
          core::setVariable(
              *Any,
              {Callback->getArg(Param.getArgNo())->getName(), std::nullopt});
        // Nearly every callback would fail that check.
        if (Any->getType()->isPointerTy() && isChecked(PropertyKind::Null))
          B.primitive(Primitive::Constrain, B.CreateIsNotNull(Any));
        Args.push_back(Any);
      }
      callWith(*Callback, Args);
      B.primitive(Primitive::Constrain, B.getFalse());
    });
  }
}

} // namespace hornbeam::lowering
