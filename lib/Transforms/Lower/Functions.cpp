//===- Functions.cpp - Control flow and values ----------------------------===//

#include "Core/Hints.h"
#include "Lower/Translation.h"
#include "Lower/Unwritten.h"
#include "hornbeam/Transforms/Clang.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace hornbeam::lowering {

using core::Primitive;

FunctionTranslation::FunctionTranslation(Translation &Shared,
                                         const Function &From, Function &To,
                                         CallSite Site)
    : Shared(Shared), Opts(Shared.Opts), DL(Shared.DL), From(From), To(To),
      Site(Site), B(BasicBlock::Create(To.getContext(), "", &To)) {}

/// A block of each cycle in the loops of \p F that no jump leaves.
static DenseSet<const BasicBlock *> findEndlessLoops(const Function &F) {
  DenseSet<const BasicBlock *> Endless, Heads;
  for (auto It = scc_begin(&F); !It.isAtEnd(); ++It)
    if (It.hasCycle() && all_of(*It, [&](const BasicBlock *Block) {
          return all_of(successors(Block),
                        [&](auto *To) { return is_contained(*It, To); });
        }))
      Endless.insert(It->begin(), It->end());
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> BackEdges;
  FindFunctionBackedges(F, BackEdges);
  for (auto [Latch, Head] : BackEdges)
    if (Endless.contains(Head))
      Heads.insert(Head);
  return Heads;
}

void FunctionTranslation::run() {
  ReversePostOrderTraversal<const Function *> Order(&From);
  for (const BasicBlock *Block : Order)
    Blocks[Block] =
        Block->isEntryBlock()
            ? &To.getEntryBlock()
            : BasicBlock::Create(To.getContext(), Block->getName(), &To);
  bindParameters();
  noteMissingMarks();
  crossIfAtomic(SectionEdge::Enter);
  DenseSet<const BasicBlock *> Audited;
  if (isChecked(PropertyKind::Leak) && !Shared.isInLibrary(From))
    Audited = findEndlessLoops(From);
  for (const BasicBlock *Block : Order)
    translateBlock(*Block, Audited.contains(Block));
  fillPhis();
  nameValues();
  // No report shows the branches inside a library function.
  if (Shared.isInLibrary(From))
    for (Instruction &I : instructions(To))
      if (I.isTerminator() || (isa<CallInst>(I) && !core::primitiveOf(I)))
        core::setMark(I, core::Mark::Hidden);
}

void FunctionTranslation::bindParameters() {
  Argument *Next =
      To.arg_begin() + (leavesOf(From.getReturnType(), DL).size() > 1);
  for (const Argument &Param : From.args())
    for (size_t Left = leavesOf(Param.getType(), DL).size(); Left > 0; --Left) {
      Next->setName(Param.getName());
      Values[&Param].push_back(Next++);
    }
}

/// Says what --check cannot see in IR that Hornbeam's own flags did not make.
void FunctionTranslation::noteMissingMarks() {
  if (Shared.isInLibrary(From) || &From == Shared.Input.Start ||
      &From == Shared.Input.Finish || From.getName().ends_with(".pointer"))
    return;
  if (!isUnoptimised(From)) {
    for (PropertyKind Kind : Opts.Checks)
      requireUnknown(Kind, "what the optimiser removed or moved in '" +
                               From.getName() + "'");
    return;
  }
  if (!From.hasFnAttribute(MarkedAttribute) &&
      (isChecked(PropertyKind::Overflow) || isChecked(PropertyKind::Shift)))
    Shared.P.Assumptions.insert(
        "in IR from another compiler run, no signed << or folded constant "
        "overflows, and no shift count is cut short");
  if (!From.getSubprogram() && isChecked(PropertyKind::Lifetime))
    Shared.P.Assumptions.insert(
        "in IR without debug information, no variable is used after its block");
}

void FunctionTranslation::moveTo(const Instruction &I) {
  At = &I;
  B.SetCurrentDebugLocation(Shared.isInLibrary(From) ? DebugLoc(Site.Loc)
                                                     : I.getDebugLoc());
}

