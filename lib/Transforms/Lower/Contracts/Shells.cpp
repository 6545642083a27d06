//===- Shells.cpp - The functions around one with a contract --------------===//
//
// f            checks `requires`, calls f.verified, and recalls `ensures`.
//              It becomes a part of each caller.
// f.verified   recalls `requires`, runs the body, and checks `ensures`.
// f.entry      assumes `requires`, for a caller from outside the program.
//
// Each shell has its own copy of the parameters, so `ensures` sees them as they
// were passed. A function without a body gets only the first, and that assumes
// `ensures`.
//
//===----------------------------------------------------------------------===//

#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Lower/Contracts/Clause.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace hornbeam::lowering {
namespace {

using Mode = ClauseUse::Mode;
using Fresh = Copier::Fresh;

constexpr StringLiteral EntryKind = "hornbeam.entry";

void mark(Function &F, StringRef Kind) {
  F.setMetadata(Kind, MDNode::get(F.getContext(), {}));
}

class Shell {
public:
  /// \p Holder is the function that has the clauses.
  Shell(Function &F, Function &Holder, ArrayRef<const Clause *> Clauses)
      : F(F), Clauses(Clauses), B(BasicBlock::Create(F.getContext(), "", &F)) {
    for (auto [From, To] : zip(reverse(Holder.args()), reverse(F.args()))) {
      Inputs[&From] = &To;
      To.setName(From.getName());
    }
    for (Instruction &I : prologueOf(Holder))
      if (!isa<AllocaInst>(I))
        copy(I);
    for (const Clause *C : Clauses)
      for (const Region &Part :
           concat<const Region>(ArrayRef(C->Test), C->Olds))
        for (Value *Input : Part.inputs())
          copy(*Input);
    DISubprogram *Source = Holder.getSubprogram();
    B.SetCurrentDebugLocation(
        DILocation::get(F.getContext(), Source->getLine(), 0, Source));
    declareParameters(Holder);
  }

  void state(PropertyKind Kind, Mode As, Fresh GetsObjects = Fresh::None) {
    // Objects of their own would contradict a clause that relates them.
    if (any_of(Clauses, [&](const Clause *C) {
          return C->is(Kind) && C->RelatesPointers;
        }))
      GetsObjects = Fresh::None;
    for (const Clause *C : Clauses)
      if (C->is(Kind))
        Copier{B, &Inputs, Slot, GetsObjects}.copyTest(*C, As);
  }
  /// To assume a postcondition of a global that cannot change would rule out
  /// the calls that do change it.
  void overwriteGlobals() {
    SmallSetVector<Value *, 4> Named;
    for (const Clause *C : Clauses)
      for (const Region &Part :
           concat<const Region>(ArrayRef(C->Test), C->Olds))
        for (BasicBlock *Block : Part.blocks())
          for (Instruction &I : *Block)
            for (Value *Operand : I.operands())
              if (auto *Global =
                      dyn_cast<GlobalVariable>(getUnderlyingObject(Operand));
                  Global && C->is(PropertyKind::Ensures))
                Named.insert(Global);
    for (Value *Global : Named)
      B.primitive(core::Primitive::Overwrite, {Global, B.getInt32(0)});
  }
  void takeOlds(Mode As) {
    for (const Clause *C : Clauses)
      Copier{B, &Inputs}.copyOlds(*C, As);
  }
  /// All that a caller owes to \p C, if the function has no body.
  void checkDues(const Clause &C) {
    Copier Copy{B, &Inputs};
    if (C.is(PropertyKind::Requires))
      return Copy.copyTest(C, Mode::Checked);
    Copy.reach(C);
    Copy.copyOlds(C, Mode::Checked);
  }
  /// For the clauses that are assumed.
  void reach(PropertyKind Kind, const core::Program &P) {
    for (const Clause *C : Clauses)
      if (C->is(Kind) && P.Contracts.contains(C->Id))
        Copier{B}.reach(*C);
  }

