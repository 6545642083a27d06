//===- PointsTo.cpp - Building the points-to graph ------------------------===//

#include "Memory/PointsTo.h"
#include "Memory/Region.h"
#include "Memory/Shapes.h"
#include "Prepare/Calls.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace hornbeam {

PointsTo::PointsTo(const PreparedProgram &P) : DL(P.IR->getDataLayout()) {
  Reachable.insert(P.Start);
  if (P.IsOpen)
    for (const GlobalObject &Exported : P.IR->global_objects())
      if (!Exported.isDeclaration() && !Exported.hasLocalLinkage() &&
          Exported.getName() != "main" && !Exported.hasAppendingLinkage()) {
        const auto *Variable = dyn_cast<GlobalVariable>(&Exported);
        Graph[cell(&Exported)].Flags |=
            Node::Exposed | (Variable && !Variable->isConstant()
                                 ? Node::Untracked | Node::Written
                                 : 0);
      }

  size_t Visited = 0;
  unsigned Revision = 0;
  do {
    Revision = Graph.revision();
    while (Visited < Reachable.size())
      for (const Instruction &I : instructions(*Reachable[Visited++]))
        visit(I);
    while (!PendingGlobals.empty()) {
      const GlobalVariable *Global = PendingGlobals.back();
      PendingGlobals.pop_back();
      addInitialiser(Global->getInitializer(), cell(Global));
    }
    resolveIndirectCalls();
    propagateEscapes();
  } while (Revision != Graph.revision() || Visited < Reachable.size() ||
           !PendingGlobals.empty());
  untrackSharedMemory();
  untrackKeptMemory();
}

Cell PointsTo::cell(const Value *V, unsigned LeafIndex) {
  // Each use of null or undef is a pointer of its own.
  if (isa<ConstantData>(V))
    return Graph.fresh();
  if (auto It = Cells.find({V, LeafIndex}); It != Cells.end())
    return It->second;
  const auto *C = dyn_cast<Constant>(V);
  Cell New = C ? constantCell(leafOfConstant(C, LeafIndex, DL)) : Graph.fresh();
  return Cells.try_emplace({V, LeafIndex}, New).first->second;
}

Cell PointsTo::constantCell(const Constant *C) {
  if (isa<ConstantData>(C))
    return Graph.fresh();
  auto [Base, Offset] = splitConstantPointer(C, DL);
  if (Base && Base != C)
    return cell(Base) + Offset;
  if (auto It = Cells.find({C, 0}); It != Cells.end())
    return It->second;
  if (!Base) {
    visitUnknownConstant(C);
    return Graph.wild();
  }

  Cell New = Graph.fresh();
  Cells.try_emplace({C, 0}, New);
  addObject(C, New);
  if (const auto *Global = dyn_cast<GlobalVariable>(C)) {
    constexpr uint64_t MaxInitialiserBytes = 1 << 14;
    if (!Global->hasInitializer()) {
      Graph.unify(New, Graph.wild());
      return New;
    }
    PendingGlobals.push_back(Global);
    if (!Global->getInitializer()->isNullValue() &&
        DL.getTypeAllocSize(Global->getValueType()) > MaxInitialiserBytes)
      Graph[New].Flags |= Node::Untracked;
  }
  return New;
}

/// Any address inside an expression that is not understood is lost.
void PointsTo::visitUnknownConstant(const Constant *C) {
  if (isa<BlockAddress, GlobalValue>(C))
    return;
  for (const Use &Operand : C->operands()) {
    makeWild(Operand);
    visitUnknownConstant(cast<Constant>(Operand));
  }
}

void PointsTo::addObject(const Value *Site, Cell At) {
  Graph[At].Objects.emplace_back(Site, Graph.find(At).Offset);
}

void PointsTo::addInitialiser(const Constant *C, Cell At) {
  if (C->isNullValue() || isa<UndefValue>(C))
    return;
  uint64_t Size = DL.getTypeStoreSize(C->getType());
  if (C->getType()->isPointerTy()) {
    Graph.addAccess(At, Size, Access::Kind::StorePointer);
    Cell Target = cell(C);
    Graph.unify(Graph.link(At), Target);
    if (!splitConstantPointer(C, DL).first)
      Graph[At].Flags |= Node::Untracked;
  } else if (isa<ConstantData>(C)) {
    Graph.addAccess(At, Size, Access::Kind::InitialBits);
  } else if (isa<ConstantStruct, ConstantArray>(C)) {
    auto *Struct = dyn_cast<StructType>(C->getType());
    for (auto [I, Member] : enumerate(C->operands()))
      addInitialiser(
          cast<Constant>(Member),
          At + static_cast<int64_t>(
                   Struct ? DL.getStructLayout(Struct)->getElementOffset(I)
                          : DL.getTypeAllocSize(Member->getType()) * I));
  } else {
    visitUnknownConstant(C);
    Graph.unify(At, Graph.wild());
  }
}

