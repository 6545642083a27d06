//===- Steps.cpp - Instructions and primitives ----------------------------===//

#include "Abstract/Analyser.h"
#include "Abstract/Domains/Floats.h"
#include "Abstract/Values/Compute.h"
#include "Core/Hints.h"

using namespace llvm;

namespace hornbeam::abstract {

using core::Primitive;

Scalar Analyser::anything(Type &Ty) const {
  if (Ty.isPointerTy())
    return Scalar::leadingTo(Unknown);
  return makeSymbol(Number::any(DL.getTypeSizeInBits(&Ty)), hasKeys(Ty));
}

void Analyser::record(const Value &V, const Scalar &Result, const State &Now) {
  if (Record && IsRecorded(V))
    (*Record)[&V].add({Now.Known, Table}, Result);
}

void Analyser::finish(const Step &S, State &Now, Scalar Result) {
  record(*S.Source, Result, Now);
  if (!S.Result && S.Dying.empty())
    return;
  std::vector<Scalar> &Registers = unshare(Now.Top).Registers;
  for (unsigned Register : S.Dying)
    Registers[Register] = {};
  if (S.Result)
    Registers[*S.Result] = std::move(Result);
}

bool Analyser::require(const Step &S, State &Now) {
  Sym Holds = read(S.Operands.back(), Now).Bits;
  if (!Holds->Initial.is(1)) {
    if (S.Primitive != Primitive::Check) {
      Found->RulesOutPaths |= S.Primitive == Primitive::Assume;
    } else if (Knowledge Failing = Now.Known; Failing.assume(Holds, false)) {
      PropertyId Id = core::propertyOf(cast<CallInst>(*S.Source));
      Found->MayFail.set(Id);
      Found->RulesOutPaths |= !isStated(Table.Code.Properties[Id].Kind);
    }
    if (!Now.Known.assume(Holds, true))
      return false;
  }
  finish(S, Now, {});
  return true;
}

// As a branch, it lets each operand be what the condition leaves of it.
bool Analyser::select(const Step &S, State &Now) {
  Sym Condition = read(S.Operands[0], Now).Bits;
  if (const APInt *Known = Condition->constant()) {
    finish(S, Now, read(S.Operands[Known->isOne() ? 1 : 2], Now));
    return true;
  }
  std::optional<State> Both;
  for (bool Holds : {true, false}) {
    State Taken = History.split(Now);
    if (!Taken.Known.assume(Condition, Holds))
      continue;
    finish(S, Taken, read(S.Operands[Holds ? 1 : 2], Taken));
    Both = Both ? join(*Both, Taken) : std::move(Taken);
  }
  if (Both)
    Now = std::move(*Both);
  return Both.has_value();
}

Scalar Analyser::advance(const Step &S, State &Now) {
  const Scalar &Base = read(S.Operands[0], Now);
  Sym Bytes = read(S.Operands[1], Now).Bits;
  if (uint64_t Scale =
          core::Displacement(cast<GetElementPtrInst>(*S.Source)).Scale;
      Scale != 1)
    Bytes = binary(Now.Known, Instruction::Mul, Bytes, Table.word(Scale));
  if (Bytes->Initial.is(0))
    return Base;
  Targets Moved = Viewer{Now.Known, Table}.targetsOf(Base);
  for (Target &Each : Moved) {
    if (Each.Offset)
      Each.Offset = binary(Now.Known, Instruction::Add, Each.Offset, Bytes);
    Each.IsInside = false;
  }
  return Scalar(std::move(Moved));
}

static Sym withSignOf(const Knowledge &Known, const Sym &Value) {
  Number Own = Known.numberOf(Value);
  unsigned Width = Own.width();
  bool MayBeZero = Own.contains(APInt(Width, 0));
  Int Least = Own.min(true) < 0 ? minIntN(Width) : !MayBeZero,
      Most = Own.max(true) > 0 ? maxIntN(Width) : -Int(!MayBeZero);
  return makeSymbol(Number::between(Least, Most, Width));
}

Scalar Analyser::runPrimitive(const Step &S, State &Now) {
  const auto &Call = cast<CallInst>(*S.Source);
  auto Arg = [&](unsigned Position) { return read(S.Operands[Position], Now); };
  Memory Heap = memoryOf(Now);
  if (std::optional<core::FitTest> Test = core::fitTestOf(*S.Primitive))
    return fits(Now.Known, Test->Op, Test->IsSigned, Arg(0).Bits, Arg(1).Bits);
  switch (*S.Primitive) {
  case Primitive::Reach:
    Found->MayBeReached.set(core::propertyOf(Call));
    return {};
  case Primitive::Arbitrary:
    if (Call.getType()->isPointerTy() && !Table.HasStrayPointers)
      return Scalar::leadingTo(Invalid);
    [[fallthrough]];
  case Primitive::Input:
  case Primitive::Volatile:
  case Primitive::Unmodelled:
  case Primitive::Typically:
  case Primitive::Math:
  case Primitive::Recall:
    for (unsigned Position : seq(S.Operands.size()))
      Heap.expose(Arg(Position));
    return anything(*Call.getType());
  case Primitive::IsConcrete:
    return flag(IsConcrete);
  case Primitive::WithSign:
    return withSignOf(Now.Known, Arg(0).Bits);
  case Primitive::Unwritten:
    return Heap.loadMarks(Arg(1), Call.getType()->getIntegerBitWidth());
  case Primitive::MarkUnwritten:
    Heap.storeMarks(Arg(1), Arg(0).Bits, S.MayFill);
    return {};
  case Primitive::IsSameObject:
    return Heap.isSameObject(Arg(0), Arg(1));
  case Primitive::Distance:
    return Heap.distance(Arg(0), Arg(1));
  case Primitive::Allocate:
    return Heap.allocate(Table.slotFor(Call, Context), Arg(0).Bits);
  case Primitive::End:
    Heap.end(Arg(0));
    return {};
  case Primitive::Copy:
    Heap.copy(Arg(0), Arg(1), Arg(2).Bits);
    return {};
  case Primitive::Fill:
    Heap.fill(Arg(0), Arg(1).Bits, Arg(2).Bits);
    return {};
  case Primitive::Watch: // It does not follow which blocks are lost.
    Found->MayFail.set(core::propertyOf(Call));
    return {};
  case Primitive::Audit:
  case Primitive::Retire:
  case Primitive::Yield:
  case Primitive::Presume:
    return {};
  case Primitive::Spawn: // A thread interferes no more than a callback can.
    Table.RunsOutsideCode = true;
    for (unsigned Position : seq(S.Operands.size()))
      Heap.expose(Arg(Position));
    [[fallthrough]];
  case Primitive::Self:
  case Primitive::HasEnded:
    return anything(*Call.getType());
  case Primitive::Uninitialise:
  case Primitive::Scramble:
  case Primitive::Supply:
    Heap.replace(Arg(0), *S.Primitive);
    return {};
  case Primitive::Overwrite:
    Heap.overwrite(Arg(0));
    return {};
  case Primitive::Escape:
    Table.RunsOutsideCode = true;
    if (core::hasMark(Call, core::Mark::Optional)) {
      for (const Target &Each : Viewer{Now.Known, Table}.targetsOf(Arg(0)))
        Table.expose(Each.Slot, /*AsHandler=*/true);
      return {};
    }
    [[fallthrough]];
  case Primitive::Expose:
    Heap.expose(Arg(0));
    return {};
  case Primitive::ExposeContents:
    Heap.exposeContents(Arg(0));
    return {};
  case Primitive::Foreign:
  case Primitive::Unknown:
    Heap.runOutside(/*MayFree=*/S.Primitive == Primitive::Unknown);
    return {};
  default:
    return Heap.ask(*S.Primitive, Arg(0),
                    S.Operands.size() > 1 ? Arg(1).Bits : nullptr);
  }
}

Scalar Analyser::evaluate(const Step &S, State &Now) {
  const Instruction &I = *S.Source;
  Scalar First = read(S.Operands[0], Now);
  switch (I.getOpcode()) {
  case Instruction::Alloca: {
    SlotId Id = slotOfLocal(I);
    Sym Size = Table[Id].Size;
    if (!Size)
      Size = binary(
          Now.Known, Instruction::Mul,
          resize(Now.Known, First.Bits, Table.WordWidth, /*IsSigned=*/false),
          Table.word(DL.getTypeAllocSize(cast<AllocaInst>(I).getAllocatedType())
                         .getFixedValue()));
    return memoryOf(Now).allocate(Id, Size);
  }
  case Instruction::GetElementPtr:
    return advance(S, Now);
  case Instruction::Load: {
    if (S.Operands.size() > 1 && memoryOf(Now).isStable(First))
      return read(S.Operands[1], Now);
    Sym Terminator;
    Scalar Loaded = memoryOf(Now).load(First, *I.getType(), Terminator);
    if (Terminator)
      Marks.noteTest(Now.Known, CmpInst::ICMP_EQ,
                     Viewer{Now.Known, Table}.targetsOf(First)[0].Offset,
                     Terminator);
    if (!I.getType()->isIntegerTy())
      return Loaded;
    return resize(Now.Known, Loaded.Bits, I.getType()->getIntegerBitWidth(),
                  /*IsSigned=*/false);
  }
  case Instruction::Store:
    memoryOf(Now).store(read(S.Operands[1], Now), First,
                        DL.getTypeStoreSize(I.getOperand(0)->getType()),
                        S.MayFill);
    return {};
  case Instruction::PtrToInt:
    return Viewer{Now.Known, Table}.asInteger(First, Table.WordWidth);
  case Instruction::IntToPtr:
    return Viewer{Now.Known, Table}.asPointer(First);
  case Instruction::ICmp: {
    const Scalar &Second = read(S.Operands[1], Now);
    CmpInst::Predicate Test = cast<ICmpInst>(I).getPredicate();
    HasComparedConstants = First.isConstant() && Second.isConstant();
    auto NumberOf = [](const Scalar &Each) {
      return Each.Bits ? Each.Bits : Each.Address->All.back().Offset;
    };
    if (Sym Left = NumberOf(First), Right = NumberOf(Second);
        Left && Right && !HasComparedConstants)
      Marks.noteTest(Now.Known, Test, Left, Right);
    if (First.Address)
      return memoryOf(Now).compare(Test, First, Second);
    break;
  }
  default:
    break;
  }
  SmallVector<Sym, 3> Args;
  for (Operand Each : S.Operands)
    Args.push_back(read(Each, Now).Bits);
  return compute(Now.Known, I, Args, S.FitsSigned);
}

bool Analyser::runStep(const Step &S, State &Now) {
  if (S.Primitive && *S.Primitive <= Primitive::Constrain)
    return require(S, Now);
  if (isa<SelectInst>(S.Source))
    return select(S, Now);
  finish(S, Now, S.Primitive ? runPrimitive(S, Now) : evaluate(S, Now));
  return true;
}

} // namespace hornbeam::abstract