  void call(Function &Callee) {
    Call = B.CreateCall(&Callee,
                        SmallVector<Value *>(make_pointer_range(F.args())));
    Call->setCallingConv(Callee.getCallingConv());
    Call->setAttributes(Callee.getAttributes());
    for (unsigned Position : seq(Call->arg_size()))
      Call->removeParamAttr(Position, Attribute::NoUndef);
    if (!Callee.isDeclaration()) {
      core::setMark(*Call, core::Mark::Hidden);
      mark(F, RelayingShell);
    }
    if (F.hasStructRetAttr()) {
      Slot = F.getArg(0);
    } else if (!Call->getType()->isVoidTy()) {
      Value *Stored = Call;
      if (Call->getType()->isIntegerTy())
        Stored = B.CreateZExt(
            Call,
            B.getIntNTy(F.getParent()->getDataLayout().getTypeAllocSizeInBits(
                Call->getType())));
      Slot =
          Builder(&F.getEntryBlock().front()).CreateAlloca(Stored->getType());
      B.CreateStore(Stored, Slot);
    }
  }

  void finish() {
    Type *Ty = Call->getType();
    // An assumed hornbeam_valid may have given a pointer its object.
    Value *Returned = Ty->isVoidTy() ? nullptr : Call;
    if (Ty->isPointerTy())
      Returned = B.CreateLoad(Ty, Slot);
    if (F.doesNotReturn())
      B.CreateUnreachable()->setDebugLoc({});
    else
      B.CreateRet(Returned);
  }

  Function &F;
  const ArrayRef<const Clause *> Clauses;
  Builder B;

private:
  /// Besides variables, a clause may use the length of an array parameter.
  void copy(Value &Input) {
    auto *I = dyn_cast<Instruction>(&Input);
    if (!I || Inputs.count(I))
      return;
    for (Value *Operand : I->operands())
      copy(*Operand);
    Instruction *Copy = B.Insert(I->clone(), I->getName());
    RemapInstruction(Copy, Inputs, RF_NoModuleLevelChanges);
    Inputs[I] = Copy;
  }

  void declareParameters(Function &Holder) {
    BasicBlock *Entry = B.GetInsertBlock(), *Rest = B.newBlock();
    core::setMark(*B.CreateBr(Rest), core::Mark::Hidden);
    B.SetInsertPoint(Rest);
    for (Instruction &I : Holder.getEntryBlock())
      for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
        if (Value *Home = Inputs.lookup(Record.getAddress());
            Home && Record.isDbgDeclare() &&
            Record.getVariable()->isParameter()) {
          DbgVariableRecord *Copy = Record.clone();
          Copy->replaceVariableLocationOp(0U, Home);
          Entry->insertDbgRecordBefore(Copy,
                                       Entry->getTerminator()->getIterator());
        }
  }