void PointsTo::flow(const Value *To, const Value *From, unsigned ToFirst,
                    unsigned FromFirst, unsigned Count) {
  auto Leaves = leavesOf(From->getType(), DL);
  for (auto [I, L] :
       enumerate(ArrayRef(Leaves).drop_front(FromFirst).take_front(Count)))
    if (L.isPointer()) {
      Cell Source = cell(From, FromFirst + I);
      Graph.unify(cell(To, ToFirst + I), Source);
    }
}

void PointsTo::forPointers(const Value *V, function_ref<void(Cell)> Do) {
  auto Leaves = leavesOf(V->getType(), DL);
  for (auto [I, L] : enumerate(Leaves))
    if (L.isPointer())
      Do(cell(V, I));
}

void PointsTo::makeWild(const Value *V) {
  forPointers(V, [&](Cell C) { Graph.unify(C, Graph.wild()); });
}

void PointsTo::visit(const Instruction &I) {
  // The encoder asks for the cell of every pointer.
  auto Touch = [](Cell) {};
  forPointers(&I, Touch);
  const auto *Call = dyn_cast<CallBase>(&I);
  for (const Use &Operand : I.operands())
    if (!Call || !Call->isCallee(&Operand))
      forPointers(Operand, Touch);

  switch (I.getOpcode()) {
  case Instruction::Alloca:
    return addObject(&I, cell(&I));
  case Instruction::Load:
    return visitAccess(I.getOperand(0), &I, false);
  case Instruction::Store:
    return visitAccess(I.getOperand(1), I.getOperand(0), true);
  case Instruction::GetElementPtr:
    return visitOffset(I);
  case Instruction::PHI:
  case Instruction::Select:
  case Instruction::Freeze:
  case Instruction::BitCast:
    for (const Use &Operand : I.operands())
      flow(&I, Operand);
    return;
  case Instruction::ExtractValue:
    return flow(&I, I.getOperand(0), 0,
                firstLeaf(I.getOperand(0)->getType(),
                          cast<ExtractValueInst>(I).getIndices(), DL),
                leavesOf(I.getType(), DL).size());
  case Instruction::InsertValue:
    flow(&I, I.getOperand(0));
    return flow(
        &I, I.getOperand(1),
        firstLeaf(I.getType(), cast<InsertValueInst>(I).getIndices(), DL));
  case Instruction::PtrToInt:
    Graph[cell(I.getOperand(0))].Flags |= Node::Cast;
    return;
  case Instruction::Ret:
  case Instruction::ICmp:
    return;
  default:
    if (!Call)
      visitUnknown(I);
    else if (calleeOf(*Call) || Call->isInlineAsm())
      visitCall(*Call, calleeOf(*Call));
    else
      IndirectCalls.push_back(Call);
  }
}

void PointsTo::visitAccess(const Value *Pointer, const Value *Data,
                           bool IsStore) {
  using Kind = Access::Kind;
  Cell Start = cell(Pointer);
  Graph[Start].Flags |= IsStore ? Node::Written : 0;
  auto Leaves = leavesOf(Data->getType(), DL);
  for (auto [I, L] : enumerate(Leaves)) {
    Cell At = Start + static_cast<int64_t>(L.Offset);
    Graph.addAccess(At, DL.getTypeStoreSize(L.Ty),
                    L.isPointer()
                        ? (IsStore ? Kind::StorePointer : Kind::LoadPointer)
                        : (IsStore ? Kind::StoreBits : Kind::LoadBits));
    if (L.isPointer()) {
      Cell Target = cell(Data, I);
      Graph.unify(Graph.link(At), Target);
    }
  }
  if (const auto *Load = dyn_cast<LoadInst>(Data);
      !IsStore && Load && Load->isVolatile())
    makeWild(Data);
}

