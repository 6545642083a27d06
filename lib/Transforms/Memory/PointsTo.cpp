//===- PointsTo.cpp - What each instruction says of pointers --------------===//

#include "Memory/PointsTo.h"
#include "Core/Hints.h"
#include "Core/Objects.h"
#include "Core/Threads.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace hornbeam {

using core::Primitive;

PointsTo::PointsTo(const core::Program &P, bool Folds, bool FollowsConcrete)
    : DL(P.IR->getDataLayout()), Folds(Folds), FollowsConcrete(FollowsConcrete),
      HasThreads(P.HasThreads) {
  reach(*P.Start);
  size_t Visited = 0, Initialised = 0;
  auto HasNewCode = [&] {
    return Visited < ReachableBlocks.size() || Initialised < Globals.size();
  };
  for (unsigned Revision = ~0U; Revision != Graph.revision() || HasNewCode();) {
    Revision = Graph.revision();
    while (Visited < ReachableBlocks.size())
      for (const Instruction &I : *ReachableBlocks[Visited++])
        visit(I);
    while (Initialised < Globals.size())
      addInitialiser(*Globals[Initialised++]);
    resolveCalls();
    traceIntegersFurther();
    relateMembers();
    relateCopies();
    // What follows loses precision, so it waits until the shapes have settled.
    if (Revision != Graph.revision() || HasNewCode())
      continue;
    dissolveMembers();
    propagateFlags();
    findCallbacks();
    resolveBranches();
    if (!HasNewCode())
      untrackSharedMemory();
  }
}

Cell PointsTo::cell(const Value *V) {
  // Each use of null is a pointer of its own.
  if (isa<ConstantData>(V)) {
    Cell Own = Graph.fresh();
    Graph[Own].Flags = Node::MayBeNull;
    return Own;
  }
  if (auto It = Cells.find(V); It != Cells.end())
    return It->second;
  Cell New = Cells[V] = Graph.fresh();
  if (isa<GlobalObject>(V))
    addObject(*V, New);
  if (const auto *Global = dyn_cast<GlobalVariable>(V))
    Globals.push_back(Global);
  return New;
}

void PointsTo::flow(const Value *To, const Value *From) {
  if (!From->getType()->isPointerTy())
    return;
  Cell Source = cell(From);
  Graph.unify(cell(To), Source);
}

void PointsTo::flag(const Value *V, unsigned Flags) {
  if (V->getType()->isPointerTy() && !isa<ConstantData>(V))
    Graph.addFlags(cell(V), Flags);
}

void PointsTo::addObject(const Value &Site, Cell At) {
  Graph[At].Objects.emplace_back(&Site, Graph.find(At).Offset);
}

void PointsTo::addInitialiser(const GlobalVariable &Global) {
  // A longer one, unless it is constant, would swamp the clauses.
  constexpr size_t MaxNonZeroBytes = 1 << 14;
  size_t NonZeroBytes = 0;
  for (const core::InitialPiece &Piece : core::initialPieces(Global)) {
    Cell At = cell(&Global) + static_cast<int64_t>(Piece.Offset);
    if (!Piece.Target) {
      Graph.addAccess(At, Piece.Bytes.size(), Access::Kind::InitialBits);
      NonZeroBytes += Piece.Bytes.size() - Piece.Bytes.count('\0');
      continue;
    }
    Graph.addAccess(At, DL.getPointerSize(), Access::Kind::StorePointer);
    Cell Target = cell(Piece.Target) + Piece.TargetOffset;
    Graph.unify(Graph.link(At), Target);
  }
  if (NonZeroBytes > MaxNonZeroBytes)
    flag(&Global, Node::HasLongInitialiser);
}

void PointsTo::reach(const Function &F) {
  Reachable.insert(&F);
  ReachableBlocks.insert(&F.getEntryBlock());
  for (const Argument &Param : F.args())
    flag(&Param, 0);
}