void FunctionTranslation::translateBlock(const BasicBlock &Block,
                                         bool IsAudited) {
  BasicBlock *First = Blocks[&Block], *After = First->getNextNode();
  B.SetInsertPoint(First);
  auto Inherited = StartsInClause.find(&Block);
  InClause =
      Inherited == StartsInClause.end() ? Site.InClause : Inherited->second;
  for (const Instruction &I : Block) {
    moveTo(I);
    if (IsAudited && I.isTerminator())
      audit(/*IsLast=*/false);
    if (const auto *Invoke = dyn_cast<InvokeInst>(&I))
      perhapsUnwind(*Invoke);
    if (!I.isTerminator() || isa<CallBase>(I)) {
      Parts Result = translate(I);
      for (Value *Part : Result)
        if (isa<Instruction>(Part) && !Part->hasName())
          Part->setName(I.getName());
      Values[&I] = std::move(Result);
    }
    if (I.isTerminator())
      translateTerminator(I);
  }
  if (InClause)
    for (const BasicBlock *Next : successors(&Block))
      StartsInClause[Next] = *InClause;
  // The builder puts each new block right after the current one.
  for (BasicBlock *Part = First; Part != After; Part = Part->getNextNode())
    Origins[Part] = &Block;
}

void FunctionTranslation::translateReturn(const ReturnInst &I) {
  if (From.doesNotReturn() && !I.hasMetadata(JumpingReturn) &&
      !Shared.isInLibrary(From))
    require(PropertyKind::Unreachable, B.getFalse());
  Parts Result = I.getReturnValue() ? value(I.getReturnValue()) : Parts();
  if (Result.size() > 1)
    store(To.getArg(0), From.getReturnType(), Result);
  crossIfAtomic(SectionEdge::Leave);
  B.CreateRet(Result.size() == 1 ? Result.front() : nullptr);
}

/// Goes to the successor of \p I whose number is \p Selector.
void FunctionTranslation::jumpToAny(Value *Selector, const Instruction &I) {
  BasicBlock *Astray = B.newBlock();
  SwitchInst *Jump = B.CreateSwitch(Selector, Astray);
  const MDNode *Numbers = I.getMetadata(LabelNumbers);
  SmallPtrSet<const ConstantInt *, 8> Seen;
  for (unsigned Position : seq(I.getNumSuccessors())) {
    auto *Number = cast<ConstantInt>(
        Numbers ? mdconst::extract<Constant>(Numbers->getOperand(Position))
                : B.getWord(Position));
    if (Seen.insert(Number).second)
      Jump->addCase(Number, Blocks[I.getSuccessor(Position)]);
  }
  B.SetInsertPoint(Astray);
  if (isa<IndirectBrInst>(I))
    require(PropertyKind::Bounds, B.getFalse());
  B.CreateUnreachable();
}

/// Whether the program has ended, or failed, just before \p I.
static bool followsEnd(const Instruction &I) {
  const Instruction *Last = I.getPrevNode();
  if (!Last && I.getParent()->getSinglePredecessor())
    Last = I.getParent()->getSinglePredecessor()->getTerminator();
  const auto *Call = dyn_cast_or_null<CallBase>(Last);
  if (Call && core::is(*Call, Primitive::Check))
    return Call->getArgOperand(1) == ConstantInt::getFalse(I.getContext());
  return Call && Call->doesNotReturn();
}