void PointsTo::visitBlockAccess(const Value *Pointer, const Value *Length) {
  Cell Start = cell(Pointer);
  Graph[Start].Flags |= Node::Written;
  const auto *Fixed = dyn_cast<ConstantInt>(Length);
  uint64_t Size = Fixed ? Fixed->getLimitedValue(uint64_t(1) << 62)
                        : splitLength(Length).second;
  if (!Fixed)
    Graph.addStride(Start, Size);
  Graph.addAccess(Start, Size, Access::Kind::Block);
}

void PointsTo::visitOffset(const Instruction &Gep) {
  Cell Base = cell(Gep.getOperand(0));
  ElementOffset Offset = splitOffset(cast<GEPOperator>(Gep), DL);
  Graph.unify(cell(&Gep), Base + Offset.Constant);
  for (uint64_t Scale : make_second_range(Offset.Scaled))
    Graph.addStride(cell(&Gep), Scale);
}

void PointsTo::visitCall(const CallBase &Call, const Function *Callee) {
  if (!Callees[&Call].insert(Callee))
    return;
  if (Callee && Callee->getName() == marker::Escape)
    Kept.push_back(cell(Call.getArgOperand(0)));
  switch (classify(Call, Callee)) {
  case CallKind::Defined:
    return visitDefinedCall(Call, *Callee);
  case CallKind::Reallocate:
    flow(&Call, Call.getArgOperand(0));
    Graph[cell(&Call)].Flags |= Node::Freed | Node::Written;
    [[fallthrough]];
  case CallKind::Allocate:
    return addObject(&Call, cell(&Call));
  case CallKind::Free:
    Graph[cell(Call.getArgOperand(0))].Flags |= Node::Freed;
    return;
  case CallKind::Copy:
    flow(Call.getArgOperand(0), Call.getArgOperand(1));
    [[fallthrough]];
  case CallKind::Fill:
    return visitBlockAccess(Call.getArgOperand(0), Call.getArgOperand(2));
  case CallKind::Input:
    return makeWild(&Call);
  case CallKind::External:
  case CallKind::Unmodelled: {
    // After longjmp or such assembly, any variable may have changed.
    const auto *Asm = dyn_cast<InlineAsm>(Call.getCalledOperand());
    AllIsUntracked |=
        Call.hasFnAttr(Attribute::ReturnsTwice) ||
        (Asm && !Asm->getAsmString().empty() &&
         (Call.arg_empty() ||
          StringRef(Asm->getConstraintString()).contains("{memory}")));
    return visitUnknown(Call);
  }
  default:
    return;
  }
}

void PointsTo::visitDefinedCall(const CallBase &Call, const Function &Callee) {
  Reachable.insert(&Callee);
  bool Matches = matchesSignature(Call, Callee);
  if (!Matches) {
    visitUnknown(Call);
    for_each(Call.args(), [&](const Use &Arg) { makeWild(Arg); });
  }
  for (const Argument &Param : Callee.args()) {
    if (Matches)
      flow(&Param, Call.getArgOperand(Param.getArgNo()));
    else
      makeWild(&Param);
  }
  for (const BasicBlock &Block : Callee) {
    const auto *Return = dyn_cast<ReturnInst>(Block.getTerminator());
    if (!Return || !Return->getReturnValue())
      continue;
    flow(&Callee.getEntryBlock(), Return->getReturnValue());
    if (Call.getType() == Callee.getReturnType())
      flow(&Call, Return->getReturnValue());
    else if (!Matches)
      makeWild(Return->getReturnValue());
  }
}

void PointsTo::visitUnknown(const Instruction &I) {
  makeWild(&I);
  const auto *Call = dyn_cast<CallBase>(&I);
  for (const Use &Operand : I.operands())
    if (!Call || !Call->isCallee(&Operand))
      forPointers(Operand, [&](Cell C) {
        Graph[C].Flags |= Node::Exposed | Node::Written;
      });
}

void PointsTo::resolveIndirectCalls() {
  for (const CallBase *Call : IndirectCalls) {
    Cell Target = cell(Call->getCalledOperand());
    Callees[Call];
    if (Graph.isWild(Target)) { // Functions in there are callbacks anyway.
      visitCall(*Call, nullptr);
      continue;
    }
    for (auto [Site, Start] : std::vector(Graph[Target].Objects))
      if (const auto *F = dyn_cast<Function>(Site))
        visitCall(*Call, F);
      else if (const auto *Made = dyn_cast<CallBase>(Site);
               Made && calleeOf(*Made) &&
               calleeOf(*Made)->getName() == marker::Allocate)
        visitCall(*Call, nullptr); // An entry's argument was a function.
  }
}

