//===- Signedness.cpp - Which range to keep each integer in ---------------===//

#include "Encode/Signedness.h"
#include "Core/Hints.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace hornbeam {

Signedness::Signedness(const MemoryLayout &Layout) {
  auto VoteAsDeclared = [&](const Value &V) {
    if (core::Variable Source = core::variableOf(V); Source.IsSigned)
      vote(&V, *Source.IsSigned, Source.Name.empty() ? 1 : 2);
  };
  for (const Function *F : Layout.functions()) {
    for_each(F->args(), VoteAsDeclared);
    for (const Instruction &I : instructions(*F)) {
      VoteAsDeclared(I);
      visit(I, Layout);
    }
  }

  Classes.compress();
  std::vector<int> Totals(Classes.getNumClasses());
  for (auto [Id, Vote] : enumerate(Votes))
    Totals[Classes[Id]] += Vote;
  Votes = std::move(Totals);
}

unsigned Signedness::id(const void *Key) {
  auto [It, IsNew] = Ids.try_emplace(Key, Votes.size());
  if (IsNew) {
    Votes.push_back(0);
    Classes.grow(Votes.size());
  }
  return It->second;
}

void Signedness::join(const void *Key, const Value *V) {
  if (V->getType()->isIntegerTy() && !isa<Constant>(V))
    Classes.join(id(Key), id(V));
}

void Signedness::vote(const Value *V, bool IsSigned, int Weight) {
  if (!isa<Constant>(V)) {
    unsigned Id = id(V);
    Votes[Id] += IsSigned ? Weight : -Weight;
  }
}

int Signedness::tally(const void *Key) const {
  auto It = Ids.find(Key);
  return It == Ids.end() ? 0 : Votes[Classes[It->second]];
}

void Signedness::visitCall(const CallInst &Call, const MemoryLayout &Layout) {
  // The two ends of a copy need the same form.
  if (core::is(Call, core::Primitive::Copy)) {
    Address To = Layout.addressOf(Call.getArgOperand(0)),
            From = Layout.addressOf(Call.getArgOperand(1));
    for (const Field &F : To.In->Fields)
      for (const Piece &Part :
           From.In->pieces(From.Offset + F.Offset - To.Offset, 1))
        Classes.join(id(&F), id(Part.Of));
  }
  for (const Function *Callee : Layout.calleesOf(Call)) {
    join(&Callee->getEntryBlock(), &Call);
    for (auto [Param, Arg] : zip(Callee->args(), Call.args()))
      join(&Param, Arg);
  }
}

/// Lowering puts the test of C's signed arithmetic just before it.
static bool isCheckedAsSigned(const Instruction &I) {
  const Instruction *Requirement = I.getPrevNode();
  const Instruction *Test = Requirement ? Requirement->getPrevNode() : nullptr;
  auto Op = Test ? core::primitiveOf(*Test) : std::nullopt;
  auto Fits = Op ? core::fitTestOf(*Op) : std::nullopt;
  return Fits && Fits->IsSigned && Test->getOperand(0) == I.getOperand(0);
}

void Signedness::visit(const Instruction &I, const MemoryLayout &Layout) {
  unsigned Op = I.getOpcode();
  if (isa<PHINode, SelectInst, BinaryOperator>(I))
    for (const Use &Operand : drop_begin(I.operands(), isa<SelectInst>(I)))
      join(&I, Operand);
  if (isa<OverflowingBinaryOperator>(I) && Op != Instruction::Shl)
    vote(&I, isCheckedAsSigned(I));
  else if (I.isIntDivRem() || Op == Instruction::AShr ||
           Op == Instruction::LShr)
    vote(&I, Op == Instruction::SDiv || Op == Instruction::SRem ||
                 Op == Instruction::AShr);
  else if (isa<SExtInst, ZExtInst>(I))
    vote(I.getOperand(0), isa<SExtInst>(I));

  if (const auto *Test = dyn_cast<ICmpInst>(&I); Test && Test->isRelational()) {
    for (const Use &Operand : I.operands())
      vote(Operand, Test->isSigned());
  } else if (const Value *Pointer = getLoadStorePointerOperand(&I)) {
    Address At = Layout.addressOf(Pointer);
    for (const Piece &Part : At.In->holding(At.Offset).pieces(At.Offset, 1))
      join(Part.Of, isa<LoadInst>(I) ? &I : I.getOperand(0));
  } else if (const auto *Call = dyn_cast<CallInst>(&I)) {
    visitCall(*Call, Layout);
  } else if (isa<ReturnInst>(I) && I.getNumOperands() > 0) {
    join(&I.getFunction()->getEntryBlock(), I.getOperand(0));
  }
}

} // namespace hornbeam