void PointsTo::visit(const Instruction &I) {
  // The encoder asks for the cell of every pointer.
  const auto *Call = dyn_cast<CallInst>(&I);
  flag(&I, 0);
  for (const Use &Operand : I.operands())
    if (!Call || !Call->isCallee(&Operand) || !isa<Function>(Operand))
      flag(Operand, 0);

  switch (I.getOpcode()) {
  case Instruction::Alloca:
    return addObject(I, cell(&I));
  case Instruction::Load:
    return visitAccess(I.getOperand(0), &I, false);
  case Instruction::Store:
    // It may be an address, or a part of one that is being copied.
    if (const Value *Data = I.getOperand(0);
        Data->getType()->isIntegerTy() && !isa<Constant>(Data) &&
        (isa<LoadInst>(Data) ||
         Data->getType()->isIntegerTy(DL.getPointerSizeInBits())))
      IntegerStores.push_back(cast<StoreInst>(&I));
    return visitAccess(I.getOperand(1), I.getOperand(0), true);
  case Instruction::GetElementPtr:
    return visitOffset(cast<GetElementPtrInst>(I));
  case Instruction::PHI:
    flag(&I, Node::Kept);
    [[fallthrough]];
  case Instruction::Select:
    for (const Use &Operand : I.operands())
      flow(&I, Operand);
    return;
  case Instruction::ICmp:
    if (cast<ICmpInst>(I).isRelational())
      for (const Use &Operand : I.operands())
        flag(Operand, Node::Addressed);
    return;
  case Instruction::PtrToInt:
    return flag(I.getOperand(0), Node::Addressed);
  case Instruction::IntToPtr:
    if (isa<Constant>(I.getOperand(0)))
      return flag(&I, Node::MayBeFixed);
    HasAddresses = true;
    flag(&I, Node::MadeFromInteger | Node::MayBeOutside);
    traceInteger(I.getOperand(0));
    return Graph.unify(cell(&I), cell(I.getOperand(0)));
  case Instruction::Ret:
    if (I.getNumOperands() > 0) {
      flow(&I.getFunction()->getEntryBlock(), I.getOperand(0));
      flag(I.getOperand(0), Node::Kept);
    }
    return;
  case Instruction::Call:
    if (std::optional<Primitive> Op = core::primitiveOf(I))
      visitPrimitive(*Call, *Op);
    else if (!Call->getCalledFunction())
      IndirectCalls.push_back(Call);
    else if (!isa<IntrinsicInst>(I))
      visitCall(*Call, *Call->getCalledFunction());
    return;
  default:
    if (I.isTerminator())
      visitBranch(I);
  }
}

/// Lowering guards a call of outside code, and a volatile read, with a test
/// that most pointers can never pass.
void PointsTo::visitBranch(const Instruction &I) {
  const auto *Branch = dyn_cast<BranchInst>(&I);
  if (Branch && Branch->isConditional() &&
      (core::is(*Branch->getCondition(), Primitive::IsOutside) ||
       core::is(*Branch->getCondition(), Primitive::IsVolatile))) {
    GuardedBranches.push_back(Branch);
    ReachableBlocks.insert(Branch->getSuccessor(1));
    return;
  }
  if (Branch && Branch->isConditional() && !FollowsConcrete &&
      core::is(*Branch->getCondition(), Primitive::IsConcrete)) {
    ReachableBlocks.insert(Branch->getSuccessor(1));
    return;
  }
  for (const BasicBlock *To : successors(&I))
    ReachableBlocks.insert(To);
}

void PointsTo::resolveBranches() {
  auto IsVolatile = [](const auto &Object) {
    return core::hasTrait(*Object.first, core::Trait::Volatile);
  };
  for (const BranchInst *Branch : GuardedBranches) {
    const auto &Test = cast<CallInst>(*Branch->getCondition());
    Cell Target = cell(Test.getArgOperand(0));
    for (const MemberArray &Member : Members)
      if (Graph.isSame(Member.Own, Target))
        Target = Member.InStruct;
    const Node &N = Graph[Target];
    if ((N.Flags & (Node::MayBeFixed | Node::MayBeOutside)) ||
        (core::is(Test, Primitive::IsVolatile) &&
         any_of(N.Objects, IsVolatile)))
      ReachableBlocks.insert(Branch->getSuccessor(0));
  }
}

void PointsTo::visitAccess(const Value *Pointer, const Value *Data,
                           bool IsStore) {
  using Kind = Access::Kind;
  Cell At = cell(Pointer);
  Graph.addFlags(At, IsStore ? Node::Written : 0);
  uint64_t Size = DL.getTypeStoreSize(Data->getType());
  if (!Data->getType()->isPointerTy()) {
    Graph.addAccess(At, Size, IsStore ? Kind::StoreBits : Kind::LoadBits);
    return;
  }
  Graph.addAccess(At, Size, IsStore ? Kind::StorePointer : Kind::LoadPointer);
  Cell Target = cell(Data);
  Graph.unify(Graph.link(At), Target);
}

bool isObserved(const GetElementPtrInst &Gep) {
  return any_of(Gep.uses(), [&](const Use &U) {
    if (const auto *Next = dyn_cast<GetElementPtrInst>(U.getUser()))
      return isObserved(*Next);
    if (std::optional<Primitive> Op = core::primitiveOf(*U.getUser()))
      return Op == Primitive::Distance || Op == Primitive::IsNull ||
             Op == Primitive::CanFree;
    return !isa<LoadInst>(U.getUser()) &&
           !(isa<StoreInst>(U.getUser()) && U.getOperandNo() == 1);
  });
}