  ValueToValueMapTy Inputs;
  CallInst *Call = nullptr;
  Value *Slot = nullptr;
};

Function &addTwin(Function &Subject, const Function &Holder, StringRef Suffix) {
  Function &Twin =
      *Function::Create(Subject.getFunctionType(), Function::InternalLinkage,
                        Subject.getName() + Suffix, Subject.getParent());
  Twin.setCallingConv(Subject.getCallingConv());
  Twin.setAttributes(Subject.getAttributes());
  Twin.setSubprogram(Subject.isDeclaration() ? Holder.getSubprogram()
                                             : Subject.getSubprogram());
  if (Subject.isDeclaration())
    for (Attribute Each : Holder.getAttributes().getFnAttrs())
      Twin.addFnAttr(Each);
  return Twin;
}

SmallVector<const Clause *> inUse(ArrayRef<const Clause *> Clauses,
                                  const core::Program &P) {
  return to_vector(make_filter_range(
      Clauses, [&](const Clause *C) { return P.Contracts.contains(C->Id); }));
}

void wrapDefinition(Function &Subject, ArrayRef<const Clause *> Clauses,
                    core::Program &P) {
  // The function stays what its name and its address mean.
  Function &Body = addTwin(Subject, Subject, ".body");
  Function &Verified = addTwin(Subject, Subject, ".verified");
  Function &Entry = addTwin(Subject, Subject, ".entry");
  if (Subject.hasPersonalityFn())
    Body.setPersonalityFn(Subject.getPersonalityFn());
  Body.splice(Body.end(), &Subject);
  for (auto [From, To] : zip_equal(Subject.args(), Body.args())) {
    To.setName(From.getName());
    From.replaceAllUsesWith(&To);
  }
  Function &Holder = *Clauses.front()->Place->getFunction();
  SmallVector<const Clause *> Used = inUse(Clauses, P);
  // Another thread could make a condition false before it is stated again.
  bool Recalls = !P.HasThreads;

  Shell Inner(Verified, Holder, Used);
  if (Recalls)
    Inner.state(PropertyKind::Requires, Mode::Recalled);
  Inner.takeOlds(Mode::Checked);
  Inner.call(Body);
  Inner.state(PropertyKind::Ensures, Mode::Checked);
  Inner.finish();

  Shell Outer(Subject, Holder, Used);
  Outer.state(PropertyKind::Requires, Mode::Checked);
  if (Recalls)
    Outer.takeOlds(Mode::Checked);
  Outer.call(Verified);
  if (Recalls)
    Outer.state(PropertyKind::Ensures, Mode::Recalled);
  Outer.finish();

  Shell FromOutside(Entry, Holder, Clauses);
  FromOutside.reach(PropertyKind::Requires, P);
  FromOutside.state(PropertyKind::Requires, Mode::Assumed, Fresh::All);
  FromOutside.call(Verified);
  FromOutside.finish();

  mark(Body, InlinedShell);
  mark(Subject, InlinedShell);
  Subject.setMetadata(EntryKind, MDNode::get(Subject.getContext(),
                                             ValueAsMetadata::get(&Entry)));
  if (Used.size() == Clauses.size())
    core::setTrait(Verified, core::Trait::Contracted);
}

void wrapDeclaration(Function &Subject, ArrayRef<const Clause *> Clauses,
                     core::Program &P, bool ChecksRaces) {
  LibFunc Known{};
  if (TargetLibraryInfoImpl(Triple(Subject.getParent()->getTargetTriple()))
          .getLibFunc(Subject.getName(), Known))
    Clauses.front()->refuse("'" + Subject.getName() +
                            "' cannot have a contract, since the compiler may "
                            "replace its calls");
  Function &Holder = *Clauses.front()->Place->getFunction();
  Function &Wrapper = addTwin(Subject, Holder, ".contract");
  Subject.replaceUsesWithIf(&Wrapper, [](Use &U) {
    return isa<CallBase>(U.getUser()) &&
           cast<CallBase>(U.getUser())->isCallee(&U);
  });
  mark(Wrapper, InlinedShell);

  // Its postconditions are promised only if all that they need is there.
  const auto *Missing = find_if(Clauses, [&](const Clause *C) {
    return (C->is(PropertyKind::Requires) || !C->Olds.empty()) &&
           !P.Contracts.contains(C->Id);
  });
  Shell Outer(Wrapper, Holder,
              ChecksRaces ? ArrayRef<const Clause *>() : Clauses);
  Builder &B = Outer.B;
  if (ChecksRaces)
    B.primitive(core::Primitive::Unknown, B.getFalse(),
                "a contract under --check=race");
  Value *IsPromised = B.getTrue();
  for (const Clause *C : inUse(Clauses, P))
    Outer.checkDues(*C);
  if (Missing != Clauses.end()) {
    IsPromised = B.CreateNot(
        B.perhaps("the precondition at " + (*Missing)->Subject.Where.str()));
    B.when(IsPromised, [&] { Outer.takeOlds(Mode::Assumed); });
  }
  Outer.call(Subject);
  Outer.overwriteGlobals();
  B.when(IsPromised, [&] {
    Outer.state(PropertyKind::Ensures, Mode::Assumed,
                Subject.returnDoesNotAlias() ? Fresh::Result : Fresh::None);
  });
  Outer.finish();
}

} // namespace

void wrapInShells(Function &Subject, ArrayRef<const Clause *> Clauses,
                  core::Program &P, bool ChecksRaces) {
  const Clause &First = *Clauses.front();
  Function &Holder = *First.Place->getFunction();
  if (Subject.isVarArg() || Subject.hasFnAttribute(Attribute::ReturnsTwice))
    First.refuse("a function that is variadic, has no prototype or returns "
                 "twice cannot have a contract");
  ArrayRef<Type *> Params = Subject.getFunctionType()->params();
  if (Params.drop_front(Subject.hasStructRetAttr() &&
                        !Holder.hasStructRetAttr()) !=
      Holder.getFunctionType()->params())
    First.refuse("the parameters of this contract are not those of '" +
                 Subject.getName() + "'");
  for (const Clause *C : Clauses) {
    requireAtStart(*C);
    requireResultType(*C, Subject);
  }
  if (Subject.isDeclaration())
    wrapDeclaration(Subject, Clauses, P, ChecksRaces);
  else
    wrapDefinition(Subject, Clauses, P);
}

Function &entryFor(Function &F) {
  const MDNode *Entry = F.getMetadata(EntryKind);
  return Entry ? *mdconst::extract<Function>(Entry->getOperand(0)) : F;
}

} // namespace hornbeam::lowering