void FunctionTranslation::translateTerminator(const Instruction &I) {
  Instruction *Jump = nullptr;
  if (isa<SwitchInst, IndirectBrInst>(I) ||
      (isa<BranchInst>(I) && I.getNumSuccessors() > 1))
    requireWritten(value(I.getOperand(0)));
  switch (I.getOpcode()) {
  case Instruction::Ret:
    return translateReturn(cast<ReturnInst>(I));
  case Instruction::Br:
    Jump =
        I.getNumSuccessors() == 1
            ? B.CreateBr(Blocks[I.getSuccessor(0)])
            : B.CreateCondBr(scalar(I.getOperand(0)), Blocks[I.getSuccessor(0)],
                             Blocks[I.getSuccessor(1)]);
    break;
  case Instruction::Switch: {
    const auto &Switch = cast<SwitchInst>(I);
    Jump = B.CreateSwitch(scalar(Switch.getCondition()),
                          Blocks[Switch.getDefaultDest()]);
    for (auto Case : Switch.cases())
      cast<SwitchInst>(Jump)->addCase(
          const_cast<ConstantInt *>(Case.getCaseValue()),
          Blocks[Case.getCaseSuccessor()]);
    break;
  }
  case Instruction::Invoke:
    Jump = B.CreateBr(Blocks[cast<InvokeInst>(I).getNormalDest()]);
    break;
  case Instruction::IndirectBr:
    return jumpToAny(B.CreatePtrToInt(scalar(I.getOperand(0)), B.getWordTy()),
                     I);
  case Instruction::Unreachable:
    // One without a line is clang's own, after the cases of a cleanup.
    if (!followsEnd(I) && &From != Shared.Input.Start &&
        !Shared.isInLibrary(From) &&
        (I.getDebugLoc() || !From.getSubprogram() || !isUnoptimised(From)))
      require(PropertyKind::Unreachable, B.getFalse());
    [[fallthrough]];
  case Instruction::Resume: // Each caller has its own way to its cleanup.
    Jump = B.CreateUnreachable();
    break;
  default:
    return jumpToAny(B.unmodelled(B.getWordTy(), isa<CallBrInst>(I)
                                                     ? "inline assembly"
                                                     : "exception handling"),
                     I);
  }
  if (I.hasMetadata(LLVMContext::MD_loop))
    core::setMark(*Jump, core::Mark::Repeats);
  if (core::hasMark(I, core::Mark::Hidden))
    core::setMark(*Jump, core::Mark::Hidden);
}

void FunctionTranslation::fillPhis() {
  for (const BasicBlock &Block : From)
    for (const PHINode &Phi : Block.phis()) {
      // A block that a switch reaches twice needs the same value twice.
      SmallDenseMap<BasicBlock *, Parts> Incoming;
      for (BasicBlock *Before : predecessors(Blocks[&Block])) {
        auto [Entry, IsNew] = Incoming.try_emplace(Before);
        if (IsNew) {
          B.SetInsertPoint(Before->getTerminator());
          At = Origins[Before]->getTerminator();
          Entry->second = value(Phi.getIncomingValueForBlock(Origins[Before]));
        }
        for (auto [Part, Arriving] : zip_equal(Values[&Phi], Entry->second))
          cast<PHINode>(Part)->addIncoming(Arriving, Before);
      }
    }
}

static core::Variable describe(const DIVariable &Declared) {
  const DIType *Ty = Declared.getType();
  while (const auto *Derived = dyn_cast_or_null<DIDerivedType>(Ty))
    Ty = Derived->getBaseType();
  const auto *Basic = dyn_cast_or_null<DIBasicType>(Ty);
  auto Sign = Basic ? Basic->getSignedness() : std::nullopt;
  return {Declared.getName(),
          Sign ? std::optional(*Sign == DIBasicType::Signedness::Signed)
               : std::nullopt};
}

/// The global that \p I stores a whole value in, if any.
static std::optional<core::Variable> storedIn(const Instruction &I) {
  const auto *Global =
      isa<StoreInst>(I) ? dyn_cast<GlobalVariable>(I.getOperand(1)) : nullptr;
  if (!Global || Global->getValueType() != I.getOperand(0)->getType())
    return std::nullopt;
  SmallVector<DIGlobalVariableExpression *, 1> Declarations;
  Global->getDebugInfo(Declarations);
  if (Declarations.empty())
    return core::Variable{Global->getName(), std::nullopt};
  return describe(*Declarations.front()->getVariable());
}

