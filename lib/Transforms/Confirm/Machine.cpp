//===- Machine.cpp - The interpreter --------------------------------------===//

#include "Confirm/Machine.h"
#include "Encode/Arithmetic.h"
#include "Memory/Shapes.h"

using namespace llvm;

namespace hornbeam {

Execution confirmViolation(const PreparedProgram &P, const Options &Opts,
                           PropertyId Target, InputStreams &Inputs,
                           uint64_t MaxSteps) {
  Execution Run = confirm::Machine(P, Opts, Inputs, MaxSteps).run();
  if (Run.violates(P, Target))
    Run.Result = Execution::End::Violates;
  return Run;
}

Execution tryInputs(const PreparedProgram &P, const Options &Opts,
                    InputStreams &Inputs, uint64_t MaxSteps) {
  return confirm::Machine(P, Opts, Inputs, MaxSteps).explore();
}

bool Execution::violates(const PreparedProgram &P, PropertyId Id) const {
  const Property &Wanted = P.Properties[Id];
  return Failed == Id ||
         (Undefined == Wanted.Kind && locate(*EndsAt) == Wanted.Where);
}

std::set<PropertyId> sampleReached(const PreparedProgram &P,
                                   const Options &Opts) {
  constexpr uint64_t StepsPerInstruction = 20;
  Trace Empty;
  InputStreams Zeros(Empty);
  return confirmViolation(P, Opts, 0, Zeros,
                          StepsPerInstruction * P.IR->getInstructionCount())
      .Reached;
}

namespace confirm {

Machine::Machine(const PreparedProgram &P, const Options &Opts,
                 InputStreams &Inputs, uint64_t MaxSteps)
    : P(P), Opts(Opts), DL(P.IR->getDataLayout()), Inputs(Inputs),
      StepsLeft(MaxSteps), Memory(DL.getPointerSizeInBits()) {}

Execution Machine::run() {
  Frames.push_back({P.Start->getEntryBlock().begin()});
  try {
    while (true) {
      Current = &*Frames.back().Next++;
      charge(1);
      step(*Current);
    }
  } catch (const Stop &End) {
    SourceLocation Where = locate(*Current);
    Result.Undefined = End.Undefined;
    Result.Result =
        StepsLeft == 0 ? Execution::End::TooLong : Execution::End::Differs;
    Result.EndsAt = Current;
    Result.Reason = End.Reason + (Where.Line ? " at " + Where.str() : "");
  }
  return std::move(Result);
}

void Machine::charge(uint64_t Work) {
  StepsLeft -= std::min(Work, StepsLeft);
  if (StepsLeft == 0)
    throw Stop{"it is too long to confirm", {}};
}

void Machine::step(const Instruction &I) {
  if (const auto *Return = dyn_cast<ReturnInst>(&I))
    return leave(*Return);
  if (I.isTerminator())
    return branch(I);
  Frame &Caller = Frames.back();
  Data Value = evaluate(I);
  if (!Value.empty())
    Caller.Registers[&I] = std::move(Value);
}

void Machine::leave(const ReturnInst &I) {
  Data Returned = I.getReturnValue() ? value(I.getReturnValue()) : Data();
  for (Object *Local : Frames.back().Locals) {
    Local->IsAlive = false;
    Local->forget();
  }
  Frames.pop_back();
  Frames.back().Registers[&*std::prev(Frames.back().Next)] =
      std::move(Returned);
}

void Machine::branch(const Instruction &I) {
  const BasicBlock *To = nullptr;
  if (isa<BranchInst>(I)) {
    To =
        I.getSuccessor(I.getNumSuccessors() > 1 && operand(I, 0).Bits.isZero());
  } else if (const auto *Switch = dyn_cast<SwitchInst>(&I)) {
    APInt Selector = operand(I, 0).Bits;
    To = Switch->getDefaultDest();
    for (auto Case : Switch->cases()) {
      const ConstantInt *Label = Case.getCaseValue();
      noteComparison(Selector, Label->getValue(), Label);
      if (Label->getValue() == Selector)
        To = Case.getCaseSuccessor();
    }
  } else {
    throw Stop{isa<UnreachableInst>(I) ? "it ends" : "it has a computed goto",
               {}};
  }

  record(To);
  noteJump(To);
  SmallVector<Data> Incoming;
  for (const PHINode &Phi : To->phis())
    Incoming.push_back(value(Phi.getIncomingValueForBlock(I.getParent())));
  for (auto [Phi, Value] : zip(To->phis(), Incoming))
    Frames.back().Registers[&Phi] = std::move(Value);
  Frames.back().Next = To->getFirstNonPHIIt();
}

Data Machine::evaluate(const Instruction &I) {
  switch (I.getOpcode()) {
  case Instruction::Call:
    return call(cast<CallBase>(I));
  case Instruction::Load:
    return load(cast<LoadInst>(I));
  case Instruction::Store:
    store(cast<StoreInst>(I));
    return {};
  case Instruction::Alloca: {
    const auto &Local = cast<AllocaInst>(I);
    Datum New =
        Memory.allocate(SaturatingMultiply<uint64_t>(
                            operand(I, 0).Bits.getLimitedValue(),
                            DL.getTypeAllocSize(Local.getAllocatedType())),
                        &I, Local.getAlign().value());
    Frames.back().Locals.push_back(New.Target);
    return {New};
  }
  case Instruction::GetElementPtr: {
    Datum Pointer = operand(I, 0);
    ElementOffset Offset = splitOffset(cast<GEPOperator>(I), DL);
    Pointer.Bits += Offset.Constant;
    for (auto [Index, Scale] : Offset.Scaled)
      Pointer.Bits +=
          value(Index).front().Bits.sextOrTrunc(Pointer.Bits.getBitWidth()) *
          Scale;
    return {Pointer};
  }
  case Instruction::IntToPtr:
    return {Memory.pointerAt(
        operand(I, 0).Bits.zextOrTrunc(DL.getPointerSizeInBits()))};
  case Instruction::BitCast:
  case Instruction::Freeze:
    return value(I.getOperand(0));
  case Instruction::ExtractValue: {
    Data Whole = value(I.getOperand(0));
    return Data(ArrayRef(Whole).slice(
        firstLeaf(I.getOperand(0)->getType(),
                  cast<ExtractValueInst>(I).getIndices(), DL),
        leavesOf(I.getType(), DL).size()));
  }
  case Instruction::InsertValue: {
    Data Whole = value(I.getOperand(0));
    llvm::copy(value(I.getOperand(1)),
               Whole.begin() + firstLeaf(I.getType(),
                                         cast<InsertValueInst>(I).getIndices(),
                                         DL));
    return Whole;
  }
  default:
    break;
  }

  if (isa<SelectInst>(I) && !I.getOperand(0)->getType()->isVectorTy())
    return value(I.getOperand(operand(I, 0).Bits.isOne() ? 1 : 2));
  if (!isa<BinaryOperator, UnaryOperator, CmpInst, CastInst>(I) ||
      I.getType()->isVectorTy())
    throw Stop{
        "it has the instruction '" + std::string(I.getOpcodeName()) + "'", {}};
  SmallVector<APInt, 2> Operands;
  for (const Use &Operand : I.operands())
    Operands.push_back(value(Operand).front().Bits);
  if (isa<CmpInst>(I))
    noteComparison(Operands[0], Operands[1]);
  return compute(I, Operands);
}

Data Machine::value(const Value *V) {
  const auto *C = dyn_cast<Constant>(V);
  if (!C)
    return Frames.back().Registers.lookup(V);
  if (!C->getType()->isAggregateType())
    return {constant(C)};
  Data Parts;
  for (size_t I = 0, Count = leavesOf(C->getType(), DL).size(); I < Count; ++I)
    Parts.push_back(constant(leafOfConstant(C, I, DL)));
  return Parts;
}

Datum Machine::constant(const Constant *C) {
  if (const auto *Integer = dyn_cast<ConstantInt>(C))
    return {Integer->getValue()};
  if (const auto *Float = dyn_cast<ConstantFP>(C))
    return {Float->getValueAPF().bitcastToAPInt()};
  // A phi or an aggregate can hold an undefined value without using it.
  if (C->isNullValue() ||
      (isa<UndefValue>(C) &&
       (isa<InsertValueInst>(Current) || Current->isTerminator())))
    return {APInt(DL.getTypeSizeInBits(C->getType()), 0)};
  if (C->getType()->isPointerTy())
    if (auto [Base, Offset] = splitConstantPointer(C, DL); Base) {
      Datum Pointer = global(Base);
      Pointer.Bits += Offset;
      return Pointer;
    }
  throw Stop{"it uses a constant of unknown value", {}};
}

Datum Machine::global(const Constant *C) {
  if (auto It = Globals.find(C); It != Globals.end())
    return It->second;
  const auto *Variable = dyn_cast<GlobalVariable>(C);
  bool IsSized = Variable && Variable->getValueType()->isSized();
  Datum New = Globals[C] = Memory.allocate(
      IsSized ? DL.getTypeAllocSize(Variable->getValueType()).getFixedValue()
              : 0,
      C, Variable ? Variable->getAlign().valueOrOne().value() : 1);
  if (Variable && Variable->hasInitializer()) {
    New.Target->IsZeroed = true;
    initialise(*New.Target, 0, Variable->getInitializer());
    New.Target->IsConstant = Variable->isConstant();
  } else if (Variable) {
    // The library's streams are some pointer. Its numbers are not just any.
    New.Target->IsOpaque =
        isInCLibrary(C->getName()) && !Variable->getValueType()->isPointerTy();
  }
  return New;
}

static void storeBits(Object &To, uint64_t Offset, const APInt &Bits) {
  APInt Whole = Bits.zext(alignTo(Bits.getBitWidth(), 8));
  for (unsigned Byte = 0; Byte < Whole.getBitWidth() / 8; ++Byte)
    To.set(Offset + Byte, Whole.extractBitsAsZExtValue(8, 8 * Byte));
}

void Machine::initialise(Object &Global, uint64_t Offset, const Constant *C) {
  if (C->isNullValue() || isa<UndefValue>(C))
    return;
  if (!C->getType()->isAggregateType())
    return storeBits(Global, Offset, constant(C).Bits);
  auto *Struct = dyn_cast<StructType>(C->getType());
  for (unsigned I = 0; const Constant *Member = C->getAggregateElement(I); ++I)
    initialise(Global,
               Offset + (Struct
                             ? DL.getStructLayout(Struct)->getElementOffset(I)
                             : DL.getTypeAllocSize(Member->getType()) * I),
               Member);
}

void Machine::record(const Value *Target, const APInt &Value) {
  constexpr size_t MaxMoments = 5000;
  std::vector<Execution::Moment> &Moments = Result.Moments;
  // Part of a path would give wrong counts for its loops.
  if (Moments.size() == MaxMoments && std::exchange(RecordsPath, false))
    erase_if(Moments, [](const Execution::Moment &M) { return M.Target; });
  if (Moments.size() < MaxMoments && (RecordsPath || !Target))
    Moments.push_back({Current, Target, Value});
}

Datum Machine::choose(const Stream &From, uint64_t Position, Type *Ty) {
  if (!From.IsComplete)
    charge(StepsLeft);
  Datum Chosen{toBits(From.at(Position), DL.getTypeSizeInBits(Ty))};
  record(nullptr, Chosen.Bits);
  noteChoice(From, Position, Chosen.Bits);
  if (Ty->isPointerTy() && !Chosen.Bits.isZero()) {
    Chosen = Memory.allocate(0, nullptr);
    Chosen.Target->IsOpaque = true;
  }
  return Chosen;
}

Data Machine::load(const LoadInst &I) {
  Datum Pointer = operand(I, 0);
  uint64_t Start =
      Heap::check(Pointer, DL.getTypeStoreSize(I.getType()), false);
  Object &From = *Pointer.Target;
  bool IsStream = readsStandardStream(I);

  Data Parts;
  for (Leaf L : leavesOf(I.getType(), DL)) {
    uint64_t Position = Asked[&I]++, Size = DL.getTypeStoreSize(L.Ty);
    APInt Bits(8 * Size, 0);
    std::optional<APInt> Chosen;
    for (uint64_t Byte = 0, At = Start + L.Offset; Byte < Size; ++Byte, ++At) {
      std::optional<uint8_t> Known =
          I.isVolatile() ? std::nullopt : From.get(At);
      if (!Known && L.isPointer() && !I.isVolatile()) {
        Known = From.previous(At);
        From.set(At, Known);
      }
      if (!Known) {
        if (!Chosen)
          Chosen = IsStream ? Pointer.Bits
                            : choose(Inputs.ofInstruction(I), Position, L.Ty)
                                  .Bits.zext(8 * Size);
        Known = Chosen->extractBitsAsZExtValue(8, 8 * Byte);
        From.set(At, Known);
        if (From.LastOverwrite && !I.isVolatile() && !L.isPointer())
          Result.Writes.push_back(
              {*From.LastOverwrite,
               static_cast<int64_t>(From.Base + At -
                                    From.LastOverwrite->Address),
               *Known});
        else if (!Result.Unrepeatable && !IsStream)
          Result.Unrepeatable = &I;
      }
      Bits.insertBits(*Known, 8 * Byte, 8);
    }
    Parts.push_back(L.isPointer()
                        ? Memory.pointerAt(Bits)
                        : Datum{Bits.trunc(DL.getTypeSizeInBits(L.Ty))});
  }
  return Parts;
}

void Machine::store(const StoreInst &I) {
  Type *Ty = I.getValueOperand()->getType();
  Datum Pointer = operand(I, 1);
  uint64_t Start = Heap::check(Pointer, DL.getTypeStoreSize(Ty), true);
  auto Leaves = leavesOf(Ty, DL);
  Data Parts = value(I.getValueOperand());
  for (auto [L, Part] : zip_equal(Leaves, Parts))
    storeBits(*Pointer.Target, Start + L.Offset, Part.Bits);
}

} // namespace confirm
} // namespace hornbeam