static bool isReadOnly(const Node &N) {
  return all_of(make_first_range(N.Objects), [](const Value *Site) {
    const auto *Global = dyn_cast<GlobalVariable>(Site);
    return isa<Function>(Site) || (Global && Global->isConstant());
  });
}

void PointsTo::propagateEscapes() {
  // A pointer from unknown code can be any address that has leaked to it.
  bool WildIsWritten = Graph[Graph.wild()].Flags & Node::Written;
  for (Cell Root : Graph.roots()) {
    Node Copy = Graph[Root];
    bool IsExposed = Copy.Flags & Node::Exposed;
    bool HasLeaked = IsExposed || (Copy.Flags & Node::Cast);
    if (HasLeaked || Graph.isWild(Root))
      for (const Value *Site : make_first_range(Copy.Objects))
        if (const auto *F = dyn_cast<Function>(Site); F && !F->isDeclaration())
          addCallback(*F);
    if (HasLeaked && WildIsWritten && !isReadOnly(Copy))
      Graph.unify(Root, Graph.wild());

    bool HasMixedField = !Copy.Links.empty() &&
                         any_of(splitIntoFields(Copy),
                                [](const Field &F) { return !F.IsTracked; });
    for (auto [Offset, Target] : Copy.Links) {
      if (IsExposed || HasMixedField)
        Graph.unify(Target, Graph.wild());
      else if (HasLeaked)
        Graph.addFlags(Target, Node::Cast);
    }
  }
}

void PointsTo::addCallback(const Function &F) {
  if (!Callbacks.insert(&F))
    return;
  Reachable.insert(&F);
  for (const Argument &Param : F.args())
    makeWild(&Param);
  for (const BasicBlock &Block : F)
    if (const auto *Return = dyn_cast<ReturnInst>(Block.getTerminator());
        Return && Return->getReturnValue()) {
      flow(&F.getEntryBlock(), Return->getReturnValue());
      makeWild(Return->getReturnValue());
    }
}

/// Between two calls, the caller can change what it has pointers to. That shows
/// only in the memory that the next call can find through a global.
void PointsTo::untrackKeptMemory() {
  auto Closure = [&](std::vector<Cell> Pending) {
    std::set<unsigned> Reached;
    while (!Pending.empty()) {
      Cell Next = Graph.find(Pending.back());
      Pending.pop_back();
      if (Reached.insert(Next.Node).second)
        append_range(Pending, make_second_range(Graph[Next].Links));
    }
    return Reached;
  };
  std::vector<Cell> Globals;
  for (auto [Key, Target] : Cells)
    if (!Kept.empty() && isa<GlobalVariable>(Key.first))
      Globals.push_back(Target);
  std::set<unsigned> Findable = Closure(Globals);
  for (unsigned Id : Closure(Kept)) {
    Node &N = Graph[{Id, 0}];
    if (Findable.contains(Id) && !isReadOnly(N))
      N.Flags |= Node::Untracked | Node::Written;
  }
}

/// A callback may be a thread or a signal handler, which runs between any two
/// instructions of the rest. So nothing is known of the memory that it touches.
void PointsTo::untrackSharedMemory() {
  if (AllIsUntracked)
    for (Cell Root : Graph.roots())
      Graph[Root].Flags |= Node::Untracked;

  SetVector<const Function *> Concurrent = Callbacks;
  for (size_t Next = 0; Next < Concurrent.size(); ++Next)
    for (const Instruction &I : instructions(*Concurrent[Next])) {
      for (const Use &Operand : I.operands())
        if (!isa<Function>(Operand))
          forPointers(Operand, [&](Cell C) {
            if (Graph[C].Flags & (Node::Written | Node::Freed))
              Graph[C].Flags |= Node::Untracked;
          });
      if (const auto *Call = dyn_cast<CallBase>(&I))
        for (const Function *Callee : Callees.lookup(Call))
          if (Callee && !Callee->isDeclaration())
            Concurrent.insert(Callee);
    }
}

} // namespace hornbeam
