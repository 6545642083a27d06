//===- LowerFunction.cpp - Control flow and values ------------------------===//

#include "Core/Hints.h"
#include "Encode/Lowering.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/PostOrderIterator.h"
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

  SmallVector<const BasicBlock *> Order;
  copy_if(ReversePostOrderTraversal<const Function *>(&F),
          std::back_inserter(Order),
          [&](const BasicBlock *B) { return canRun(*B); });
  if (Order.empty())
    return E.newBlock();
  for (const BasicBlock *B : Order) {
    Blocks[B] = E.newBlock();
    for (const PHINode &Phi : B->phis())
      Values[&Phi] =
          Shared.variable(&Phi, Phi.getType(), Phi.getName().split('.').first);
  }
  for (const BasicBlock *B : Order) {
    E.moveTo(Blocks[B]);
    KnownToFit.clear();
    E.At = &B->front();
    if (B->isEntryBlock())
      for (const Argument &Param : F.args())
        assumeFacts(Param);
    for (const PHINode &Phi : B->phis())
      assumeFacts(Phi);
    for (const Instruction &I : make_range(B->getFirstNonPHIIt(), B->end())) {
      E.At = &I;
      if (I.isTerminator()) {
        lowerTerminator(I);
      } else if (Result New = lower(I)) {
        New->Bits = A.define(I.getName(), New->Bits, !New->Index);
        if (New->Index)
          New->Index = A.define(I.getName(), *New->Index, false);
        Values[&I] = std::move(*New);
        assumeFacts(I);
      }
    }
  }
  for (const auto &[V, Slot] : Values)
    Shared.name(Slot, core::variableOf(*V).Name);
  return Blocks[&F.getEntryBlock()];
}

void FunctionLowering::lowerTerminator(const Instruction &I) {
  if (const auto *Return = dyn_cast<ReturnInst>(&I)) {
    if (const Value *Returned = Return->getReturnValue())
      Shared.assign(*Shared.Interfaces.at(&F).Result, value(Returned));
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
                                 ? value(I.getOperand(0)).Bits.T
                                 : Term());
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
  Guards.remove_if(
      [&](const auto &Edge) { return !Blocks.contains(Edge.first); });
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
    Scalar Incoming = value(Phi.getIncomingValueForBlock(From.getParent()));
    append(Targets, Shared.targets(Values[&Phi]));
    append(Sources, Shared.sources(Values[&Phi], Incoming));
  }
  E.assign(Targets, Sources);
  noteTransfer(From, To);
  E.jump(Blocks[&To]);
}

void FunctionLowering::noteTransfer(const Instruction &From, const Value &To) {
  for (const Event *Each : Shared.Events.ofTransfer(From, To)) {
    Terms Shown;
    for (const Event::Label &L : Each->Labels)
      Shown.push_back(value(L.Of).Bits.T);
    E.note(*Each, Shown);
    if (Each->What != Event::Kind::LoopRepeat || !isInSource(From))
      continue;
    const auto &Head = cast<BasicBlock>(To);
    SourcePoint Point{locate(From), {}};
    for (const PHINode &Phi : Head.phis())
      Point.Updated.merge(toSet(Shared.targets(Values[&Phi])));
    E.Result.Points[{Shared.Interfaces.at(&F).Id, Blocks[&Head]}] = Point;
  }
}

Scalar FunctionLowering::noteValue(const Instruction &I, const Scalar &Value) {
  E.note(Shared.Events.ofValue(I),
         Value.Index ? negation(A.isZero(Value.Bits)) : Value.Bits.T);
  return Value;
}

Scalar FunctionLowering::value(const Value *V) {
  if (const auto *Integer = dyn_cast<ConstantInt>(V))
    return {A.constant(Integer->getValue())};
  if (const auto *Float = dyn_cast<ConstantFP>(V))
    return {A.constant(Float->getValueAPF().bitcastToAPInt())};
  if (const auto *Global = dyn_cast<GlobalObject>(V))
    return Scalar::of(Memory.Cells.pointerTo(*Global));
  return isa<ConstantPointerNull>(V) ? Scalar::of(Memory.null()) : Values.at(V);
}

Number FunctionLowering::number(const Value *V) {
  Number N = value(V).Bits;
  // LLVM's ranges take undefined behaviour to be absent.
  if (isa<Constant>(V) || !V->getType()->isIntegerTy() || N.Width == 1 ||
      E.Mode.Paths == Coverage::Permissive ||
      E.Mode.Numbers == Theory::BitVector)
    return N;
  return A.narrow(N, Ranges.getConstantRange(const_cast<Value *>(V),
                                             const_cast<Instruction *>(E.At),
                                             /*UndefAllowed=*/false));
}

Place FunctionLowering::place(const Value *V) {
  return {Shared.Layout.addressOf(V), value(V).pointer()};
}

} // namespace hornbeam