void FunctionTranslation::nameValues() {
  // The first name stays. A value that is only widened has the name too.
  auto Name = [&](const Value *V, core::Variable Declared) {
    for (; V; V = isa<ZExtInst, SExtInst>(V) &&
                          cast<User>(V)->getOperand(0)->hasOneUse()
                      ? cast<User>(V)->getOperand(0)
                      : nullptr) {
      Parts Own = Values.lookup(V);
      if (Own.size() != 1 || !core::variableOf(*Own[0]).Name.empty())
        return;
      if (!Declared.IsSigned)
        Declared.IsSigned = core::variableOf(*Own[0]).IsSigned;
      core::setVariable(*Own[0], Declared);
      Declared.IsSigned.reset();
    }
  };
  if (Shared.isInLibrary(From))
    return;
  for (const Instruction &I : instructions(From))
    for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
      if (Record.isDbgValue() && !Record.isKillLocation() &&
          !Record.hasArgList() && Record.getExpression()->getNumElements() == 0)
        Name(Record.getValue(), describe(*Record.getVariable()));
  for (const Instruction &I : instructions(From))
    if (std::optional<core::Variable> Global = storedIn(I);
        Global && I.getOperand(0)->hasOneUse())
      Name(I.getOperand(0), *Global);
}

Parts FunctionTranslation::value(const Value *V) {
  const auto *C = dyn_cast<Constant>(V);
  return C ? constant(*C) : Values.lookup(V);
}

Parts FunctionTranslation::constant(const Constant &C) {
  Type *Ty = C.getType();
  if (!isUnderstood(Ty))
    return unmodelled(Ty, "a constant of a type that is not understood");
  if (isa<UndefValue>(C))
    return unmodelled(Ty, "an undefined value");
  if (const auto *Expression = dyn_cast<ConstantExpr>(&C)) {
    Instruction *Spelt = Expression->getAsInstruction();
    // Constants are computed by the compiler, where no flag makes poison count.
    Spelt->dropPoisonGeneratingFlags();
    Parts Result = translate(*Spelt);
    Spelt->deleteValue();
    return Result;
  }
  if (Ty->isAggregateType() || Ty->isVectorTy()) {
    Parts All;
    for (unsigned I = 0; const Constant *Member = C.getAggregateElement(I); ++I)
      append_range(All, constant(*Member));
    return All;
  }
  if (isa<ConstantInt, ConstantFP, ConstantPointerNull>(C))
    return {const_cast<Constant *>(&C)};
  if (const auto *Variable = dyn_cast<GlobalVariable>(&C))
    return {Shared.variable(*Variable)};
  if (const auto *F = dyn_cast<Function>(&C); F && !F->isDeclaration())
    return {Shared.function(*F, here())};
  for (const Value *Operand : C.operands())
    if (isa<Constant>(Operand) && Operand->getType()->isPointerTy())
      B.primitive(Primitive::Escape, scalar(Operand));
  return unmodelled(Ty, "a constant of unknown value");
}

Parts FunctionTranslation::unmodelled(Type *Ty, const Twine &Construct) {
  Parts Result;
  for (Leaf L : leavesOf(Ty, DL))
    Result.push_back(B.unmodelled(L.Ty, Construct));
  return Result;
}

PropertyId FunctionTranslation::propertyHere(PropertyKind Kind) {
  CallSite Where = here();
  return Shared.P.Properties.intern(
      {Where.Loc ? locate(*Where.Loc) : locate(*Where.Caller), Kind, ""});
}

void FunctionTranslation::require(PropertyKind Kind, Value *Holds) {
  if (InClause)
    return requireInClause(Holds);
  if (!isChecked(Kind)) {
    B.primitive(Primitive::Assume, Holds, describeUndefined(Kind));
    return;
  }
  B.primitive(Primitive::Check, {B.getInt32(propertyHere(Kind)), Holds});
}

void FunctionTranslation::requireWritten(ArrayRef<Value *> Used) {
  if (!isChecked(PropertyKind::Uninit) || &From == Shared.Input.Start)
    return;
  for (Value *V : Used)
    if (!isa<Constant, AllocaInst>(V))
      require(PropertyKind::Uninit, askIsWritten(B, V));
}

void FunctionTranslation::requireUnknown(PropertyKind Kind,
                                         const Twine &Construct) {
  if (isChecked(Kind))
    require(Kind, B.primitive(Primitive::Typically, B.getTrue(), Construct));
}

} // namespace hornbeam::lowering