void PointsTo::visitOffset(const GetElementPtrInst &Gep) {
  core::Displacement Step(Gep);
  Cell Moved = cell(Gep.getPointerOperand()) + Step.constant().value_or(0);
  if (Step.constant() != 0 && isObserved(Gep))
    ObservedOffsets.push_back(&Gep);
  if (std::optional<uint64_t> Size = core::memberSizeOf(Gep);
      Size && Step.constant() && !Folds) {
    Members.push_back({Moved, cell(&Gep), *Size});
    return;
  }
  Graph.unify(cell(&Gep), Moved);
  if (!Step.constant())
    Graph.addStride(Moved, Step.Scale);
}

std::pair<const Value *, uint64_t> splitLength(const Value *Length) {
  using namespace PatternMatch;
  const Value *Count = nullptr;
  uint64_t Constant = 0;
  if (match(Length, m_Shl(m_Value(Count), m_ConstantInt(Constant))) &&
      Constant < 31)
    return {Count, uint64_t(1) << Constant};
  if (match(Length, m_c_Mul(m_Value(Count), m_ConstantInt(Constant))) &&
      Constant != 0 && isUInt<31>(Constant))
    return {Count, Constant};
  return {Length, 1};
}

void PointsTo::visitBlockAccess(const Value *Pointer, const Value *Length) {
  Cell Start = cell(Pointer);
  Graph.addAccess(Start, 0, Access::Kind::Cut);
  if (const auto *Fixed = dyn_cast<ConstantInt>(Length))
    Graph.addAccess(
        Start + static_cast<int64_t>(Fixed->getLimitedValue(uint64_t(1) << 62)),
        0, Access::Kind::Cut);
  else if (Folds) // A product that wraps is still a multiple of this.
    Graph.addStride(Start, uint64_t(1)
                               << countr_zero(splitLength(Length).second));
}

void PointsTo::visitPrimitive(const CallInst &Call, Primitive Op) {
  const Value *First = Call.arg_empty() ? nullptr : Call.getArgOperand(0);
  switch (Op) {
  case Primitive::Arbitrary:
    return flag(&Call, Node::MayBeNull);
  case Primitive::Volatile:
  case Primitive::Input:
  case Primitive::Unmodelled:
    return flag(&Call, Node::MayBeOutside);
  case Primitive::Distance:
    Distances.push_back(&Call);
    return;
  case Primitive::Allocate:
    return addObject(Call, cell(&Call));
  case Primitive::End:
    return flag(First, isa<AllocaInst>(First) ? 0 : Node::Freed);
  case Primitive::Copy:
    if (!isa<ConstantData>(First) && !isa<ConstantData>(Call.getArgOperand(1)))
      Copies.push_back(&Call);
    visitBlockAccess(Call.getArgOperand(1), Call.getArgOperand(2));
    [[fallthrough]];
  case Primitive::Fill:
    if (Op == Primitive::Fill &&
        !PatternMatch::match(Call.getArgOperand(1), PatternMatch::m_Zero()))
      flag(First, Node::Filled);
    visitBlockAccess(First, Call.getArgOperand(2));
    [[fallthrough]];
  case Primitive::Uninitialise:
    return flag(First, Node::Written);
  case Primitive::Supply:
    HasOutsideData = true;
    [[fallthrough]];
  case Primitive::Scramble:
    return flag(First, Node::Replaced | Node::Written);
  case Primitive::Overwrite:
    return flag(First, Node::Overwritten);
  case Primitive::Expose:
    return flag(First, Node::Exposed);
  case Primitive::ExposeContents:
    return flag(First, Node::HoldsExposed);
  case Primitive::Escape:
    return flag(First, Node::Exposed | Node::Escapes);
  case Primitive::Foreign:
    HasOutsideData = true;
    [[fallthrough]];
  case Primitive::Unknown:
    RunsOutsideCode = true;
    return;
  case Primitive::Spawn: {
    const Function &Root = core::Spawn{Call}.root();
    Callees[&Call].insert(&Root);
    reach(Root);
    for (auto [Param, Arg] : zip(Root.args(), Call.args())) {
      flow(&Param, Arg);
      flag(&Param, Node::Shared | Node::Kept);
    }
    return;
  }
  default:
    return;
  }
}

void PointsTo::visitCall(const CallInst &Call, const Function &Callee) {
  if (!Callees[&Call].insert(&Callee) || !core::canCall(Call, Callee))
    return;
  reach(Callee);
  for (auto [Param, Arg] : zip(Callee.args(), Call.args()))
    flow(&Param, Arg);
  if (Call.getType()->isPointerTy())
    Graph.unify(cell(&Call), cell(&Callee.getEntryBlock()));
}

void PointsTo::resolveCalls() {
  for (const CallInst *Call : IndirectCalls) {
    Callees[Call];
    for (auto [Site, Start] :
         std::vector(Graph[cell(Call->getCalledOperand())].Objects))
      if (const auto *F = dyn_cast<Function>(Site))
        visitCall(*Call, *F);
  }
}

} // namespace hornbeam
