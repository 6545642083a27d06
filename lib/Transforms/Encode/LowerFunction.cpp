//===- LowerFunction.cpp - Control flow and values ------------------------===//

#include "Encode/Lowering.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/IR/CFG.h"

using namespace llvm;

namespace hornbeam {

// LLVM's analyses take a mutable function, and leave it unchanged.
FunctionLowering::FunctionLowering(const Function &Code,
                                   ProgramLowering &Shared)
    : F(const_cast<Function &>(Code)), Shared(Shared), DL(Shared.DL),
      E(Shared.E), A(*Shared.A), Memory(Shared.Memory), Assumptions(F),
      Ranges(&Assumptions, &DL) {}

unsigned FunctionLowering::run() {
  const ProgramLowering::Interface &Own = Shared.Interfaces.at(&F);
  E.moveTo(Own.Id, Procedure::Entry);
  for (const Argument &Param : F.args())
    Values[&Param] = Own.Params[Param.getArgNo()];

  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> Found;
  FindFunctionBackedges(F, Found);
  for (auto Edge : Found) {
    BackEdges.insert(Edge);
    LoopHeads.insert(Edge.second);
  }

  ReversePostOrderTraversal<const Function *> Order(&F);
  for (const BasicBlock *B : Order) {
    Blocks[B] = E.newBlock();
    for (const PHINode &Phi : B->phis())
      Values[&Phi] =
          Shared.variables(&Phi, Phi.getType(), Phi.getName().split('.').first);
  }
  for (const BasicBlock *B : Order) {
    E.moveTo(Blocks[B]);
    for (const Instruction &I : make_range(B->getFirstNonPHIIt(), B->end())) {
      E.At = &I;
      if (!I.isTerminator() || isa<CallBase>(I)) {
        Scalars Result = lower(I);
        for (Scalar &Part : Result) {
          Part.Bits = A.define(I.getName(), Part.Bits, !Part.Index);
          if (Part.Index)
            Part.Index = A.define(I.getName(), *Part.Index, false);
        }
        Values[&I] = std::move(Result);
      }
      if (I.isTerminator())
        lowerTerminator(I);
    }
  }
  for (const auto &[V, Slots] : Values)
    Shared.name(Slots, Shared.Signs.sourceName(V));
  return Blocks[&F.getEntryBlock()];
}

void FunctionLowering::lowerTerminator(const Instruction &I) {
  if (const auto *Return = dyn_cast<ReturnInst>(&I)) {
    const Scalars &Slots = Shared.Interfaces.at(&F).Result;
    if (const Value *Result = Return->getReturnValue())
      E.assign(Shared.targets(Slots), Shared.sources(Slots, value(Result)));
    E.jump(Procedure::Exit);
    return;
  }

  // The guard of each successor but the last, which takes what is left.
  std::vector<std::pair<const BasicBlock *, Term>> Cases;
  if (const auto *Switch = dyn_cast<SwitchInst>(&I)) {
    Number Selector = number(Switch->getCondition());
    for (auto Case : Switch->cases())
      Cases.emplace_back(Case.getCaseSuccessor(),
                         A.equal(Selector, number(Case.getCaseValue())));
    Cases.emplace_back(Switch->getDefaultDest(), Term());
  } else if (isa<BranchInst>(I)) {
    for (const BasicBlock *To : successors(&I))
      Cases.emplace_back(To, I.getNumSuccessors() > 1
                                 ? value(I.getOperand(0)).front().Bits.T
                                 : Term());
  } else if (I.getNumSuccessors() > 0) {
    E.approximate(Event::Kind::Unmodelled, "a computed goto");
    Number Selector = A.arbitrary("target", 32, false);
    for (const BasicBlock *To : successors(&I))
      Cases.emplace_back(
          To, A.equal(Selector,
                      A.constant(static_cast<int64_t>(Cases.size()), 32)));
  }
  if (Cases.empty())
    return;

  MapVector<const BasicBlock *, Terms> Guards;
  Terms Tested;
  for (const auto &[To, Guard] : drop_end(Cases)) {
    Guards[To].push_back(Guard);
    Tested.push_back(Guard);
  }
  Guards[Cases.back().first].push_back(negation(disjunction(Tested)));
  std::vector<unsigned> EdgeBlocks;
  for (const Terms &Alternatives : make_second_range(Guards)) {
    EdgeBlocks.push_back(E.newBlock());
    E.branch(disjunction(Alternatives), EdgeBlocks.back());
  }
  for (auto [To, EdgeBlock] : zip_equal(make_first_range(Guards), EdgeBlocks)) {
    E.moveTo(EdgeBlock);
    lowerEdge(I, *To);
  }
}

void FunctionLowering::lowerEdge(const Instruction &From,
                                 const BasicBlock &To) {
  Terms Targets, Sources;
  for (const PHINode &Phi : To.phis()) {
    Scalars Incoming = value(Phi.getIncomingValueForBlock(From.getParent()));
    append(Targets, Shared.targets(Values[&Phi]));
    append(Sources, Shared.sources(Values[&Phi], Incoming));
  }
  E.assign(Targets, Sources);
  noteJump(From, To);
  if (LoopHeads.contains(&To))
    noteLoopEdge(From, To);
  E.jump(Blocks[&To]);
}

Scalar FunctionLowering::constantLeaf(const Constant *C, const Region &Target) {
  if (const auto *Integer = dyn_cast<ConstantInt>(C))
    return {A.constant(Integer->getValue())};
  if (const auto *Float = dyn_cast<ConstantFP>(C))
    return {A.constant(Float->getValueAPF().bitcastToAPInt())};
  bool IsPointer = C->getType()->isPointerTy();
  if (IsPointer && (C->isNullValue() || splitConstantPointer(C, DL).first))
    return Scalar::of(Memory.Cells.pointerTo(C));
  unsigned Width = DL.getTypeSizeInBits(C->getType());
  if (C->isNullValue())
    return {A.constant(0, Width)};

  // Clang builds aggregates by inserting into an undefined one.
  if (!isa<InsertValueInst>(E.At))
    E.approximate(Event::Kind::Unmodelled, isa<UndefValue>(C)
                                               ? "an undefined value"
                                               : "a constant of unknown value");
  return IsPointer ? Scalar::of(Memory.arbitrary(Target))
                   : Scalar{A.arbitrary("undefined", Width, true)};
}

Scalars FunctionLowering::value(const Value *V) {
  const auto *C = dyn_cast<Constant>(V);
  if (!C)
    return Values.lookup(V);
  Scalars Result;
  for (size_t I = 0, Count = leavesOf(C->getType(), DL).size(); I < Count; ++I)
    Result.push_back(constantLeaf(leafOfConstant(C, I, DL),
                                  *Shared.Layout.addressOf(V, I).In));
  return Result;
}

Number FunctionLowering::number(const Value *V) {
  Number N = value(V).front().Bits;
  // LLVM's ranges take undefined behaviour to be absent.
  if (isa<Constant>(V) || !V->getType()->isIntegerTy() || N.Width == 1 ||
      E.Mode.Paths == Coverage::Permissive ||
      E.Mode.Numbers == Theory::BitVector)
    return N;
  return A.narrow(N, Ranges.getConstantRange(const_cast<Value *>(V),
                                             const_cast<Instruction *>(E.At),
                                             /*UndefAllowed=*/false));
}

Place FunctionLowering::place(const Value *V, unsigned LeafIndex) {
  return {Shared.Layout.addressOf(V, LeafIndex), value(V)[LeafIndex].pointer()};
}

Scalars FunctionLowering::unmodelled(const Instruction &I,
                                     const std::string &Construct) {
  E.approximate(Event::Kind::Unmodelled, Construct);
  return Shared.arbitrary(&I, I.getType(), "unknown");
}

} // namespace hornbeam
