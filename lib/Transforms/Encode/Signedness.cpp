//===- Signedness.cpp - Which range to keep each integer in ---------------===//

#include "Encode/Signedness.h"
#include "Prepare/Calls.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace hornbeam {

static std::optional<bool> declaredSign(const DILocalVariable *Variable) {
  const DIType *Ty = Variable ? Variable->getType() : nullptr;
  while (const auto *Derived = dyn_cast_or_null<DIDerivedType>(Ty))
    Ty = Derived->getBaseType();
  const auto *Basic = dyn_cast_or_null<DIBasicType>(Ty);
  if (auto Sign = Basic ? Basic->getSignedness() : std::nullopt)
    return *Sign == DIBasicType::Signedness::Signed;
  return std::nullopt;
}

/// What a call's attributes or its function's name say of the result.
static std::optional<bool> resultSign(const Value *V) {
  const auto *Call = dyn_cast<CallBase>(V);
  if (!Call || !calleeOf(*Call))
    return std::nullopt;
  if (Call->hasRetAttr(Attribute::ZExt) || Call->hasRetAttr(Attribute::SExt))
    return Call->hasRetAttr(Attribute::SExt);
  StringRef Name = calleeOf(*Call)->getName();
  if (!Name.consume_front("__VERIFIER_nondet_"))
    return std::nullopt;
  return !Name.starts_with("u") && Name != "size_t";
}

Signedness::Signedness(const MemoryLayout &Layout) {
  for (const Function *F : Layout.functions())
    for (const Instruction &I : instructions(*F))
      visit(I, Layout);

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

void Signedness::visitCall(const CallBase &Call, const MemoryLayout &Layout) {
  if (std::optional<bool> Sign = resultSign(&Call))
    vote(&Call, *Sign);
  for (const Function *Callee : Layout.calleesOf(Call)) {
    if (!Callee || Callee->isDeclaration())
      continue;
    join(&Callee->getEntryBlock(), &Call);
    for (auto [Param, Arg] : zip(Callee->args(), Call.args()))
      join(&Param, Arg);
  }
}

void Signedness::visit(const Instruction &I, const MemoryLayout &Layout) {
  for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange())) {
    if (!Record.isDbgValue() || Record.isKillLocation() ||
        Record.hasArgList() || Record.getExpression()->getNumElements() > 0)
      continue;
    Variables.try_emplace(Record.getValue(), Record.getVariable());
    if (std::optional<bool> Sign = declaredSign(Record.getVariable()))
      vote(Record.getValue(), *Sign, 2);
  }

  unsigned Op = I.getOpcode();
  if (isa<PHINode, SelectInst, BinaryOperator>(I))
    for (const Use &Operand : drop_begin(I.operands(), isa<SelectInst>(I)))
      join(&I, Operand);
  if (isa<OverflowingBinaryOperator>(I) && Op != Instruction::Shl)
    vote(&I, I.hasNoSignedWrap());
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
    for (const Piece &Part : At.In->pieces(At.Offset, 1))
      join(Part.Of, isa<LoadInst>(I) ? &I : I.getOperand(0));
  } else if (const auto *Call = dyn_cast<CallBase>(&I)) {
    visitCall(*Call, Layout);
  } else if (isa<ReturnInst>(I) && I.getNumOperands() > 0) {
    join(&I.getFunction()->getEntryBlock(), I.getOperand(0));
  }
}

StringRef Signedness::sourceName(const Value *V) const {
  if (const auto *Call = dyn_cast<CallBase>(V);
      Call && Call->hasFnAttr(marker::ShownAs))
    return Call->getFnAttr(marker::ShownAs).getValueAsString();
  if (const DILocalVariable *Variable = Variables.lookup(V))
    return Variable->getName();
  if (!V->hasOneUser())
    return "";
  const User *Use = V->user_back();
  if (isa<ZExtInst, SExtInst>(Use))
    return sourceName(Use);
  if (const auto *Store = dyn_cast<StoreInst>(Use))
    if (const auto *Global =
            dyn_cast<GlobalVariable>(Store->getPointerOperand());
        Global && Global->getValueType() == V->getType())
      return Global->getName();
  return "";
}

bool Signedness::isSignedInSource(const Value *V) const {
  return declaredSign(Variables.lookup(V))
      .value_or(resultSign(V).value_or(isSigned(V)));
}

} // namespace hornbeam
